/* Dash's controls take no ARIA attributes, so their focusable parts get a name from the nearest `data-label`. */
(() => {
  const PARTS = "input:not([type=radio], [type=checkbox]), [role=slider], [role=listbox], .dash-dropdown";

  function set(element, name, value) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }

  function label() {
    for (const part of document.querySelectorAll(`[data-label] :is(${PARTS})`)) {
      set(part, "aria-label", part.closest("[data-label]").dataset.label);
    }
    for (const thumb of document.querySelectorAll(".shock [role=slider]")) {
      set(thumb, "aria-valuetext", window.ccge.shockAtStop(thumb.getAttribute("aria-valuenow")));
    }
  }

  let waiting = false;
  new MutationObserver(() => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      label();
    });
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-label", "aria-valuenow"] });
})();
