// Choosing both languages, and getting a dictionary for them.

import { remember } from "./book.js";
import { closeDialog, isInDialog, problem, showDialog } from "./dialog.js";
import { api, byId, chosen, element, model, notify } from "./shared.js";

const POLL = 400; // milliseconds
const ENCODER_TERMS = "480 MB from Hugging Face, Apache 2.0 licence";
const displayNames = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
let listed = {};

export const nameOf = (code) => displayNames.of(code) ?? listed[code] ?? code;
export const pairName = (pair) => pair.split("_").map(nameOf).join(" → ");

// If the pair cannot be opened, the one before it stays in use.
export async function usePair(pair) {
  const slow = setTimeout(() => notify("note", element("span", { id: "opening" }, `Opening ${pairName(pair)}…`)), 700);
  try {
    Object.assign(model, await api("model", undefined, "GET", pair));
  } finally {
    clearTimeout(slow);
    if (byId("opening")) byId("notice").hidden = true;
  }
  remember("pair", (chosen.pair = pair));
  byId("pair").textContent = pairName(pair);
  byId("source").lang = byId("text").lang = model.source_language;
  document.dispatchEvent(new Event("paired"));
}

// `use` is called with the pair once the reader has chosen one that can be opened.
export async function chooseLanguages(pair, use, introduction) {
  const [{ ready, can_install: canInstall }, languages] = await Promise.all([api("pairs"), api("languages")]);
  listed = languages;
  const [from, into] = pair.split("_").map((code, side) => languageList(code, ready.map((other) => other.split("_")[side])));
  const status = element("div", { id: "availability", "aria-live": "polite" });
  const show = () => {
    const view = element("div");
    status.replaceChildren(view);
    if (from.value === into.value) view.append(element("p", {}, "Choose two different languages."));
    else new Availability(`${from.value}_${into.value}`, view, canInstall, use).refresh();
  };
  const field = (label, list) => element("div", {}, element("label", { for: (list.id = label.replaceAll(" ", "-")) }, label), list);
  showDialog("Languages", introduction && element("p", {}, introduction), element("div", { class: "languages", onchange: show }, field("The text is in", from), field("Gloss it in", into)), status);
  show();
}

function languageList(selected, atHand) {
  const group = (label, codes) => {
    const sorted = [...new Set(codes)].sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en"));
    return element("optgroup", { label }, sorted.map((code) => element("option", { value: code }, nameOf(code))));
  };
  const others = [selected, ...Object.keys(listed)].filter((code) => !atHand.includes(code));
  return Object.assign(element("select", {}, group("On this machine", atHand), group("Other languages", others)), { value: selected });
}

// What can be done about one pair. Only a click here makes the workbench contact another machine.
class Availability {
  constructor(pair, view, canInstall, use) {
    Object.assign(this, { pair, view, canInstall, use, path: `pairs/${pair}` });
  }

  show(...content) {
    this.view.replaceChildren(element("div", {}, content));
  }

  // A failure is shown in place, with a way to go on.
  attempt(work) {
    return work().catch((error) => this.show(problem(error), this.button("Try again", () => this.refresh())));
  }

  button(label, work, isPrimary) {
    return element("button", { class: isPrimary && "primary", onclick: () => this.attempt(async () => work()) }, label);
  }

  refresh(messages = []) {
    return this.attempt(async () => {
      const state = await api(this.path);
      if (isActive(state.installation)) return this.follow(state.installation);
      const without = `This machine has no dictionary for ${pairName(this.pair)}.`;
      const remedy = ` Other machines can reach this workbench, so run “motjuste get -s ${this.pair.replace("_", " -t ")}” on its machine.`;
      const canLook = state.can_improve && this.canInstall;
      const canAddEncoder = state.can_add_encoder && this.canInstall;
      this.show(
        messages.map(problem),
        !state.has_data && element("p", {}, without, !this.canInstall && remedy),
        element(
          "div",
          { class: "row" },
          state.has_data && this.button("Use these languages", () => this.finish(), true),
          canLook && this.button(state.has_data ? "Look for fuller dictionaries" : "Look for a dictionary", () => this.offer(), !state.has_data),
          canAddEncoder && this.button("Download the encoder", () => this.install({ only_encoder: true })),
          !state.has_data && state.can_open && this.button("Use the encoder's guesses", () => this.finish()),
        ),
        canLook && element("p", { class: "hint" }, "Looking asks freedict.org for its list. No dictionary is downloaded until you have seen its size."),
        canAddEncoder && element("p", { class: "hint" }, `The encoder picks senses better (${ENCODER_TERMS}).`),
      );
    });
  }

  async offer() {
    this.show(element("p", {}, "Looking…"));
    const { dictionaries, has_encoder: hasEncoder, notes } = await api(`${this.path}/offers`);
    if (!dictionaries.length) return this.refresh([...notes, `No free dictionary was found for ${pairName(this.pair)}. Try glosses in English, which has the most.`]);
    const row = ({ publisher, languages, size, licence, credit }) =>
      element("li", {}, element("b", {}, `${publisher}, ${pairName(languages.join("_"))}`), ` (${size ?? "already on this system"})`, element("p", { class: "hint" }, `Licence: ${licence}. By ${credit}.`));
    const encoder = element("input", { type: "checkbox" });
    this.show(
      element("ul", { class: "offers" }, dictionaries.map(row)),
      hasEncoder && element("label", {}, encoder, ` Also the encoder, which picks senses better (${ENCODER_TERMS})`),
      notes.map((note) => element("p", { class: "hint" }, `Note: ${note}.`)),
      element("div", { class: "row" }, this.button("Download and use", () => this.install({ encoder: encoder.checked }), true)),
    );
    this.view.querySelector("button").focus();
  }

  async install(order) {
    return this.follow(await api(`${this.path}/install`, order));
  }

  async follow(job) {
    const [step, bar] = [element("p"), element("progress", { "aria-label": "Progress" })];
    this.show(step, bar, element("div", { class: "row" }, this.button("Stop", () => api(`${this.path}/install`, undefined, "DELETE"))));
    while (isActive(job)) {
      const said = job.state === "stopping" ? "Stopping…" : `${job.step}…`;
      if (step.textContent !== said) step.textContent = said;
      if (job.total) bar.value = job.done / job.total;
      else bar.removeAttribute("value");
      await new Promise((resolve) => setTimeout(resolve, POLL));
      job = (await api(this.path)).installation;
    }
    if (!job) return this.refresh(["The workbench was restarted before it had finished. Start the download again."]);
    if (isInDialog(this.view)) return job.state === "done" ? this.finish(job.messages) : this.refresh(job.messages);
    if (job.state === "failed") notify("problem", element("span", {}, job.messages.join(" ")));
    if (job.state === "done") notify("note", element("span", {}, `${pairName(this.pair)} is ready.`), element("button", { onclick: () => ((byId("notice").hidden = true), this.use(this.pair)) }, "Use it"));
  }

  async finish(warnings = []) {
    this.show(element("p", {}, `Opening ${pairName(this.pair)}…`), element("progress", { "aria-label": "Progress" }));
    await this.use(this.pair);
    closeDialog();
    if (warnings.length) notify("note", element("span", {}, warnings.map((warning) => `Note: ${warning}.`).join(" ")));
  }
}

const isActive = (job) => ["running", "stopping"].includes(job?.state);
