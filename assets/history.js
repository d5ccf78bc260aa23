/* Writes addresses to the browser's bar and history, sparingly.

   Safari throws after 100 writes in 30 seconds, and a held arrow key would make that many. So a run of steps by keyboard
   is one entry, and a write that is too soon or refused is made later. The page follows each change at once regardless. */
(() => {
  const ccge = (window.ccge ??= {});
  const [MOST_WRITES, WINDOW] = [80, 30000];
  const PAUSE = 500; // Milliseconds before a write that was put off is tried again.
  const RUN = 2000; // Milliseconds without a step, after which the next step is a new entry.
  const STEP_KEYS = /^(Arrow|Page|Home$|End$)/;
  const STEPPERS = "input[type=range], input[type=number], [role=slider]";

  let pending = null; // The address that has yet to be written, and whether it replaces the current entry.
  let writeTimes = [];
  let timer;
  let run = null; // The control that a keyboard is stepping, when it last did, and whether the run has its entry.

  function write() {
    clearTimeout(timer);
    if (!pending) return;
    writeTimes = writeTimes.filter((time) => performance.now() - time < WINDOW);
    try {
      if (writeTimes.length < MOST_WRITES) {
        writeTimes.push(performance.now());
        history[pending.replace ? "replaceState" : "pushState"](null, "", pending.url);
        pending = null;
      }
    } catch {
      // The browser has refused, so the address stays pending.
    }
    if (pending) timer = setTimeout(write, PAUSE);
  }

  ccge.history = {
    /** The address as it is, or as it will be once it is written. */
    url: () => new URL(pending?.url ?? location),
    record(address, { replace = false } = {}) {
      const url = new URL(address, location);
      if (url.href === ccge.history.url().href) return;
      const stepping = run !== null && performance.now() - run.time < RUN;
      const continues = stepping && run.hasEntry;
      if (stepping && !replace) run.hasEntry = true;
      pending = { url, replace: (replace || continues) && (pending?.replace ?? true) };
      clearTimeout(timer);
      if (continues && performance.now() - writeTimes.at(-1) < PAUSE) timer = setTimeout(write, PAUSE);
      else write();
    },
  };

  function endRun() {
    run = null;
    write(); // What comes next may copy the address.
  }

  function noteKey({ key, target, altKey, metaKey }) {
    if (!STEP_KEYS.test(key) || altKey || metaKey || !target.matches?.(STEPPERS)) return endRun();
    const continues = run?.control === target && performance.now() - run.time < RUN;
    run = { control: target, time: performance.now(), hasEntry: continues && run.hasEntry };
  }

  document.addEventListener("keydown", noteKey, true);
  document.addEventListener("pointerdown", endRun, true);
  window.addEventListener("popstate", () => ([pending, run] = [null, null]));
})();
