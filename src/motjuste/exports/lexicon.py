"""What a model knows out of context, in the formats of other tools."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from motjuste.core.errors import UsageError
from motjuste.core.inert import inert
from motjuste.core.vocabulary import fold, is_word
from motjuste.exports.rules import model_rules, override_rules
from motjuste.formats.apertium.lrx import format_rules
from motjuste.formats.dictionaries.tbx import format_tbx
from motjuste.formats.documents.jsonl import format_record
from motjuste.formats.exports.xlsx import format_workbook
from motjuste.formats.tables.rows import format_row
from motjuste.methods.combined.method import Combined
from motjuste.methods.prior import link_counts
from motjuste.model.contents import Contents
from motjuste.resources.dictionary import Dictionary, Entry
from motjuste.selection.overrides import Overrides
from motjuste.selection.ranking import check_minimum

_HEADER = "source", "target", "pos", "probability"


def export_rules(
    contents: Contents, most: int, pair: Dictionary | None, overrides: Overrides | None
) -> Iterable[bytes]:
    overriding = [*override_rules(overrides.rules)] if overrides else []
    title = "Lexical selection from {} to {}, exported by motjuste".format(*contents.languages)
    return map(str.encode, format_rules([*overriding, *model_rules(contents, most, pair)], title))


def export_lexicon(
    contents: Contents, output: str, least: float, overrides: Overrides | None
) -> Iterable[bytes]:
    check_minimum(least)
    if not (contents.knowledge.lexicon or contents.knowledge.dictionary or overrides):
        raise UsageError("the model has no lexicon; train it with parallel text or a dictionary")
    words = [*filter(is_word, contents.source_words())]
    if overrides:
        words += (contents.knowledge.source.folding.key(rule.word) for rule in overrides.rules)
    entries = (e for e in lexicon(contents, dict.fromkeys(words), overrides) if e.weight >= least)
    if output == "xlsx":
        return [format_workbook("Lexicon", chain([_HEADER], ((*e[:3], e.weight) for e in entries)))]
    if output == "tbx":
        return map(str.encode, format_tbx(entries, contents.languages))
    if output == "tsv":
        rows = chain([_HEADER], ((*map(inert, e[:3]), f"{e.weight:.6f}") for e in entries))
        return (f"{format_row(row, chr(9))}\n".encode() for row in rows)
    by_word = groupby(entries, lambda entry: entry.source)
    weights = {word: {entry.target: entry.weight for entry in group} for word, group in by_word}
    return [f"{format_record(weights)}\n".encode()]


def lexicon(
    contents: Contents, words: Iterable[str], overrides: Overrides | None
) -> Iterator[Entry]:
    """Give each word's translations, likeliest first, with their probabilities as weights."""
    knowledge = contents.knowledge
    combined = contents.method(Combined.name) if Combined.name in contents.methods else None
    rules = overrides.rules if overrides else ()
    fixed = {knowledge.source.folding.key(r.word): r.translation for r in rules if not r.near}
    for word in words:
        candidates, entries = knowledge.translations(word, "")
        weights = [1.0]
        if word in fixed:
            candidates = (fixed[word],)
        elif len(candidates) > 1 and isinstance(combined, Combined):
            weights = combined.scorer.guesser.guess(
                word, candidates, entries
            ).probabilities.tolist()
        elif len(candidates) > 1:
            listed = {fold(entry.target): entry.weight for entry in reversed(entries)}
            links = zip(candidates, link_counts(knowledge, word, candidates), strict=True)
            weights = [count + listed.get(fold(c), 0) + 1e-9 for c, count in links]
        total = sum(weights)
        for weight, target in sorted(
            zip(weights, candidates, strict=False), key=lambda row: -row[0]
        ):
            tags = {entry.pos for entry in entries if entry.target == target}
            yield Entry(
                word, target, tags.pop() if len(tags) == 1 else "", weight=round(weight / total, 6)
            )
