/* Redraws a page in place while its controls move. Dash's own callback draws it first, and after a change of page.

   One request is under way at a time, and it is always for the newest link. It brings the answer alone. The parts that
   can wait stay as they were, dimmed, and are asked for once the controls are at rest. */
(() => {
  const ccge = (window.ccge ??= {});
  const REST = 80; // Milliseconds without a change before the other parts are asked for.

  let wanted = null; // The link that has yet to be asked for.
  let busy = false;
  let epoch = 0; // Answers to requests from before the last full draw are dropped.
  let restTimer, restFrame, restRequest;

  const content = () => document.getElementById("content");
  const isComponent = (node) => node?.props !== undefined && node.type !== undefined;
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  async function ask(link, query = "", signal) {
    const root = document.getElementById("app").dataset.root;
    const response = await fetch(`${root}_redraw${query}`, { method: "POST", body: link, signal });
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  /** The new tree, holding the old one's very objects wherever nothing changed, which Dash and Plotly then skip. */
  function merged(old, fresh) {
    if (Array.isArray(fresh)) {
      const list = Array.isArray(old) ? old : [];
      const twin = (node, k) => (node?.props?.id ? list.find((each) => same(each?.props?.id, node.props.id)) : list[k]);
      const nodes = fresh.map((node, k) => merged(twin(node, k), node));
      return nodes.length === list.length && nodes.every((node, k) => node === list[k]) ? old : nodes;
    }
    if (!isComponent(fresh) || !isComponent(old) || old.type !== fresh.type || !same(old.props.id, fresh.props.id)) return fresh;
    const props = {};
    for (const [name, value] of Object.entries(fresh.props)) {
      const was = old.props[name];
      if (name === "children") props.children = fresh.props["data-waiting"] === "true" ? was : merged(was, value);
      else props[name] = same(was, value) ? was : value;
    }
    const names = Object.keys(props);
    const unchanged = names.length === Object.keys(old.props).length && names.every((name) => props[name] === old.props[name]);
    return unchanged ? old : { ...fresh, props };
  }

  function show(id, children, props = {}) {
    const old = dash_component_api.getLayout(id)?.props.children;
    dash_clientside.set_props(id, { children: merged(old, children), ...props });
  }

  async function follow() {
    if (busy || wanted === null) return;
    const [link, asked] = [wanted, epoch];
    [wanted, busy] = [null, true];
    try {
      const { page } = await ask(link);
      if (asked === epoch) show("content", page);
    } catch {
      if (asked === epoch && wanted === null) ccge.lost();
    }
    busy = false;
    follow();
  }

  async function askForRest() {
    const link = content().firstElementChild?.dataset.route;
    if (ccge.dragging || link !== ccge.route() || !content().querySelector("[data-waiting=true]")) return;
    const { signal } = (restRequest = new AbortController());
    try {
      const { page, parts } = await ask(link, "?rest", signal);
      if (signal.aborted) return;
      if (page) show("content", page);
      for (const [name, children] of Object.entries(parts ?? {})) show(`part-${name}`, children, { "data-waiting": "false" });
    } catch {
      if (!signal.aborted) ccge.lost();
    }
  }

  function dropRest() {
    clearTimeout(restTimer);
    cancelAnimationFrame(restFrame);
    restRequest?.abort();
  }

  ccge.redraw = {
    /** Show this link in place of the page on screen. */
    follow(link) {
      dropRest();
      wanted = link;
      follow();
    },
    /** Dash is about to draw a whole page. */
    reset() {
      dropRest();
      wanted = null;
      epoch += 1;
    },
    /** The page has changed, or a slider was let go. */
    rest() {
      dropRest();
      // Counted from the frame after the charts are drawn, which the server's work would otherwise slow down.
      const afterDrawing = () => (restTimer = setTimeout(askForRest, REST));
      restTimer = setTimeout(() => (restFrame = requestAnimationFrame(afterDrawing)), REST);
    },
    get busy() {
      return busy;
    },
  };
})();
