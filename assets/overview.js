/* Choosing an industry on the overview: clicks on the treemap, and bringing the industry's card into view. */
(() => {
  const ccge = (window.ccge ??= {});
  const listening = new WeakSet();

  /** Plotly zooms into any box. Here only a group does: a box with a target leads to it. */
  function follow({ points: [{ customdata: target }] }) {
    if (!target?.patch) return true;
    ccge.patch(target.patch, target.page);
    return false;
  }

  document.addEventListener("pointerdown", ({ target }) => {
    const plot = target.closest(".treemaplayer")?.closest(".js-plotly-plot");
    if (!plot || listening.has(plot)) return;
    listening.add(plot);
    plot.on("plotly_treemapclick", follow);
  });

  let chosen; // The industry that the link named when the user last acted among the results.
  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, ({ target }) => target.closest?.("#content") && (chosen = ccge.params().get("sector")), true);
  }

  new MutationObserver((changes) => {
    if (chosen === undefined || changes.every(({ target }) => target instanceof SVGElement)) return;
    const card = document.querySelector("[data-industry]");
    if (!card || card.dataset.industry === chosen || card.dataset.industry !== ccge.params().get("sector")) return;
    chosen = undefined;
    card.scrollIntoView({ block: "nearest" });
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-industry"] });
})();
