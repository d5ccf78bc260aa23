/* Clicks on charts, and their downloads. */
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

  function save(name, blob) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  /** The chart in the light theme, between its title and its source, laid out as one SVG. */
  async function framedSvg(card) {
    const plot = card.querySelector(".js-plotly-plot");
    const layout = { ...structuredClone(plot.layout), autosize: false };
    if (layout.meta?.legendOnExport) Object.assign(layout, { showlegend: true, legend: { font: { size: 11 } } });
    const height = Math.max(plot.clientHeight, layout.meta?.legendOnExport ? 440 : 0);
    const figure = { data: structuredClone(plot.data), layout, config: { typesetMath: false } };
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
