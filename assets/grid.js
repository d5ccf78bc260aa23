/* The sector grids: search, number formats and links. */
(() => {
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});
  callbacks.search = (text, options) => ({ ...options, quickFilterText: text ?? "" });

  const format = (value, options) => (value == null ? "–" : (value + 0).toLocaleString("en-US", options).replace("-", "−"));
  Object.assign((window.dashAgGridFunctions ??= {}), {
    wholeNumber: (value) => format(value, {}),
    shortNumber: (value) => {
      const size = Math.abs(value);
      if (size && size < 1e-4) return format(value, { notation: "scientific", maximumSignificantDigits: 2 }).replace("E", "e");
      return format(value, size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
    },
  });

  (window.dashAgGridComponentFunctions ??= {}).SectorLink = ({ value, data: { c1: code } }) => {
    if (code === "labor" || code === "capital") return value;
    const params = window.ccge.params();
    params.set("sector", code);
    const link = { href: `./sector?${params}`, "data-page": "sector", "data-patch": JSON.stringify({ sector: [code] }) };
    return React.createElement("a", link, value);
  };

  // The grid keeps the focus on a cell, so Enter there follows its link.
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".ag-cell")) event.target.querySelector("a")?.click();
  });
})();
