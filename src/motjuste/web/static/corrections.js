// Adding and removing overrides, and the page that lists them.

import { api, element, model, notify, source, target, wordLink } from "./shared.js";

const described = (rule) =>
  element("span", {}, source(rule.word), rule.near && [" near ", source(rule.near)], " is ", target(rule.translation));

// Either rule may be missing. Undoing swaps them.
async function change(removed, added) {
  const fields = ({ word, translation, near }) => ({ word, translation, near });
  if (added) await api("overrides", fields(added));
  if (removed) await api(`overrides?${new URLSearchParams(fields(removed))}`, undefined, "DELETE");
  notify(
    "done",
    element("span", {}, added ? "Saved: " : "Removed: ", described(added ?? removed)),
    element("button", { onclick: () => change(added, removed) }, "Undo"),
  );
  document.dispatchEvent(new Event("corrected"));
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
