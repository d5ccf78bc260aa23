/* The World page's rows, which read as sentences with a menu for each name: see layouts/pages/world/rows.py.

   The menus are made here, because Dash would take long to draw a hundred choices for each. assets/controls.js acts
   on them: each choice's value is the row that would take this one's place. */
(() => {
  const ccge = (window.ccge ??= {});
  const make = (tag, settings) => Object.assign(document.createElement(tag), settings);

  function menu({ list, part, label }, { lever, parts, lists, taken }) {
    const select = make("select", { ariaLabel: label });
    for (const [heading, choices] of lists[list]) {
      const group = heading ? select.appendChild(make("optgroup", { label: heading })) : select;
      for (const [key, text] of choices) {
        const changed = parts.with(part, key);
        const [value, selected] = [`${lever}:${changed.join("/")}`, key === parts[part]];
        const atHome = changed.length === 3 && changed[0] === changed[1] && lists.single.includes(changed[0]);
        group.append(make("option", { value, text, selected, disabled: !selected && (atHome || taken.includes(value)) }));
      }
    }
    return select;
  }

  function fill() {
    const holder = document.querySelector("[data-lists]");
    if (!holder) return;
    const taken = [...holder.querySelectorAll("[data-row]")].map((row) => row.dataset.row);
    for (const sentence of holder.querySelectorAll("[data-sentence]")) {
      const state = sentence.dataset.sentence + taken + holder.dataset.lists;
      if (sentence.shown === state) continue;
      const focused = [...sentence.children].indexOf(document.activeElement);
      const row = { ...JSON.parse(sentence.dataset.sentence), lists: JSON.parse(holder.dataset.lists), taken };
      sentence.replaceChildren(...row.words.map((word) => (word.list ? menu(word, row) : ` ${word} `)));
      sentence.shown = state;
      sentence.children[focused]?.focus();
    }
  }
  new MutationObserver((changes) => changes.every(({ target }) => target instanceof SVGElement) || fill()).observe(
    document.documentElement,
    { childList: true, subtree: true, attributeFilter: ["data-sentence", "data-lists"] },
  );

  /** A button offers several new rows, of which the first that the link lacks is added. */
  document.addEventListener("click", ({ target }) => {
    if (!target.dataset.newRows) return;
    const { lever, keys, size } = JSON.parse(target.dataset.newRows);
    const key = keys.find((each) => ccge.leverSize(`${lever}:${each}`) === undefined);
    if (key) ccge.change((params) => params.append(lever, `${key}:${size}`));
  });
})();
