// One word of the text: its entry, the other translations that it may be given, and the reasons.

import { translation as addedTranslation } from "./book.js";
import { correct, removeRule, setKnown } from "./corrections.js";
import { chosenSense, headline, moreOn, sensesToPick } from "./entry.js";
import { scopeChooser } from "./scope.js";
import { bar, byId, element, model, percent, source, target, wordLink } from "./shared.js";
import { highlight, writtenOf } from "./text.js";
import { figures, inPlainWords, pulls } from "./why.js";

const SHOWN = 5; // translations
const LIKELY = 0.05; // Beside an entry, a less likely translation is folded away.

export function closePanel() {
  byId("panel").classList.remove("open");
  byId("panel").replaceChildren(byId("help").content.cloneNode(true));
}

export function showPanel(entry, found, { rules, here, close, movesFocus }) {
  const panel = byId("panel");
  const hadFocus = panel.contains(document.activeElement);
  const { word, gloss } = found;
  const rule = word.evidence.find((own) => own.override)?.override;
  const pickFor = (lemma) => (translation) => translation !== rule?.translation && correct(entry, rule, lemma, translation);
  const pick = pickFor(found.entry.lemma);
  const mark = (evidence) => highlight(entry.sentence, pulls(evidence));
  const sense = chosenSense(found.entry, gloss, word.evidence);
  const hasSenses = found.entry.senses.length > 0;
  const isKnown = entry.word.is_known;
  const chosen = element("span", { id: "chosen", class: rule ? "yours" : found.is_doubtful && "doubtful" }, gloss && target(gloss));

  const parts = [
    element(
      "div",
      { class: "heading" },
      element("div", {}, element("h2", {}, source(writtenOf(entry))), chosen),
      element("button", { class: "close", "aria-label": "Close", onclick: close }, "×"),
    ),
    translatedSentence(entry.sentence.record, found),
    element("p", { class: "headline" }, element("span", {}, headline(found.entry)), moreOn(found.entry)),
    hasSenses && sensesToPick(found.entry, sense, pick),
    translations(found, rules, rule, sense, pick),
    found.other_entries.length > 0 && [element("h3", {}, "It could also be"), found.other_entries.map((other) => otherReading(other, pickFor(other.lemma)))],
    wordsOf(entry),
    typingForm(pick),
    rule && scopeChooser(entry, rule, found.near, here),
    element(
      "div",
      { class: "row" },
      /\p{L}/u.test(word.lemma) &&
        element("button", { "aria-keyshortcuts": "K", onclick: () => setKnown(entry, !isKnown) }, isKnown ? "Gloss this word again" : "I know this word"),
      rule && element("button", { onclick: () => removeRule(rule) }, "Remove correction"),
    ),
    element("h3", {}, "Why"),
    element("p", { id: "because" }, inPlainWords(found)),
    word.ranking.length > 0 && figures(found, mark),
  ];
  panel.replaceChildren(...parts.flat(Infinity).filter(Boolean));
  panel.classList.add("open");
  if (panel.dataset.place !== String(here)) panel.scrollTop = 0;
  panel.dataset.place = here;
  mark(word.evidence);
  // On a button, the key that opened the panel would save a correction if it were pressed again.
  if (movesFocus || hadFocus) panel.focus({ preventScroll: true });
}

// A correction takes the place of the word's reasons, but the best method still has its counterpart.
function translatedSentence({ translation }, { word, methods }) {
  if (!translation) return addedTranslation() && element("p", { class: "hint" }, "Nothing in the translation was paired with this sentence.");
  const letters = Array.from(translation);
  const [start, end] = [...word.evidence, ...(methods.combined?.evidence ?? [])].find((own) => own.counterpart)?.counterpart ?? [0, 0];
  const part = (...ends) => letters.slice(...ends).join("");
  return element("blockquote", { id: "translated", lang: model.target_language, dir: "auto" }, part(0, start), end > 0 && element("mark", {}, part(start, end)), part(end));
}

// List the translations that no entry accounts for. Without a dictionary, that is all of them.
function translations({ word, gloss, entry, other_entries: others, methods }, rules, rule, sense, pick) {
  // An override leaves the others no share, so show what the model thinks of them.
  const learnt = Object.values(methods)[0];
  const shares = new Map(learnt.ranking);
  const yours = rules.filter((own) => [word.lemma, entry.lemma].includes(own.word)).map(({ translation }) => translation);
  const listed = new Set([entry, ...others].flatMap(({ senses }) => senses.flatMap(({ glosses }) => glosses)));
  const first = [sense ? [] : (gloss ?? []), yours.reverse().filter((own) => !listed.has(own))].flat();
  const offered = [...new Set([...first, ...[...shares.keys()].filter((own) => !listed.has(own))])];
  const hasSenses = entry.senses.length > 0;
  const shown = offered.filter((own) => !hasSenses || first.includes(own) || shares.get(own) >= LIKELY).slice(0, SHOWN);
  const rest = offered.filter((own) => !shown.includes(own));
  const row = (own) =>
    candidate(own, shares.get(own), pick, { isChosen: own === gloss, isYours: own === rule?.translation || !shares.has(own), isGuess: learnt.proposals?.includes(own) });
  const list = (candidates) => element("ul", { class: "ranking" }, candidates.map(row));
  const more = `${rest.length} ${shown.length ? "more" : `other translation${rest.length > 1 ? "s" : ""}`}`;
  return [
    shown.length > 0 && [hasSenses && element("h3", {}, "Other translations"), list(shown)],
    rest.length > 0 && element("details", {}, element("summary", {}, more), list(rest)),
  ];
}

function candidate(translation, share, pick, { isChosen = false, isYours = false, isGuess = false } = {}) {
  return element(
    "li",
    {},
    element(
      "button",
      { class: "candidate", "aria-pressed": String(isChosen), onclick: () => pick(translation) },
      element("span", {}, target(translation), isGuess && element("i", { class: "hint" }, " a guess")),
      share === undefined ? element("span") : bar(share),
      element("span", { class: "share" }, isYours ? "yours" : percent(share)),
    ),
  );
}

function otherReading(entry, pick) {
  const { senses, translations: shares = [] } = entry;
  const glosses = [...new Set([...senses.map(({ gloss }) => gloss), ...shares.map(([own]) => own)])].filter(Boolean);
  return element(
    "details",
    { class: "reading" },
    element("summary", {}, headline(entry), " ", element("span", { class: "preview" }, target(glosses.slice(0, 3).join(", ")))),
    senses.length ? sensesToPick(entry, null, pick) : element("ul", {}, shares.map(([own, share]) => candidate(own, share, pick))),
  );
}

// An expression may have been meant literally, so each of its words can be looked up.
function wordsOf(entry) {
  const words = writtenOf(entry).split(/[\s…]+/);
  const link = (word) => element("li", {}, element("a", { href: wordLink(word) }, source(word)));
  return words.length > 1 && [element("h3", {}, "Word by word"), element("ul", { class: "chips" }, words.map(link))];
}

function typingForm(pick) {
  const typed = element("input", { dir: "auto", placeholder: "Another translation", "aria-label": "Another translation", required: "", pattern: ".*\\S.*", maxlength: 500 });
  const submit = (event) => (event.preventDefault(), pick(typed.value.trim()));
  return element("form", { class: "row", onsubmit: submit }, typed, element("button", {}, "Use here"));
}
