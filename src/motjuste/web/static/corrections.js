// Adding and removing overrides, and the page that lists them.

import { api, element, model, notify, source, target, wordLink } from "./shared.js";

const described = (rule) =>
  element("span", {}, source(rule.word), rule.near && [" near ", source(rule.near)], " is ", target(rule.translation));

async function change({ word, translation, near }, isAdded) {
  const rule = { word, translation, near };
  if (isAdded) await api("overrides", rule);
  else await api(`overrides?${new URLSearchParams(rule)}`, undefined, "DELETE");
  notify(
    "done",
    element("span", {}, isAdded ? "Saved: " : "Removed: ", described(rule)),
    element("button", { onclick: () => change(rule, !isAdded) }, "Undo"),
  );
  document.dispatchEvent(new Event("corrected"));
}

export const addRule = (rule) => change(rule, true);
export const removeRule = (rule) => change(rule, false);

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
