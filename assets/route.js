/* The address is the only state. This file changes it, and tells the server through the stores `route` and `visit`,
   or through assets/redraw.js where the page can be redrawn in place. assets/history.js writes it to the browser's bar. */
(() => {
  const ccge = (window.ccge ??= {});
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});
  const root = () => document.getElementById("app").dataset.root;

  const WORLD = "world";
  const IN_PLACE = ["", "countries", WORLD, "history"];

  let base; // What edits start from: the valid part of the address, with the defaults spelled out.
  let route; // The link that the content should answer.
  let dragged; // Where a slider has been dragged to. Only the place where it is let go enters the history.
  const left = {}; // The last parameters of the world (true) and of one economy (false).
  let visits = 0;
  let awaitingControls = false;

  const pageOf = (url) => url.pathname.slice(root().length).replace(/\/+$/, "");
  const resolve = (link) => new URL(link, location.origin + root());

  function address(page, params) {
    const query = params.toString().replaceAll("%3A", ":").replaceAll("%2F", "/");
    return root() + page + (query && `?${query}`);
  }

  /** What a page starts from. The world and one economy have no scenario in common, so each comes back as it was left. */
  function paramsFor(page) {
    const isWorld = page === WORLD;
    if (isWorld === (base.page === WORLD)) return new URLSearchParams(base.params);
    const params = new URLSearchParams(left[isWorld] ?? (isWorld && base.params.has("model") ? { carry: base.params.get("model") } : {}));
    params.delete("present");
    if (base.params.has("present")) params.set("present", base.params.get("present"));
    return params;
  }

  /** Whether the page on screen can become this one in place. Pages with jobs or forms are always drawn anew. */
  function inPlace(page, params) {
    const drawn = document.getElementById("content");
    const link = drawn.firstElementChild?.dataset.route;
    if (!link || drawn.dataset.dashIsLoading === "true" || page !== base?.page || !IN_PLACE.includes(page)) return false;
    const shown = new URL(link, location.origin);
    const kept = (name) => (base.params.get(name) ?? "") === (params.get(name) ?? "");
    return shown.pathname === `/${page}` && shown.searchParams.get("tab") === params.get("tab") && ["model", "present"].every(kept);
  }

  /** Ask for what an address shows. With `anew`, the page is never redrawn in place. */
  function publish(url, { redrawControls = true, anew = false } = {}) {
    const [page, params] = [pageOf(url), url.searchParams];
    const following = !anew && inPlace(page, params);
    base = { page, params };
    route = address(page, params).slice(root().length - 1);
    if (following) ccge.redraw.follow(route);
    else {
      ccge.redraw.reset();
      dash_clientside.set_props("route", { data: route });
    }
    // Controls that are still on their way would come back with the older values, so they are asked for again.
    if (redrawControls || awaitingControls) {
      awaitingControls = true;
      dash_clientside.set_props("visit", { data: { link: route, count: ++visits } });
    }
    ccge.showLevers();
    if (ccge.dragging) markStale();
    else refresh();
  }

  const closeMenu = () => document.getElementById("menu")?.removeAttribute("open");

  function refresh() {
    const presenting = ["1", "true"].includes(base.params.get("present"));
    document.documentElement.classList.toggle("presenting", presenting);
    document.getElementById("present").setAttribute("aria-pressed", presenting);
    for (const link of document.querySelectorAll("#pages a")) {
      const current = link.dataset.page === base.page;
      link.href = address(link.dataset.page, paramsFor(link.dataset.page));
      link.setAttribute("aria-current", current ? "page" : "false");
      if (current) document.title = `${link.textContent} · ccge`;
    }
    closeMenu();
    markStale();
  }

  let lostTimer;
  function markStale() {
    const content = document.getElementById("content");
    const stale = content.firstElementChild?.dataset.route !== route;
    document.body.classList.toggle("stale", stale);
    content.classList.toggle("following", Boolean(ccge.dragging)); // Figures that keep up with a hand are not dimmed.
    document.body.classList.remove("lost");
    clearTimeout(lostTimer);
    if (!stale) ccge.redraw.rest();
    else if (content.dataset.dashIsLoading !== "true" && !ccge.redraw.busy) lostTimer = setTimeout(ccge.lost, 1500);
  }

  ccge.lost = () => document.body.classList.add("lost");
  ccge.route = () => route;

  /** Change the address. `edit` alters the parameters in place. */
  ccge.change = (edit, { page = base.page, redrawControls = true, replace = false } = {}) => {
    const params = paramsFor(page);
    edit(params);
    const next = address(page, params);
    const url = ccge.history.url();
    if (next === (dragged ?? address(pageOf(url), url.searchParams))) return;
    const moved = page !== base.page;
    if (moved) left[base.page === WORLD] = base.params;
    if (ccge.dragging) dragged = next;
    else ccge.history.record(next, { replace });
    publish(resolve(next), { redrawControls });
    if (moved) window.scrollTo(0, 0);
  };

  /** Give some parameters new lists of values, perhaps on another page. */
  ccge.patch = (patch, page) =>
    ccge.change(
      (params) => {
        for (const [name, values] of Object.entries(patch)) {
          params.delete(name);
          values.forEach((value) => params.append(name, value));
        }
      },
      { page: page ?? base.page, redrawControls: page != null || Object.keys(patch).join() !== "tab" },
    );

  /** Go to a whole link, given relative to the root. */
  ccge.open = (link, { replace = false } = {}) => {
    ccge.history.record(resolve(link), { replace });
    publish(resolve(link), { anew: true });
    window.scrollTo(0, 0);
  };

  /** Change the address without a redraw, which would take a box away from someone who is typing in it. */
  ccge.stage = (edit) => {
    edit(base.params);
    ccge.history.record(address(base.page, base.params), { replace: true });
  };

  ccge.params = () => new URLSearchParams(base?.params);

  callbacks.start = () => {
    const watched = { childList: true, subtree: true, attributeFilter: ["data-route", "data-dash-is-loading", "data-waiting"] };
    const content = document.getElementById("content");
    new MutationObserver((changes) => {
      const waits = ({ target, attributeName }) => attributeName === "data-waiting" && target.dataset.waiting === "true";
      if (changes.some((each) => each.target === content || each.target.parentNode === content || waits(each))) markStale();
    }).observe(content, watched);
    const rows = { childList: true, subtree: true, attributeFilter: ["data-row"] };
    new MutationObserver(ccge.showLevers).observe(document.getElementById("controls"), rows);
    window.addEventListener("popstate", () => publish(ccge.history.url()));
    publish(ccge.history.url());
  };

  /** The server's reading of a visit. A bad address stays in the bar, but edits start from its valid part. */
  callbacks.settle = ({ count, link, valid }) => {
    if (count !== visits) return;
    awaitingControls = false;
    const url = resolve(link);
    base = { page: pageOf(url) === WORLD ? WORLD : base.page, params: url.searchParams }; // A world has its own page.
    if (valid && !ccge.dragging) ccge.history.record(address(base.page, base.params), { replace: true });
    ccge.showLevers();
    refresh();
  };

  /** A lever's slider is taken hold of, or let go. */
  ccge.drag = (on) => {
    ccge.dragging = on;
    if (on) return;
    if (dragged) ccge.history.record(dragged);
    dragged = undefined;
    refresh();
  };

  ccge.undoDrag = () => {
    [ccge.dragging, dragged] = [false, undefined];
    publish(ccge.history.url());
  };

  document.addEventListener("keydown", ({ key }) => {
    const menu = document.querySelector("#menu[open]");
    if (key !== "Escape" || !menu) return;
    menu.open = false;
    menu.firstElementChild.focus();
  });

  document.addEventListener("click", (event) => {
    if (!event.target.closest("#menu")) closeMenu();
    const target = event.target.closest("[data-patch], [data-whole], [data-reread]");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (target.dataset.patch) ccge.patch(JSON.parse(target.dataset.patch), target.dataset.page);
    else if (!target.href) publish(ccge.history.url(), { anew: true });
    else ccge.open(target.getAttribute("href"));
  });
})();
