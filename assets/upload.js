/* The upload page: refuses oversized files before the browser reads them, and moves on when a step is done. */
(() => {
  const ccge = (window.ccge ??= {});

  function refuseLarge(event) {
    const most = event.target.closest?.("[data-most-bytes]")?.dataset.mostBytes;
    const files = [...((event.dataTransfer ?? event.target).files ?? [])];
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (!most || size <= most) return;
    event.preventDefault();
    event.stopPropagation();
    const message = `The files come to ${Math.ceil(size / 1e6)} MB, and the limit here is ${most / 1e6} MB. Zip them, or leave out the years that you don't need.`;
    const props = { children: message, className: "notice error", role: "alert" };
    dash_clientside.set_props("upload-refusal", { children: { namespace: "dash_html_components", type: "Div", props } });
    if (event.type === "change") event.target.value = "";
  }
  ["drop", "change"].forEach((type) => document.addEventListener(type, refuseLarge, true));

  new MutationObserver(() => {
    const link = document.querySelector("a[data-onward]");
    if (!link) return;
    if (link.dataset.onward) ccge.toast(link.dataset.onward);
    delete link.dataset.onward;
    // Going back must not estimate again, so that step leaves the history.
    ccge.open(link.getAttribute("href"), { replace: ccge.params().has("estimate") });
  }).observe(document.documentElement, { childList: true, subtree: true });
})();
