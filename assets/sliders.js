/* Each lever's box and slider, put into its row of layouts/components/levers.py. Both show the address.

   They are the browser's own inputs, because Dash's slider takes longer to move its thumb than the server to solve. */
(() => {
  const ccge = (window.ccge ??= {});
  const PAUSE = 500; // Milliseconds without a key before a typed number counts.

  const stopsOf = (row) => JSON.parse(row.querySelector(".stops").dataset.stops);
  const nearestStop = (stops, size) => {
    const gaps = stops.map((stop) => Math.abs(stop - Math.min(size, stops.at(-1))));
    return gaps.indexOf(Math.min(...gaps));
  };
  const spoken = (size) => `${size > 0 ? "+" : ""}${size}%`.replace("-", "−");

  function input(row, place, settings) {
    const holder = row.querySelector(place);
    return holder.firstElementChild ?? holder.appendChild(Object.assign(document.createElement("input"), settings));
  }

  let typing = null; // The box whose text has yet to count, and its timer.
  function stopTyping() {
    clearTimeout(typing?.timer);
    typing = null;
  }

  /** The slider has only its stops, so it takes the nearest. Text being typed gives way if its lever has moved. */
  ccge.showLevers = () => {
    for (const row of document.querySelectorAll(".shock")) {
      const size = ccge.leverSize(row.dataset.row) ?? row.dataset.size;
      const box = input(row, ".size", { type: "text", autocomplete: "off", spellcheck: false });
      const slider = input(row, ".stops", { type: "range" });
      const stops = stopsOf(row);
      slider.max = stops.length - 1;
      if (box === typing?.box && size !== typing.from) stopTyping();
      if (box !== typing?.box && ccge.typedNumber(box.value) !== size) box.value = size;
      if (Number.isFinite(parseFloat(size))) slider.value = nearestStop(stops, parseFloat(size));
      slider.setAttribute("aria-valuetext", spoken(stops[slider.value]));
    }
  };

  const rowOf = (control) => control.closest(".shock").dataset.row;

  /** What was typed counts. A box that is left empty takes back its number. */
  function finishTyping() {
    const box = typing?.box;
    stopTyping();
    if (box?.isConnected && box.value.trim()) ccge.resizeLever(rowOf(box), ccge.typedNumber(box.value));
    else if (box) ccge.showLevers();
  }

  document.addEventListener("input", ({ target }) => {
    if (target.matches(".stops input")) ccge.resizeLever(rowOf(target), String(stopsOf(target.closest(".shock"))[target.value]));
    if (!target.matches(".size input")) return;
    stopTyping();
    const timer = /\d/.test(target.value) ? setTimeout(finishTyping, PAUSE) : undefined; // A lone minus sign waits.
    typing = { box: target, from: ccge.leverSize(rowOf(target)), timer };
  });
  document.addEventListener("focusout", finishTyping);
  document.addEventListener("keydown", ({ key }) => key === "Enter" && finishTyping());

  document.addEventListener("pointerdown", ({ target, button }) => {
    if (button !== 0 || !target.matches(".stops input")) return;
    finishTyping();
    ccge.drag(true);
  });
  document.addEventListener("pointerup", () => ccge.dragging && ccge.drag(false));
  // A finger that came down on a slider has gone on to scroll the page.
  document.addEventListener("pointercancel", () => ccge.dragging && ccge.undoDrag());
})();
