/* The order in which charts are drawn, clicks on them, and their downloads. */
(() => {
  const ccge = (window.ccge ??= {});
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});

  const WIDTH = 960;
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const wrapped = (text, width) => (text.match(new RegExp(`\\S.{0,${width}}(?=\\s|$)|\\S+`, "g")) ?? []).map(escaped);

  /** A mark's customdata says where it leads: see layouts/charts/bars.py. */
  callbacks.follow = () => {
    const { triggered, triggered_id: chart } = dash_clientside.callback_context;
    const point = triggered[0]?.value?.points?.[0];
    if (!point) return;
    const { data, layout } = document.getElementById(chart.name).querySelector(".js-plotly-plot");
    // The incidence matrix numbers its columns instead: see layouts/pages/structure.py.
    if (layout.meta?.codes) return ccge.patch({ sector: [layout.meta.codes[parseInt(point.x) - 1]] }, "sector");
    // Dash leaves out the customdata of a heatmap's cell.
    const target = data[0].type === "heatmap" ? data[0].customdata?.[point.y][point.x] : point.customdata;
    if (target?.patch) ccge.patch(target.patch, target.page);
  };

  const pen = document.createElement("canvas").getContext("2d");
  const unescaped = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

  /** Plain bars, made quick. Plotly finds a margin by drawing twice, and a second axis doubles its work again. So on the
      page the labels are measured here, and the numbers on the right are a list. Downloads get the whole figure. */
  function lightened(plot, figure) {
    const { layout } = figure;
    if (!layout?.meta?.rowLabels) return figure;
    plot.wholeFigure = structuredClone({ data: figure.data, layout });
    const { yaxis2, ...rest } = layout;
    const { size, family } = layout.font;
    const room = (labels, weight) => {
      pen.font = `${labels.some((label) => label.startsWith("<b>")) ? 700 : weight} ${size}px ${family}`;
      const lines = labels.flatMap((label) => label.replace(/<\/?b>/g, "").split("<br>"));
      return Math.ceil(Math.max(0, ...lines.map((line) => pen.measureText(unescaped(line)).width))) + 12;
    };
    const margin = { l: room(layout.yaxis.ticktext, 400), r: room(yaxis2.ticktext, 600), t: 4, b: 4 };
    margin[layout.xaxis.side === "top" ? "t" : "b"] = Math.round(3.8 * size);

    const list = plot.querySelector(".values") ?? plot.appendChild(Object.assign(document.createElement("div"), { className: "values" }));
    list.style.cssText = `top: ${margin.t}px; bottom: ${margin.b}px; width: ${margin.r - 8}px; font-size: ${size}px`;
    list.replaceChildren(...yaxis2.ticktext.map((text) => Object.assign(document.createElement("div"), { textContent: unescaped(text) })));
    const unmeasured = { automargin: false, ticklabeloverflow: "allow" };
    const axes = { xaxis: { ...layout.xaxis, ...unmeasured }, yaxis: { ...layout.yaxis, ...unmeasured } };
    return { ...figure, data: figure.data.slice(0, -1), layout: { ...rest, ...axes, margin } };
  }

  /** Make charts that are out of sight wait until those in sight are on the screen. */
  let react;
  function drawVisibleChartsFirst() {
    if (react || !window.Plotly) return;
    react = Plotly.react;
    Plotly.react = async (plot, figure) => {
      const { top, bottom, height } = plot.getBoundingClientRect();
      const seen = Math.min(bottom, innerHeight) - Math.max(top, 0);
      if (seen <= height / 4 && !document.hidden) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30)));
      return plot.isConnected ? react(plot, lightened(plot, figure)) : plot;
    };
  }
  document.addEventListener("load", drawVisibleChartsFirst, true); // Dash adds Plotly's script when it is needed.

  function save(name, blob) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  /** The chart in the light theme, between its title and its source, laid out as one SVG. */
  async function framedSvg(card) {
    const plot = card.querySelector(".js-plotly-plot");
    const whole = plot.wholeFigure ?? plot;
    const layout = { ...structuredClone(whole.layout), autosize: false };
    if (layout.meta?.legendOnExport) Object.assign(layout, { showlegend: true, legend: { font: { size: 11 } } });
    const height = Math.max(plot.clientHeight, layout.meta?.legendOnExport ? 440 : 0);
    const figure = { data: structuredClone(whole.data), layout, config: { typesetMath: false } };
    const drawn = await Plotly.toImage(figure, { format: "svg", width: WIDTH - 48, height, imageDataOnly: true });

    let y = 14;
    const block = (text, size, colour, weight = 400) =>
      wrapped(text, Math.floor((WIDTH - 48) / (size * 0.58)))
        .map((line) => `<text x="24" y="${(y += size * 1.4)}" font-size="${size}" font-weight="${weight}" fill="${colour}">${line}</text>`)
        .join("");
    const context = document.querySelector("#answer .heading");
    const scenario = context ? [...context.children].map((each) => each.textContent).join(" ") : "";
    const head = block(card.querySelector("h2").textContent, 20, "#1c2330", 650) + block(card.dataset.caption, 13, "#535c6b");
    const body = `<g transform="translate(24 ${(y += 14)})">${drawn}</g>`;
    y += height + 4;
    const foot = block(scenario, 11, "#535c6b") + block(card.dataset.source, 11, "#535c6b");
    const size = `width="${WIDTH}" height="${Math.ceil(y + 18)}"`;
    return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="${escaped(layout.font.family)}"><rect ${size} fill="#fff"/>${head}${body}${foot}</svg>`;
  }

  async function rasterised(svg) {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 2 * image.width, height: 2 * image.height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    URL.revokeObjectURL(image.src);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  document.addEventListener("click", async (event) => {
    const { csv, name, image } = event.target.closest("[data-csv], [data-image]")?.dataset ?? {};
    // Excel reads UTF-8 only after a byte-order mark.
    if (csv) save(`${name}.csv`, new Blob(["\ufeff", csv], { type: "text/csv" }));
    if (image) {
      const card = event.target.closest(".chart");
      const svg = new Blob([await framedSvg(card)], { type: "image/svg+xml" });
      save(`${card.id}.${image}`, image === "svg" ? svg : await rasterised(svg));
    }
  });
})();
