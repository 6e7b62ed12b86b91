// Adding and removing overrides, and the page that lists them.

import { api, byId, element, model, notify, source, target, wordLink } from "./shared.js";

const described = (rule) =>
  element("span", {}, source(rule.word), rule.near && [" near ", source(rule.near)], " is ", target(rule.translation));

// Either rule may be missing. Undoing swaps them.
async function change(removed, added) {
  const fields = ({ word, translation, near }) => ({ word, translation, near });
  // Until all is redrawn, the controls on the page speak of rules that may be gone.
  const controls = document.querySelectorAll("#panel :is(button, input, select), .rules button, #notice button");
  const focused = document.activeElement;
  for (const control of controls) control.disabled = true;
  if (byId("panel").contains(focused)) byId("panel").focus();
  try {
    if (added) await api("overrides", fields(added));
    if (removed) await api(`overrides?${new URLSearchParams(fields(removed))}`, undefined, "DELETE");
    const redrawings = [];
    document.dispatchEvent(new CustomEvent("corrected", { detail: redrawings }));
    await Promise.all(redrawings);
    notify(
      "done",
      element("span", {}, added ? "Saved: " : "Removed: ", described(added ?? removed)),
      element("button", { onclick: () => change(added, removed) }, "Undo"),
    );
  } finally {
    for (const control of controls) control.disabled = false;
  }
}

// A rule near a word would win over one for everywhere, or near a farther word.
export const addRule = (rule, inForce) => change(inForce?.near && inForce.near !== rule.near ? inForce : null, rule);
export const removeRule = (rule) => change(rule, null);

export async function correctionsPage() {
  const rules = await api("overrides");
  const row = (rule) =>
    element(
      "li",
      {},
      element("a", { href: wordLink(rule.word) }, described(rule)),
      element("button", { onclick: () => removeRule(rule) }, "Remove"),
    );
  return [
    element("h1", {}, "Corrections"),
    element("p", { class: "hint" }, `They win over the model. You can also edit ${model.overrides_file} by hand.`),
    rules.length
      ? element("ul", { class: "rules card" }, rules.reverse().map(row))
      : element("p", {}, "None yet. Open a word in a text, and pick another translation."),
  ];
}
