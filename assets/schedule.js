/* Takes a tariff schedule that is dropped anywhere on a page with levers, or chosen with its button.
   The server reads and stores it, and says what to put in the link: see callbacks/schedules.py. */
(() => {
  const ccge = (window.ccge ??= {});
  const make = (tag, settings) => Object.assign(document.createElement(tag), settings);
  const offer = () => document.getElementById("add-schedule");

  /** Resolves to the value of the chosen answer, or to "" if the box is closed. */
  function ask(title, message, answers, refusal = "Cancel") {
    const buttons = [...Object.entries(answers), ["", refusal]].map(([value, textContent]) => make("button", { value, textContent, className: "button" }));
    const form = make("form", { method: "dialog", className: "chips" });
    const dialog = make("dialog", { className: "card", ariaLabel: title });
    form.append(...buttons);
    dialog.append(make("h2", { textContent: title }), make("p", { textContent: message }), form);
    document.body.appendChild(dialog).showModal();
    return new Promise((resolve) =>
      dialog.addEventListener("close", () => {
        dialog.remove();
        resolve(dialog.returnValue);
      }),
    );
  }

  async function send(method, fields) {
    const body = new FormData();
    Object.entries(fields).forEach(([name, value]) => body.append(name, value));
    const address = `${document.getElementById("app").dataset.root}_schedule`;
    try {
      const response = await fetch(address, { method, body });
      return response.ok ? await response.json() : { problem: await response.text() };
    } catch {
      return { problem: "The server didn't answer. Try again." };
    }
  }

  const refuse = (problem) => ask("This schedule can't be used", problem, {}, "Close");

  async function take(files, rates = "") {
    const most = offer().dataset.largest;
    if (files.length !== 1) return refuse("Drop one file, with all the rates in it.");
    if (files[0].size > most) return refuse(`${files[0].name} is larger than ${most / 1e6} MB, which is the limit here.`);
    ccge.toast(`Reading ${files[0].name}…`);
    const answer = await send("PUT", { file: files[0], link: ccge.route(), rates });
    ccge.toast(answer.toast ?? "");
    if (answer.problem) return refuse(answer.problem);
    if (answer.link) return ccge.open(answer.link);
    const meant = await ask("Are these rates percent or fractions?", answer.question, answer.answers);
    if (meant) take(files, meant);
  }

  async function forget(token) {
    const warning = "Links and pins that use it will stop working, for everyone who has them.";
    if (!(await ask("Delete this schedule from the server?", warning, { yes: "Delete it" }))) return;
    const answer = await send("DELETE", { token, link: ccge.route() });
    if (answer.problem) return ask("The schedule wasn't deleted", answer.problem, {}, "Close");
    ccge.open(answer.link, { replace: true });
    ccge.toast("The schedule is deleted.");
  }

  document.addEventListener("click", ({ target }) => {
    if ("current" in target.dataset) target.search = ccge.params();
    if (target.dataset.forget) forget(target.dataset.forget);
    if (target !== offer()) return;
    const chooser = make("input", { type: "file", onchange: () => chooser.files.length && take([...chooser.files]) });
    chooser.click();
  });

  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!offer() || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", kind === "dragover");
      if (kind === "drop") take([...event.dataTransfer.files]);
    });
  }
})();
