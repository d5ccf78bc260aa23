/* Redraws a page in place while its controls move. Dash's own callback draws it first, and after a change of page.

   One request for an answer is under way at a time, and it is always for the newest link. The parts that can wait stay
   as they were, dimmed. Once the answer has caught up and no slider is held, those in sight are asked for one by one,
   the largest first. A request that is no longer needed is aborted, which also stops the server's work on it. */
(() => {
  const ccge = (window.ccge ??= {});
  const PATIENCE = 1000; // Milliseconds for which an answer is awaited although a newer link is wanted.
  const RETRIES = [500, 1500, 4000]; // Milliseconds before a busy server is asked for a part again.

  let wanted = null; // The link that has yet to be asked for.
  let answerRequest = null;
  let partRequest = null;
  let hasMainPart = false;
  let everyPartOf = null; // The link whose parts are all wanted, whether in sight or not.

  const content = () => document.getElementById("content");
  const shownLink = () => content()?.firstElementChild?.dataset.route;
  const waitingParts = () => [...content().querySelectorAll("[data-waiting=true]")];
  const isComponent = (node) => node?.props !== undefined && node.type !== undefined;
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  async function ask(link, query, signal) {
    const root = document.getElementById("app").dataset.root;
    const response = await fetch(`${root}_redraw${query}`, { method: "POST", body: link, signal });
    if (!response.ok) throw new Error(response.statusText);
    const drawn = await response.json();
    signal.throwIfAborted();
    return drawn;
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

  async function askForAnswer() {
    if (answerRequest?.overdue && wanted !== null) answerRequest.abort();
    if (answerRequest || wanted === null) return;
    const [link, request] = [wanted, new AbortController()];
    [wanted, answerRequest] = [null, request];
    const timer = setTimeout(() => {
      request.overdue = true;
      askForAnswer();
    }, PATIENCE);
    try {
      const { page } = await ask(link, "", request.signal);
      if (!page) throw new Error("The server dropped the request.");
      show("content", page);
    } catch {
      if (!request.signal.aborted && wanted === null) ccge.lost();
    }
    clearTimeout(timer);
    answerRequest = null;
    askForAnswer();
  }

  const inSight = new Map(); // Waiting parts, each with the height that shows of it.
  const watcher = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting, intersectionRect } of changes) {
      if (isIntersecting) inSight.set(target, intersectionRect.height);
      else inSight.delete(target);
    }
    askForParts();
  });

  /** The observer reports after the next frame where each part is, and again whenever one comes into sight. */
  function watchParts() {
    waitingParts().forEach((part) => watcher.observe(part));
    askForParts();
  }

  async function askForParts() {
    const link = shownLink();
    if (partRequest || ccge.dragging || link !== ccge.route()) return;
    const { signal } = (partRequest = new AbortController());
    const received = new Set(); // React may not have drawn them yet.
    const isWanted = (part) => !received.has(part) && (inSight.has(part) || everyPartOf === link);
    const largestFirst = (one, other) => (inSight.get(other) ?? -1) - (inSight.get(one) ?? -1);
    let refusals = 0;
    try {
      while (!signal.aborted) {
        const [next] = waitingParts().filter(isWanted).sort(largestFirst);
        if (!next) break;
        const name = encodeURIComponent(next.id.replace(/^part-/, ""));
        // The first part that a page asks for is its main one, which a busy server draws before other pages' lesser ones.
        const { busy, page, part } = await ask(link, `?${hasMainPart ? "" : "main&"}part=${name}`, signal);
        if (busy) {
          const pause = RETRIES[Math.min(refusals++, RETRIES.length - 1)] * (0.5 + Math.random());
          await new Promise((resolve) => setTimeout(resolve, pause));
        } else if (page) {
          show("content", page);
          break;
        } else {
          hasMainPart = true;
          received.add(next);
          watcher.unobserve(next);
          inSight.delete(next);
          show(next.id, part, { "data-waiting": "false" });
        }
      }
    } catch {
      if (!signal.aborted) ccge.lost();
    }
    if (!signal.aborted) partRequest = null;
  }

  function dropParts() {
    watcher.disconnect();
    inSight.clear();
    partRequest?.abort();
    [partRequest, hasMainPart] = [null, false];
  }

  ccge.redraw = {
    /** Show this link in place of the page on screen. */
    follow(link) {
      dropParts();
      wanted = link;
      askForAnswer();
    },
    /** Dash is about to draw a whole page. */
    reset() {
      dropParts();
      wanted = null;
      answerRequest?.abort();
    },
    /** The page has changed, or a slider was let go. */
    rest: watchParts,
    /** Ask for the parts of this page that are out of sight too. */
    everything() {
      if (!shownLink() || everyPartOf === shownLink()) return;
      everyPartOf = shownLink();
      askForParts();
    },
    get busy() {
      return answerRequest !== null;
    },
  };

  // A keyboard would skip a part that is not there yet, and a search or a printer would miss it.
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Tab" || ctrlKey || metaKey) ccge.redraw.everything();
  });
})();
