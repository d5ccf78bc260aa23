/* Dash's controls take no ARIA attributes, so their focusable parts get a name from the nearest `data-label`, and
   their roles are corrected here. */
(() => {
  const PARTS = "input:not([type=radio], [type=checkbox]), [role=slider], .dash-radioitems, .dash-checklist, .dash-dropdown";

  function set(element, name, value) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }

  function correctRoles() {
    // Dash calls a group of real radio buttons a list box, which hides them from screen readers.
    for (const group of document.querySelectorAll(".dash-radioitems, .dash-checklist")) {
      set(group, "role", group.matches(".dash-radioitems") ? "radiogroup" : "group");
      for (const option of group.children) ["role", "aria-selected"].forEach((name) => option.removeAttribute(name));
    }
    // The Tab key stops at a dropdown itself, rather than at the hidden box that Dash puts before it.
    for (const button of document.querySelectorAll("button.dash-dropdown")) set(button, "tabindex", "0");
  }

  function label() {
    for (const part of document.querySelectorAll(`[data-label] :is(${PARTS})`)) {
      set(part, "aria-label", part.closest("[data-label]").dataset.label);
    }
  }

  // An open dropdown gives the focus to its chosen option, where typing does nothing. Letters go to its search box.
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (/^\S$/u.test(key) && !ctrlKey && !metaKey) document.querySelector(".dash-dropdown-search")?.focus();
  });

  let waiting = false;
  new MutationObserver((changes) => {
    if (waiting || changes.every(({ target }) => target instanceof SVGElement || target.closest(".plot"))) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      correctRoles();
      label();
    });
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-label", "aria-selected"] });
})();
