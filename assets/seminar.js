/* The bar's buttons, presenter mode, and History's play button. */
(() => {
  const ccge = (window.ccge ??= {});
  const page = document.documentElement;

  function remembered(theme) {
    try {
      if (theme) localStorage.setItem("ccge-theme", theme);
      return localStorage.getItem("ccge-theme");
    } catch {
      return theme; // Storage is blocked, so the choice lasts until the page is closed.
    }
  }
  page.dataset.theme = remembered() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

  let toastTimer;
  function toast(message) {
    const box = document.getElementById("toast");
    box.textContent = message;
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => (box.textContent = ""), 4500);
  }

  ccge.toast = toast;

  async function copy(text, done) {
    try {
      await navigator.clipboard.writeText(text);
      toast(done);
    } catch {
      window.prompt("Copy this:", text); // Browsers keep the clipboard from pages on plain HTTP.
    }
  }

  function present(on) {
    ccge.patch({ present: on ? ["1"] : [] });
    if (on) toast("Arrow keys step through the pins. Escape leaves presenter mode.");
  }

  function stepThroughPins(step) {
    const pins = [...document.querySelectorAll("#pins a")];
    if (!pins.length) return;
    const at = pins.findIndex((pin) => pin.getAttribute("aria-current") === "true");
    const next = pins.at(at < 0 ? Math.min(step, 0) : (at + step) % pins.length);
    pins.forEach((pin) => pin.setAttribute("aria-current", pin === next));
    next.click();
  }

  /** Each frame waits for the one before it, so a slow solve slows the film rather than skip it. */
  let playing = null;
  function play(on) {
    clearInterval(playing);
    playing = null;
    document.getElementById("play")?.setAttribute("aria-pressed", on);
    if (!on) return;
    let tenths = Math.round(10 * (ccge.params().get("fraction") ?? 1));
    if (tenths >= 10) tenths = -1;
    playing = setInterval(() => {
      if (tenths >= 10 || !document.getElementById("play")) return play(false);
      if (document.body.classList.contains("stale")) return;
      const value = ++tenths / 10;
      ccge.change((params) => params.set("fraction", value), { redrawControls: false, replace: true });
      dash_clientside.set_props({ type: "control", name: "fraction", key: "", kind: "value" }, { value });
    }, 500);
  }

  const ACTIONS = {
    "copy-link": () => copy(ccge.history.url().href, "Link copied"),
    present: () => present(!page.classList.contains("presenting")),
    theme: () => (page.dataset.theme = remembered(page.dataset.theme === "dark" ? "light" : "dark")),
    play: () => play(!playing),
  };

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (button?.dataset.copy) copy(button.dataset.copy, "Copied");
    else if (Object.hasOwn(ACTIONS, button?.id)) ACTIONS[button.id]();
  });

  document.addEventListener("keydown", (event) => {
    const typing = event.target.closest("input, [role=slider], [role=listbox], [role=dialog], .grid");
    if (!page.classList.contains("presenting") || typing || event.altKey || event.metaKey) return;
    if (event.key === "Escape") present(false);
    if (event.key === "ArrowRight") stepThroughPins(1);
    if (event.key === "ArrowLeft") stepThroughPins(-1);
  });
})();
