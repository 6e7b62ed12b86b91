// The reasons for a choice: in plain words, and then in figures.

import { element, percent, source, target } from "./shared.js";

const TELLING = 0.15; // in log odds; a word that adds less is not worth marking

// Give each context word's log odds, with the strongest first.
export function pulls(evidence) {
  const sums = new Map();
  for (const { spans, log_odds } of evidence)
    for (const [start, end] of spans) sums.set(start, { start, end, sum: (sums.get(start)?.sum ?? 0) + (log_odds ?? 1) / spans.length });
  return [...sums.values()].filter(({ sum }) => Math.abs(sum) >= TELLING).sort((a, b) => b.sum - a.sum);
}

const STYLES = {
  prose: (text) => text,
  clue: (text) => element("em", {}, source(text)),
  choice: (text) => element("strong", {}, target(text)),
  target,
  quotation: (text) => ["“", target(text), "”"],
};

// The server words the reasons. Only the page can say what the reader may do about a missing gloss.
export function inPlainWords({ word, gloss, why }) {
  const remedy = gloss === null && (word.ranking.length ? " You can pick one." : " You can type one.");
  return [why.map(({ text, kind }) => STYLES[kind](text)), remedy];
}

let areOpen = false; // Those who want the figures want them for every word.

export function figures({ word, methods }, mark) {
  return element(
    "details",
    { id: "figures", open: areOpen && "", ontoggle: ({ target: box }) => (areOpen = box.open) },
    element("summary", {}, "The figures behind it"),
    reasons(word.evidence),
    element("h3", {}, "What each method says"),
    Object.entries(methods).map(([name, own]) => verdict(name, own, (isOpen) => mark((isOpen ? own : word).evidence))),
  );
}

function reasons(evidence) {
  const item = ({ reason, log_odds: size }) =>
    element(
      "li",
      {},
      size !== undefined && element("span", { class: size < 0 ? "against" : "for" }, reason.split(" ")[0]),
      element("span", {}, isolated(size === undefined ? reason : reason.slice(reason.indexOf(" ") + 1))),
    );
  const sides = evidence.find((own) => own.against);
  return element(
    "div",
    {},
    sides && element("p", { class: "hint" }, "Log odds for ", target(sides.for), " against ", target(sides.against)),
    element("ul", { class: "reasons" }, evidence.map(item)),
  );
}

// Right-to-left words would otherwise carry off the numbers beside them.
const isolated = (text) => text.split(/([\u0590-\u08ff]+(?: [\u0590-\u08ff]+)*)/).map((part, n) => (n % 2 ? element("bdi", {}, part) : part));

function verdict(name, word, onToggle) {
  return element(
    "details",
    { class: "method", ontoggle: (event) => onToggle(event.target.open) },
    element(
      "summary",
      {},
      element("span", { class: "hint" }, name),
      word.choice === null ? element("i", {}, "no decision") : target(word.choice),
      element("span", { class: "share" }, percent(word.probability)),
    ),
    reasons(word.evidence),
  );
}
