// Start-up, and moving between the pages.

import { correctionsPage } from "./corrections.js";
import { download, gloss, onKey, restyle } from "./reading.js";
import { api, byId, element, model, notify, wordLink } from "./shared.js";
import { wordPage } from "./word.js";

const on = (id, name, handler) => byId(id).addEventListener(name, handler);
addEventListener("unhandledrejection", (event) => notify("problem", element("span", {}, event.reason.message)));

async function route() {
  const place = location.hash;
  const word = new URLSearchParams(place.slice(1)).get("word");
  const content = word ? await wordPage(word) : place === "#overrides" ? await correctionsPage() : null;
  if (place !== location.hash) return;
  byId("page").replaceChildren(...(content ?? []));
  byId("page").hidden = !content;
  byId("reading").hidden = Boolean(content);
  byId("to-reading").ariaCurrent = content ? null : "page";
  byId("to-overrides").ariaCurrent = place === "#overrides" ? "page" : null;
  if (word) scrollTo(0, 0);
}

function edit(isEditing) {
  byId("editor").hidden = !isEditing;
  byId("result").hidden = isEditing;
  (isEditing ? byId("source") : document.querySelector('.word[tabindex="0"]'))?.focus();
}

async function read() {
  const text = byId("source").value;
  if (!text.trim()) return byId("source").focus();
  document.body.ariaBusy = "true";
  await gloss(text).finally(() => (document.body.ariaBusy = null));
  if (byId("notice").className === "problem") byId("notice").hidden = true;
  sessionStorage.setItem("text", text);
  edit(false);
}

Object.assign(model, await api("model"));
const names = new Intl.DisplayNames("en", { type: "language" });
byId("pair").textContent = `${names.of(model.source_language)} → ${names.of(model.target_language)}`;
byId("source").lang = byId("text").lang = model.source_language;

on("editor", "submit", (event) => (event.preventDefault(), read()));
on("source", "keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && read());
on("open", "click", () => byId("file").click());
on("file", "change", async ({ target }) => {
  const [file] = target.files;
  byId("source").value = (await api("decode", file).finally(() => (target.value = ""))).text;
  await read();
});
on("edit", "click", () => edit(true));
on("threshold", "input", restyle);
on("small-words", "change", () => gloss());
on("download", "change", ({ target }) => target.value && download(target.value).finally(() => (target.value = "")));
on("result", "keydown", onKey);
on("search", "submit", (event) => (event.preventDefault(), (location.hash = wordLink(byId("query").value.trim()))));
addEventListener("hashchange", route);
document.addEventListener("corrected", ({ detail }) => detail.push(gloss(), route()));
document.body.dataset.ready = "";

byId("source").value ||= sessionStorage.getItem("text") ?? "";
await Promise.all([read(), route()]);
