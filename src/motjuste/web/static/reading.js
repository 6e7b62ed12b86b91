// The glossed text.

import { closePanel, showPanel } from "./panel.js";
import { api, byId, element, model, percent, request } from "./shared.js";

const DOUBTFUL = 0.7;
const HISTORY = 10; // earlier sentences that are context
let text = "";
let sentences = []; // each has its record, its letters and its element
let words = []; // each has its sentence, its part of the record and its element
let current = null;
let latest = 0;

const threshold = () => byId("threshold").value / 100;

export async function gloss(newText = text) {
  const turn = ++latest;
  const records = await api("select", { text: newText });
  if (turn !== latest) return;
  const old = newText === text ? current : null;
  text = newText;
  draw(records);
  current = words.find((w) => w.sentence.number === old?.sentence.number && w.word.start === old.word.start);
  if (current) await open(current, false);
  else close();
}

function draw(records) {
  const page = document.createDocumentFragment();
  let reached = 0;
  words = [];
  sentences = records.map((record, number) => {
    if (record.document !== records[number - 1]?.document) page.append(element("p", { dir: "auto" }));
    // Offsets count code points, which JavaScript's strings do not.
    const sentence = { record, number, letters: Array.from(record.text), node: element("span"), parts: [] };
    const plain = (start, end) => sentence.letters.slice(start, end).join("");
    const add = (start, end) => {
      sentence.parts.push({ start, end, node: document.createTextNode(plain(start, end)) });
      return sentence.parts.at(-1).node;
    };
    let done = 0;
    for (const [n, word] of record.words.entries()) {
      const base = add(word.start, word.end);
      const gloss = element("span", { class: "gloss", lang: model.target_language, dir: "auto" });
      const node = element("span", { class: "word", role: "button", tabindex: -1 }, gloss, element("span", { class: "base" }, base));
      const entry = { sentence, word, node, gloss };
      node.addEventListener("click", () => open(entry, false));
      words.push(entry);
      // A line must not break before punctuation, or after an elided word.
      const room = Math.min(word.end + 3, record.words[n + 1]?.start ?? Infinity);
      const end = word.end + Array.from(plain(word.end, room).match(/^[\u00a0\u202f]?\p{P}*/u)[0]).length;
      const isElided = n > 0 && done === word.start && /['’]/.test(plain(done - 1, done));
      if (!isElided) sentence.node.append(add(done, word.start), element("span", { class: "unbroken" }));
      sentence.node.lastChild.append(node, add(word.end, end));
      done = end;
    }
    sentence.node.append(add(done, sentence.letters.length));
    const start = text.indexOf(record.text, reached);
    const gap = start < 0 ? " " : text.slice(reached, start); // wrapped lines were joined
    if (start >= 0) reached = start + record.text.length;
    if (page.lastChild.hasChildNodes()) page.lastChild.append(/^\s*\n\s*$/.test(gap) ? element("br") : gap && " ");
    page.lastChild.append(sentence.node);
    return sentence;
  });
  byId("text").replaceChildren(page);
  restyle();
}

export function restyle() {
  const hidden = new Set(byId("small-words").checked ? [] : model.stop_words);
  const counts = { sure: 0, doubtful: 0, abstained: 0, quiet: 0 };
  for (const entry of words) {
    const { word, node, gloss } = entry;
    const share = word.probability ?? 1;
    let state = share < DOUBTFUL ? "doubtful" : "sure";
    if (word.choice === null || share < threshold()) state = "abstained";
    if (hidden.has(word.lemma)) state = "quiet";
    counts[state] += 1;
    node.dataset.state = state;
    node.title = word.ranking.slice(0, 3).map(([own, p]) => `${own} ${percent(p)}`).join(", ");
    gloss.textContent = { abstained: "?", quiet: "" }[state] ?? word.choice;
    node.tabIndex = -1;
  }
  const first = current ?? reachable()[0];
  if (first) first.node.tabIndex = 0;
  byId("threshold-shown").value = `${byId("threshold").value}%`;
  byId("summary").textContent = words.length
    ? `${counts.sure} sure, ${counts.doubtful} doubtful (below ${percent(DOUBTFUL)}), ${counts.abstained} left open. ` +
      "Arrow keys move, N goes to the next doubtful word, and Enter opens one."
    : "The model finds no ambiguous word in this text.";
}

const reachable = () => words.filter(({ node }) => node.dataset.state !== "quiet");

async function open(entry, movesFocus) {
  current?.node.removeAttribute("aria-current");
  current = entry;
  entry.node.setAttribute("aria-current", "true");
  const { record, number } = entry.sentence;
  const context = sentences.slice(Math.max(0, number - HISTORY), number + 1).filter((s) => s.record.document === record.document);
  const found = await api("explain", { sentences: context.map((s) => s.record.text), start: entry.word.start, end: entry.word.end });
  if (current !== entry) return;
  const written = entry.sentence.letters.slice(entry.word.start, entry.word.end).join("");
  showPanel(written, found, { mark: (evidence) => highlight(entry.sentence, evidence), close, movesFocus });
  entry.node.scrollIntoView({ block: "nearest" });
}

function close() {
  current?.node.removeAttribute("aria-current");
  current?.node.focus();
  current = null;
  CSS.highlights?.clear();
  closePanel();
}

function highlight(sentence, evidence) {
  const marks = { for: new Highlight(), against: new Highlight() };
  const sums = new Map();
  for (const { spans, log_odds } of evidence)
    for (const span of spans) sums.set(span.join(), (sums.get(span.join()) ?? 0) + (log_odds ?? 1));
  for (const [span, sum] of sums) {
    const [start, end] = span.split(",").map(Number);
    for (const part of sentence.parts.filter((own) => own.start < end && start < own.end)) {
      const units = (place) => sentence.letters.slice(part.start, Math.min(part.end, place)).join("").length;
      const range = new Range();
      range.setStart(part.node, units(start));
      range.setEnd(part.node, units(end));
      marks[sum < 0 ? "against" : "for"].add(range);
    }
  }
  for (const [name, mark] of Object.entries(marks)) CSS.highlights.set(name, mark);
}

export function onKey(event) {
  if (event.key === "Escape") return close();
  const list = reachable();
  const place = list.findIndex(({ node }) => node === event.target);
  if (place < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
  const forward = getComputedStyle(event.target).direction === "rtl" ? -1 : 1;
  const moves = {
    ArrowRight: () => list[place + forward],
    ArrowLeft: () => list[place - forward],
    Home: () => list[0],
    End: () => list.at(-1),
    n: () => [...list.slice(place + 1), ...list].find(({ node }) => node.dataset.state !== "sure"),
  };
  const move = moves[event.key] ?? moves[event.key.toLowerCase()];
  if (!move && !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  if (!move) return open(list[place], true);
  const next = move();
  if (!next) return;
  event.target.tabIndex = -1;
  next.node.tabIndex = 0;
  next.node.focus();
  if (current) open(next, false);
}

export async function download(path) {
  const body = path.startsWith("export") ? { text, min_probability: threshold() } : undefined;
  const response = await request(path, body);
  const name = response.headers.get("Content-Disposition").split('"')[1];
  const link = element("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
