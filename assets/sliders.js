/* Each lever's number box and slider, put into its row of layouts/components/levers.py. Both show the address.

   They are the browser's own inputs, because Dash's slider takes longer to move its thumb than the server to solve. */
(() => {
  const ccge = (window.ccge ??= {});
  const PAUSE = 500; // Milliseconds without a key before a typed number counts.

  let stopList;
  const stops = () => (stopList ??= JSON.parse(document.getElementById("app").dataset.stops));
  const nearestStop = (size) => {
    const gaps = stops().map((stop) => Math.abs(stop - size));
    return gaps.indexOf(Math.min(...gaps));
  };
  const spoken = (size) => `${size > 0 ? "+" : ""}${size}%`.replace("-", "−");

  const typing = new Map(); // The timer of each box whose number has yet to count.

  function input(row, place, settings) {
    const holder = row.querySelector(place);
    return holder.firstElementChild ?? holder.appendChild(Object.assign(document.createElement("input"), settings));
  }

  /** The slider has only its stops, so it takes the nearest. */
  ccge.showLevers = () => {
    for (const row of document.querySelectorAll(".shock")) {
      const size = parseFloat(ccge.leverSize(row.dataset.row) ?? row.dataset.size);
      const box = input(row, ".size", { type: "number", step: "any" });
      const slider = input(row, ".stops", { type: "range", max: stops().length - 1 });
      if (!typing.has(box) && box.valueAsNumber !== size) box.value = Number.isFinite(size) ? size : "";
      if (Number.isFinite(size)) slider.value = nearestStop(size);
      slider.setAttribute("aria-valuetext", spoken(stops()[slider.value]));
    }
  };

  function count(control, size) {
    clearTimeout(typing.get(control));
    typing.delete(control);
    ccge.resizeLever(control.closest(".shock").dataset.row, size);
  }

  const typed = (box) => (box.value === "" ? "" : String(Number(box.value)));

  document.addEventListener("input", ({ target }) => {
    if (target.matches(".stops input")) count(target, String(stops()[target.value]));
    if (!target.matches(".size input")) return;
    clearTimeout(typing.get(target));
    // A box that is empty, or holds a lone minus sign, waits for the rest.
    typing.set(target, setTimeout(() => target.value && target.isConnected && count(target, typed(target)), PAUSE));
  });
  const finish = ({ target }) => typing.has(target) && count(target, typed(target));
  document.addEventListener("focusout", finish);
  document.addEventListener("keydown", (event) => event.key === "Enter" && finish(event));

  document.addEventListener("pointerdown", ({ target, button }) => button === 0 && target.matches(".stops input") && ccge.drag(true));
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => ccge.dragging && ccge.drag(false));
})();
