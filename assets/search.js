/* The search boxes of layouts/components/search.py. The server ranks the matches, and says what each does to the link. */
(() => {
  const ccge = (window.ccge ??= {});
  const make = (tag, settings) => Object.assign(document.createElement(tag), settings);

  let request; // The newest question to the server, and `answered` once its matches are shown.
  let answered = Promise.resolve();
  let matches = [];
  let active = 0;
  let made = 0;

  const listOf = (box) => box.nextElementSibling;

  /** Dash has no plain input, so each empty holder gets one here. */
  function fill() {
    for (const holder of document.querySelectorAll(".search")) {
      if (!holder.firstElementChild) {
        const list = make("ul", { id: `matches-${++made}`, role: "listbox", hidden: true, ariaLabel: "Matches" });
        const box = make("input", { type: "text", role: "combobox", autocomplete: "off", spellcheck: false });
        Object.assign(box, { ariaExpanded: "false", ariaAutoComplete: "list" });
        box.setAttribute("aria-controls", list.id);
        holder.append(box, list);
      }
      holder.firstElementChild.placeholder = holder.dataset.prompt;
    }
  }
  new MutationObserver((changes) => changes.every(({ target }) => target instanceof SVGElement) || fill()).observe(
    document.documentElement,
    { childList: true, subtree: true },
  );

  function highlight(box, position) {
    const options = [...listOf(box).querySelectorAll("[id]")];
    if (!options.length) return box.removeAttribute("aria-activedescendant");
    active = (position + options.length) % options.length;
    options.forEach((option, k) => (option.ariaSelected = String(k === active)));
    box.setAttribute("aria-activedescendant", options[active].id);
    options[active].scrollIntoView({ block: "nearest" });
  }

  function show(box, answer) {
    const list = listOf(box);
    matches = answer.matches;
    const options = matches.map(({ label, note }, k) => {
      const option = make("li", { id: `${list.id}-${k}`, role: "option", textContent: label });
      option.append(make("small", { textContent: note }));
      return option;
    });
    const remark = answer.remark ? [make("li", { role: "option", ariaDisabled: "true", textContent: answer.remark })] : [];
    list.replaceChildren(...options, ...remark);
    [list.hidden, box.ariaExpanded, list.dataset.text] = [false, "true", box.value];
    highlight(box, 0);
  }

  async function ask(box) {
    request?.abort();
    const { signal } = (request = new AbortController());
    const body = new URLSearchParams({ link: ccge.route(), text: box.value, purpose: box.parentNode.dataset.purpose });
    const root = document.getElementById("app").dataset.root;
    try {
      const answer = await (await fetch(`${root}_search`, { method: "POST", body, signal })).json();
      if (!signal.aborted) show(box, answer);
    } catch {
      if (!signal.aborted) show(box, { matches: [], remark: "The server didn't answer. Type again to try once more." });
    }
  }

  function close(box) {
    request?.abort();
    matches = [];
    [box.value, box.ariaExpanded, listOf(box).hidden] = ["", "false", true];
    box.removeAttribute("aria-activedescendant");
  }

  function choose(box, match) {
    if (!match) return;
    close(box);
    if (box.closest(".shock")) box.blur(); // It covers the row's name for as long as it has the focus.
    ccge.patch(match.patch);
    if (match.toast) ccge.toast(match.toast);
  }

  const on = (kind, act) =>
    document.addEventListener(kind, (event) => event.target.matches?.(".search input") && act(event.target, event));

  for (const kind of ["input", "click"]) on(kind, (box) => (answered = ask(box)));
  on("focusout", close);
  on("keydown", async (box, event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) event.preventDefault();
    if (step && listOf(box).hidden) answered = ask(box);
    else if (step) highlight(box, active + step);
    else if (event.key === "Escape") close(box);
    else if (event.key === "Enter" && !event.isComposing) {
      await answered; // A quick typist means the best match of all that was typed.
      choose(box, matches[active]);
    }
  });

  // A press on the list would take the focus from its box, which closes the list.
  document.addEventListener("mousedown", (event) => event.target.closest(".search ul") && event.preventDefault());
  document.addEventListener("click", ({ target }) => {
    const option = target.closest(".search li");
    if (option) choose(option.parentNode.previousElementSibling, matches[[...option.parentNode.children].indexOf(option)]);
  });
})();
