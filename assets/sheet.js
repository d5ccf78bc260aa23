/* Draws an uploaded sheet, and lets the user select a range by mouse or keyboard and mark it: see
   layouts/pages/upload/sheet.py. Only the cells in sight are drawn, so a sheet may be large. */
(() => {
  const ccge = (window.ccge ??= {});
  const [WIDTH, HEIGHT, MARGIN] = [84, 20, 42]; // Of a cell, and of the column of row numbers.
  const SHORTCUTS = { f: "flows", u: "final uses", v: "value added", s: "supply" };
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-15, 0], PageDown: [15, 0] };

  let sheet; // What the server sent, with the elements that show it.
  let place = {}; // The selection and the scroll, which outlast a redraw of the page.

  const letters = (column) => (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
  const cellName = ([row, column]) => letters(column) + (row + 1);
  const textAt = (row, column) => sheet.rows[row]?.[column] ?? "";
  const isNumber = (text) => /^[-−(]?[\d.,\s]*\d(e[-+]?\d+)?\)?$/i.test(text);
  const within = (cell) => cell.map((each, axis) => Math.max(0, Math.min(each, sheet.size[axis] - 1)));
  const corners = () => [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(place.anchor[axis], place.cursor[axis])));
  const selected = () => corners().map(cellName).join(":");

  function parseRange(text) {
    const cells = [...text.toUpperCase().matchAll(/([A-Z]{1,3})\$?(\d+)/g)];
    return cells.map(([, name, row]) => [row - 1, [...name].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1]);
  }

  /** A canvas's context, sized for the screen's pixels, with the page's colours. */
  function prepare(canvas, width, height) {
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const [pen, style] = [canvas.getContext("2d"), getComputedStyle(canvas)];
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: `12px ${style.fontFamily}`, textBaseline: "middle" });
    return [pen, (name) => style.getPropertyValue(`--${name}`)];
  }

  /** The blocks and the selection. `box` gives the rectangle of two corners. */
  function paintRanges(pen, box, accent) {
    for (const [cells, colour] of [...sheet.blocks, [selected(), accent]]) {
      const [rectangle, isSelection] = [box(...parseRange(cells)), colour === accent];
      Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 2, globalAlpha: isSelection ? 0.15 : 0.28 });
      pen.fillRect(...rectangle);
      pen.globalAlpha = 1;
      if (isSelection) pen.strokeRect(...rectangle);
    }
  }

  function drawCells() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = sheet.view;
    const [pen, colour] = prepare(sheet.canvas, clientWidth, clientHeight);
    const [x, y] = [(column) => MARGIN + column * WIDTH - scrollLeft, (row) => HEIGHT + row * HEIGHT - scrollTop];
    const span = (scroll, room, size) => Array.from({ length: Math.ceil(room / size) + 1 }, (_, k) => k + Math.floor(scroll / size));
    const [rows, columns] = [span(scrollTop, clientHeight, HEIGHT), span(scrollLeft, clientWidth, WIDTH)];
    const fill = (name, ...rectangle) => Object.assign(pen, { fillStyle: colour(name) }).fillRect(...rectangle);
    const write = (text, left, top, room, align) => {
      let shown = text.slice(0, room / 3);
      while (pen.measureText(shown).width > room - 8) shown = `${shown.slice(0, -2)}…`;
      Object.assign(pen, { textAlign: align }).fillText(shown, left + { left: 4, center: room / 2, right: room - 4 }[align], top + HEIGHT / 2 + 1);
    };
    rows.forEach((row) => fill("line", 0, y(row), clientWidth, 1));
    columns.forEach((column) => fill("line", x(column), 0, 1, clientHeight));
    paintRanges(pen, ([top, left], [bottom, right]) => [x(left), y(top), x(right + 1) - x(left), y(bottom + 1) - y(top)], colour("text"));
    pen.fillStyle = colour("text");
    for (const row of rows) {
      for (const column of columns.filter((each) => textAt(row, each))) {
        const text = textAt(row, column);
        const free = [1, 2, 3, 4, 5].find((ahead) => isNumber(text) || textAt(row, column + ahead)) ?? 6; // A title runs on.
        write(text, x(column), y(row), free * WIDTH, isNumber(text) ? "right" : "left");
      }
    }
    fill("page", 0, 0, MARGIN, clientHeight);
    pen.fillStyle = colour("muted");
    rows.forEach((row) => write(String(row + 1), 0, y(row), MARGIN, "center"));
    fill("page", 0, 0, clientWidth, HEIGHT);
    pen.fillStyle = colour("muted");
    columns.forEach((column) => write(letters(column), x(column), 0, WIDTH, "center"));
    fill("page", 0, 0, MARGIN, HEIGHT);
  }

  /** The whole sheet in small: its filled cells, its blocks, and the part in sight. */
  function drawMap() {
    const [pen, colour] = prepare(sheet.map, 220, 260);
    const [down, across] = [260 / sheet.size[0], 220 / sheet.size[1]];
    const box = ([top, left], [bottom, right]) => [left * across, top * down, (right + 1 - left) * across, (bottom + 1 - top) * down];
    pen.fillStyle = colour("line");
    sheet.runs.forEach((run) => pen.fillRect(...box(...run)));
    paintRanges(pen, box, colour("text"));
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = sheet.view;
    Object.assign(pen, { strokeStyle: colour("edge"), lineWidth: 1 });
    pen.strokeRect(...box([scrollTop / HEIGHT, scrollLeft / WIDTH], [(scrollTop + clientHeight) / HEIGHT - 2, (scrollLeft + clientWidth) / WIDTH - 1.5]));
  }

  function draw() {
    if (!sheet?.view.isConnected) return;
    place.scroll = [sheet.view.scrollLeft, sheet.view.scrollTop];
    drawCells();
    drawMap();
  }

  /** The selection's size, and the cursor's cell with the longest labels before it and above it. */
  function describe() {
    const [[row, column], [first, last]] = [place.cursor, corners()];
    const longest = (texts) => texts.filter((text) => !isNumber(text)).reduce((best, text) => (text.length > best.length ? text : best), "");
    const labels = [longest(sheet.rows[row].slice(0, column)), longest(sheet.rows.slice(0, row).map((cells) => cells[column] ?? ""))];
    const size = String(first) === String(last) ? "" : `${last[0] - first[0] + 1} rows by ${last[1] - first[1] + 1} columns, to `;
    sheet.box.value = size ? selected() : cellName(first);
    sheet.status.textContent = [`${size}${cellName(place.cursor)}: ${textAt(row, column) || "empty"}`, ...labels].filter(Boolean).join(" · ");
  }

  function moveTo(cell, extend) {
    place.cursor = within(cell);
    if (!extend) place.anchor = place.cursor;
    const [{ view }, [row, column]] = [sheet, place.cursor];
    view.scrollTop = Math.max(Math.min(view.scrollTop, row * HEIGHT), (row + 2) * HEIGHT - view.clientHeight);
    view.scrollLeft = Math.max(Math.min(view.scrollLeft, column * WIDTH), (column + 1) * WIDTH + MARGIN - view.clientWidth);
    describe();
    draw();
  }

  /** As in a spreadsheet: to the end of a run of filled cells, or to the start of the next. */
  function jump([row, column], [down, across]) {
    const next = () => textAt(row + down, column + across);
    const inRun = textAt(row, column) && next();
    while (String(within([row + down, column + across])) !== String([row, column]) && !(inRun && !next())) {
      [row, column] = [row + down, column + across];
      if (!inRun && textAt(row, column)) break;
    }
    return [row, column];
  }

  function mark(role) {
    if (String(place.anchor) === String(place.cursor)) return ccge.toast("Select the block first: from its first number to its last.");
    // Flows on another sheet are another table: of the earlier blocks, only a supply that the user marked stays.
    const isHere = (range) => range?.startsWith(`${sheet.name}!`);
    const stays = (other, range) => role === "supply" || (other === "supply" ? ccge.params().has("mark") || isHere(sheet.kept.flows) : isHere(range));
    const others = Object.entries(sheet.kept).filter(([other, range]) => other !== role && stays(other, range));
    const marks = [...others, [role, `${sheet.name}!${selected()}`]].map(([each, range]) => `${range}:${each}`);
    place.focus = document.activeElement.dataset.mark ?? "cells";
    ccge.patch({ mark: marks, shown: [sheet.name], estimate: [] });
  }

  function onKey(event) {
    const [step, control] = [STEPS[event.key], event.ctrlKey || event.metaKey];
    const [row, column] = place.cursor;
    if (step) moveTo(control ? jump(place.cursor, step.map(Math.sign)) : [row + step[0], column + step[1]], event.shiftKey);
    else if (event.key === "Home") moveTo([control ? 0 : row, 0], event.shiftKey);
    else if (event.key === "End") moveTo([control ? Infinity : row, Infinity], event.shiftKey);
    else if (SHORTCUTS[event.key.toLowerCase()] && !control && !event.altKey) mark(SHORTCUTS[event.key.toLowerCase()]);
    else return;
    event.preventDefault();
  }

  /** Held past an edge, a drag goes on scrolling. */
  function onPointer(event) {
    if (event.button || (event.pointerType === "touch" && event.type === "pointerdown")) return;
    const { canvas, view } = sheet;
    let latest = event;
    const cell = () => {
      const { left, top } = canvas.getBoundingClientRect();
      return [(latest.clientY - top - HEIGHT + view.scrollTop) / HEIGHT, (latest.clientX - left - MARGIN + view.scrollLeft) / WIDTH].map(Math.floor);
    };
    moveTo(cell(), event.shiftKey);
    if (event.type !== "pointerdown") return;
    const follow = () => String(within(cell())) !== String(place.cursor) && moveTo(cell(), true);
    const timer = setInterval(follow, 60);
    canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (moved) => ((latest = moved), follow());
    canvas.onlostpointercapture = () => (clearInterval(timer), (canvas.onpointermove = null));
  }

  function element(tag, parent, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function filledRuns(rows) {
    const runs = [];
    rows.forEach((cells, row) => cells.forEach((text, column) => {
      if (text && cells[column - 1]) runs.at(-1)[1] = [row, column];
      else if (text) runs.push([[row, column], [row, column]]);
    }));
    return runs;
  }

  function build(host) {
    sheet = { ...JSON.parse(host.dataset.sheet), source: host.dataset.sheet };
    if (!sheet.rows.length) sheet.rows = [[]];
    [sheet.size, sheet.runs] = [[sheet.rows.length, sheet.rows.reduce((most, row) => Math.max(most, row.length), 1)], filledRuns(sheet.rows)];
    host.replaceChildren();
    const ariaLabel = `The cells of ${sheet.name}. The arrows move, Shift selects, and F, U, V or S marks.`;
    const view = (sheet.view = element("div", host, { className: "sheet-cells", tabIndex: 0, role: "application", ariaLabel, onkeydown: onKey, onscroll: draw }));
    const paper = element("div", view);
    paper.style.cssText = `min-height: 100%; min-width: 100%; height: ${(sheet.size[0] + 1) * HEIGHT}px; width: ${MARGIN + sheet.size[1] * WIDTH}px`;
    sheet.canvas = element("canvas", paper, { onpointerdown: onPointer, onpointerup: (event) => event.pointerType === "touch" && onPointer(event) });
    sheet.map = element("canvas", host, { className: "sheet-map", ariaHidden: true, title: "The whole sheet. Click to go there." });
    sheet.map.onclick = ({ offsetX, offsetY }) => view.scrollTo((offsetX / 220) * view.scrollWidth - view.clientWidth / 2, (offsetY / 260) * view.scrollHeight - view.clientHeight / 2);
    const foot = element("div", host, { className: "sheet-status" });
    sheet.box = element("input", foot, { ariaLabel: "Selected range. Type one, such as D8:CW105, and press Enter." });
    sheet.box.onchange = () => parseRange(sheet.box.value).slice(0, 2).forEach((cell, k) => moveTo(cell, k > 0));
    sheet.box.onkeydown = ({ key }) => key === "Enter" && view.focus();
    sheet.status = element("span", foot, { ariaLive: "polite" });

    const name = `${ccge.params().get("upload")} ${sheet.name}`;
    if (place.name !== name) {
      const start = sheet.blocks.length ? parseRange(sheet.blocks[0][0])[0] : [0, 0];
      place = { name, anchor: within(start), cursor: within(start), scroll: [(start[1] - 4) * WIDTH, (start[0] - 8) * HEIGHT] };
    }
    view.scrollTo(...place.scroll);
    if (place.focus) {
      (document.querySelector(`[data-mark="${place.focus}"]`) ?? view).focus({ preventScroll: true });
      host.parentNode.scrollIntoView({ block: "nearest" }); // With the balance check, which stands above it.
    }
    delete place.focus;
    describe();
    new ResizeObserver(draw).observe(view);
  }

  document.addEventListener("click", ({ target }) => target.closest("[data-mark]") && mark(target.closest("[data-mark]").dataset.mark));

  new MutationObserver((changes) => {
    const host = document.querySelector("[data-sheet]");
    if (host && (!host.firstChild || host.dataset.sheet !== sheet.source)) build(host);
    else if (changes.some((each) => each.attributeName === "data-theme")) draw();
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-sheet", "data-theme"] });
})();
