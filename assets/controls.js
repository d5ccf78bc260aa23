/* Turns a control's new value into a change of address. A control's id names its parameter:
   see layouts/components/inputs.py. */
(() => {
  const ccge = (window.ccge ??= {});
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});

  const NEW_SHOCK = 10;
  // Redrawing the side panel for these would pull a slider from under the hand that holds it.
  const KEEP_CONTROLS = ["sigma", "fraction"];
  const STAGED = ["labor", "capital", "years"];
  const DIVISORS = { number: 1, percent: 100 };
  const PRODUCTIVITY = ["shock", "group"];

  const levers = () => JSON.parse(document.getElementById("app").dataset.levers);
  const tradeLevers = () => levers().filter((name) => !PRODUCTIVITY.includes(name));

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

  /** A blank shock means no levers, rather than the preset. */
  function keepBlank(params) {
    if (!levers().some((name) => params.has(name))) params.set("shock", "");
  }

  /** Add a row. A lever that the paper's model lacks switches to the open economy, and says so. */
  function addLever(params, name, key, size) {
    const wasOpen = params.get("closure") === "open" || tradeLevers().some((each) => params.has(each));
    setPair(params, name, key, size);
    if (PRODUCTIVITY.includes(name)) return;
    params.set("closure", "open");
    if (!wasOpen) ccge.toast("Switched to the open economy: the paper's model has no such lever.");
  }

  function chooseClosure(params, closure) {
    params.set("closure", closure);
    if (closure === "open" || !tradeLevers().some((name) => params.has(name))) return;
    tradeLevers().forEach((name) => params.delete(name));
    keepBlank(params);
    ccge.toast("The paper's model has no trade levers or taxes, so they were removed. Back restores them.");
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
    } else if (name === "closure") {
      chooseClosure(params, value);
    } else if (name === "add") {
      if (!blank) addLever(params, ...kindAndKey(value), NEW_SHOCK);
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

  // It would also drop a decimal comma, and read 0,5 as 5.
  document.addEventListener("beforeinput", (event) => {
    if (!event.target.matches(".dash-range-slider-input") || !event.data?.includes(",")) return;
    event.preventDefault();
    document.execCommand("insertText", false, event.data.replace(",", "."));
  });

  /** A row with another lever is drawn anew, and the keyboard should stay on its menu. */
  function keepFocus(row) {
    const controls = document.getElementById("controls");
    new MutationObserver((_, observer) => {
      if (document.activeElement.matches(".shock select")) return;
      observer.disconnect();
      if (document.activeElement === document.body) controls.querySelector(`[data-row="${CSS.escape(row)}"] select`)?.focus();
    }).observe(controls, { childList: true, subtree: true });
  }

  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".shock select")) return;
    const [name, key] = kindAndKey(target.closest(".shock").dataset.row);
    const size = pairValue(name, key);
    if (size === undefined) return;
    ccge.change((params) => {
      addLever(params, target.value, key, size);
      setPair(params, name, key, null);
    });
    keepFocus(`${target.value}:${key}`);
  });

  document.addEventListener("click", (event) => {
    const row = event.target.closest(".shock .remove")?.closest(".shock").dataset.row;
    if (row) ccge.change((params) => setPair(params, ...kindAndKey(row), null));
  });
})();
