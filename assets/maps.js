/* The ranked list beside a map: its keys, and keeping the chosen place in sight. See layouts/components/places.py. */
(() => {
  const TYPING = 800; // Milliseconds within which letters spell one name.
  let typed = { text: "", at: 0 };

  document.addEventListener("keydown", (event) => {
    const list = event.target.closest?.(".ranked");
    if (!list || event.ctrlKey || event.metaKey || event.altKey) return;
    const links = [...list.querySelectorAll("a")];
    const at = links.indexOf(event.target);
    let next = links[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: links.length - 1 }[event.key]];
    if (event.key.length === 1) {
      typed = { text: (event.timeStamp - typed.at < TYPING ? typed.text : "") + event.key.toLowerCase(), at: event.timeStamp };
      next = links.find((link) => link.textContent.toLowerCase().startsWith(typed.text));
    }
    if (!next) return;
    event.preventDefault();
    next.focus();
  });

  let clicked = false;
  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, ({ target }) => (clicked = kind === "pointerdown" && Boolean(target.closest(".places .plot, .ranked"))), true);
  }

  /** A list scrolls by itself only when another place is chosen, or the chosen one changes its rank. */
  function showChosen() {
    for (const link of document.querySelectorAll('.ranked [aria-current="true"]')) {
      const box = link.parentNode;
      const state = `${link.dataset.place} ${[...box.children].indexOf(link)}`;
      if (box.shown === state) continue;
      // What a click opens is under the map, so the map goes to the top of the window to make room for it.
      if (clicked) box.closest(".places").scrollIntoView({ block: "start" });
      clicked = false;
      box.shown = state;
      const top = link.offsetTop - box.scrollTop;
      if (top < 0 || top + link.offsetHeight > box.clientHeight) box.scrollTop = link.offsetTop - box.clientHeight / 2;
    }
  }

  let waiting = false;
  new MutationObserver(() => {
    if (waiting || !document.querySelector(".ranked")) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      showChosen();
    });
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["aria-current"] });
})();
