/* Starts the job of a panel from layouts/components/job_panel.py, and polls it for as long as the panel is there. */
(() => {
  const callbacks = ((window.dash_clientside ??= {}).ccge ??= {});
  const [FIRST_PAUSE, LONGEST_PAUSE] = [100, 1000]; // Milliseconds between polls. They grow, as a room may be waiting.
  const MOST_FAILURES = 8; // In a row, after which the server is taken to be lost.
  const TIMEOUT = 30000;

  let ticket = ""; // That of this tab's latest job, which its next job replaces.
  let latest = Promise.resolve(); // A run waits for the one before it to end, so that it knows that ticket.
  let current = null;

  async function ask(action, body) {
    const { requests_pathname_prefix: root } = JSON.parse(document.getElementById("_dash-config").textContent);
    const options = { method: "POST", headers: { "Job-Ticket": ticket }, body, signal: AbortSignal.timeout(TIMEOUT) };
    const response = await fetch(`${root}_job/${action}`, options);
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  async function follow(run) {
    const isShown = () => run === current && document.getElementById("job-panel")?.dataset.request === run.request;
    let [started, pause, failures] = [false, FIRST_PAUSE, 0];
    while (isShown()) {
      const asking = started ? ask(run.cancelled ? "cancel" : "poll") : ask("start", run.request);
      const answer = await asking.catch(() => null);
      failures = answer ? 0 : failures + 1;
      if (answer?.ticket) {
        [started, ticket] = [true, answer.ticket];
        continue;
      }
      if (!isShown()) return;
      if (answer?.view || failures >= MOST_FAILURES) return dash_clientside.set_props("job-view", { children: answer?.view ?? run.lost });
      if (answer?.progress != null) dash_clientside.set_props("job-progress", { value: answer.progress.toFixed(3) });
      await new Promise((resolve) => setTimeout((run.wake = resolve), pause));
      pause = Math.min(1.2 * pause, LONGEST_PAUSE);
    }
  }

  function start(request, card, lost) {
    current?.wake?.();
    const run = (current = { request, card, lost });
    latest = latest.then(() => follow(run));
  }

  callbacks.followJob = (request, card, lost) => {
    setTimeout(start, 0, request, card, lost); // Once the panel is in the document.
    return dash_clientside.no_update;
  };

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#job-cancel") && current) {
      current.cancelled = true;
      current.wake?.();
    } else if (target.closest("#job-again")) {
      dash_clientside.set_props("job-view", { children: current.card });
      start(current.request, current.card, current.lost);
    }
  });
})();
