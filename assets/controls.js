/* Turns a control's new value into a change of address. A control's id names its parameter:
   see layouts/components/inputs.py. */
(() => {
  const ccge = (window.ccge ??= {});
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});

  // Redrawing the side panel for these would pull a slider from under the hand that holds it.
  const KEEP_CONTROLS = ["sigma", "fraction"];
  const STAGED = ["labor", "capital", "years"];
  const DIVISORS = { number: 1, percent: 100 };

  const leverList = () => JSON.parse(document.getElementById("app").dataset.levers);
  const levers = () => Object.keys(leverList());
  const needsTrade = (lever) => leverList()[lever];

  const keyOf = (pair) => pair.slice(0, pair.lastIndexOf(":"));
  const pairValue = (name, key) => ccge.params().getAll(name).find((pair) => keyOf(pair) === key)?.slice(key.length + 1);

  function setAll(params, name, values) {
    params.delete(name);
    values.forEach((value) => params.append(name, value));
  }

  /** Set one of a repeated parameter's KEY:VALUE pairs where it stands, or with null remove it. */
  function setPair(params, name, key, value) {
    const pairs = params.getAll(name).filter(Boolean);
    const place = pairs.findIndex((pair) => keyOf(pair) === key);
    pairs.splice(place < 0 ? pairs.length : place, 1, ...(value === null ? [] : [`${key}:${value}`]));
    if (pairs.join("&") !== params.getAll(name).join("&")) setAll(params, name, pairs);
    keepBlank(params);
  }

  /** A blank shock means no levers, rather than the example. */
  function keepBlank(params) {
    if (!levers().some((name) => params.has(name))) params.set("shock", "");
  }

  /** `name` is `paper` or a horizon. The paper's model has no lever that comes with a horizon. */
  function chooseVariant(params, name) {
    ["closure", "horizon", "investment"].forEach((each) => params.delete(each));
    if (name !== "paper") return params.set("horizon", name);
    params.set("closure", "paper");
    params.delete("small_country");
    const lacking = levers().filter((lever) => needsTrade(lever) && params.has(lever));
    lacking.forEach((lever) => params.delete(lever));
    keepBlank(params);
    if (lacking.length) ccge.toast("The paper's model can change only productivity, so the other rows were removed. Back restores them.");
  }

  /** Put the row that a menu's option names in the place of another. */
  function replaceRow(params, [name, key], { value, dataset }) {
    const [newName, newKey] = kindAndKey(value);
    let size = pairValue(name, key);
    if (newName === name) {
      return setAll(params, name, params.getAll(name).map((pair) => (keyOf(pair) === key ? `${newKey}:${size}` : pair)));
    }
    const [low, high, usual] = JSON.parse(dataset.sizes);
    if (size < low || size > high) size = usual;
    setPair(params, newName, newKey, size);
    setPair(params, name, key, null);
    // Among other rows, a horizon that was chosen for them stays.
    const alone = levers().flatMap((lever) => params.getAll(lever).filter(Boolean)).length === 1;
    if (!dataset.horizon || dataset.horizon === params.get("horizon") || (params.has("horizon") && !alone)) return;
    chooseVariant(params, dataset.horizon);
    ccge.toast(`Switched to the ${dataset.horizon} run, which suits this kind of change.`);
  }

  function kindAndKey(text) {
    const colon = text.indexOf(":");
    return [text.slice(0, colon), text.slice(colon + 1)];
  }

  const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

  /** A box's text, for the address. What is no number, such as 2,5, goes as it is, for the server to refuse. */
  ccge.typedNumber = (text, divisor = 1) => {
    const plain = text.replace("−", "-").replace(/%\s*$/, "").trim();
    if (!NUMBER.test(plain)) return text.trim().replaceAll(":", "∶"); // A colon would end a pair's key.
    return String(divisor === 1 ? Number(plain) : Number((plain / divisor).toPrecision(12)));
  };

  /** For assets/sliders.js. A row is named LEVER:KEY, and a size is text. */
  ccge.leverSize = (row) => pairValue(...kindAndKey(row));
  ccge.resizeLever = (row, size) => {
    if ([undefined, size].includes(ccge.leverSize(row))) return;
    ccge.change((params) => setPair(params, ...kindAndKey(row), size), { redrawControls: false });
  };

  function edit(params, { name, key }, value) {
    const blank = value === null || value === undefined || value === "";
    params.delete("estimate");
    if (name === "model") {
      params.set("carry", params.get("model")); // The server keeps what fits.
      params.set("model", value);
    } else if (name === "variant") {
      chooseVariant(params, value);
    } else if (name === "pin") {
      const pins = params.getAll("pin").map((pin) => new URLSearchParams(pin));
      pins[key].set("name", value ?? "");
      setAll(params, "pin", pins);
    } else if (key) setPair(params, name, key, blank ? null : value);
    else if (blank) params.delete(name);
    else params.set(name, value);
  }

  callbacks.edit = () => {
    for (const { prop_id: prop, value: given } of dash_clientside.callback_context.triggered) {
      if (!prop.startsWith("{")) continue;
      const id = JSON.parse(prop.slice(0, prop.lastIndexOf(".")));
      const value = id.kind in DIVISORS ? ccge.typedNumber(given ?? "", DIVISORS[id.kind]) : given;
      if (STAGED.includes(id.name)) ccge.stage((params) => edit(params, id, value));
      else if (id.key || ccge.params().get(id.name) !== String(value)) {
        ccge.change((params) => edit(params, id, value), { redrawControls: !KEEP_CONTROLS.includes(id.name) });
      }
    }
  };

  // The box beside a Dash slider reports its number only when it loses the focus.
  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Enter" || !target.matches(".dash-range-slider-input")) return;
    target.blur();
    target.focus();
  });

  // In a dropdown's search box Enter takes the first match, as it does in ours.
  function takeFirstMatch({ key, target }) {
    if (key !== "Enter" || !target.matches(".dash-dropdown-search") || !target.value) return;
    target.closest(".dash-dropdown-content").querySelector("label:not(:has(:disabled))")?.click();
  }
  document.addEventListener("keydown", takeFirstMatch, true);

  // A slider's box would also drop a decimal comma, and read 0,5 as 5.
  document.addEventListener("beforeinput", (event) => {
    if (!event.target.matches(".dash-range-slider-input") || !event.data?.includes(",")) return;
    event.preventDefault();
    document.execCommand("insertText", false, event.data.replace(",", "."));
  });

  /** A row with another lever is drawn anew, and the keyboard should stay on its menu. */
  function keepFocus(row, position) {
    const controls = document.getElementById("controls");
    new MutationObserver((_, observer) => {
      if (document.activeElement.matches(".shock select")) return;
      observer.disconnect();
      if (document.activeElement === document.body) controls.querySelectorAll(`[data-row="${CSS.escape(row)}"] select`)[position]?.focus();
    }).observe(controls, { childList: true, subtree: true });
  }

  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".shock select")) return;
    const row = kindAndKey(target.closest(".shock").dataset.row);
    if (pairValue(...row) === undefined) return;
    ccge.change((params) => replaceRow(params, row, target.selectedOptions[0]));
    keepFocus(target.value, [...target.parentNode.children].indexOf(target));
  });

  document.addEventListener("click", (event) => {
    const row = event.target.closest(".shock .remove")?.closest(".shock").dataset.row;
    if (row) ccge.change((params) => setPair(params, ...kindAndKey(row), null));
    const menu = document.querySelector(".menu[open]");
    if (menu && (!menu.contains(event.target) || event.target.closest("button"))) closeMenu(menu);
  });

  function closeMenu(menu) {
    if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
    menu.open = false;
  }

  document.addEventListener("keydown", ({ key }) => key === "Escape" && document.querySelectorAll(".menu[open]").forEach(closeMenu));
})();
