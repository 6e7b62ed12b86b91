"""A few sentences of the training text for each translation. Only `--examples` keeps them."""

from motjuste.core.arrays import Arrays, section, unpack_strings
from motjuste.core.report import Marked, Quotation, Report, Section
from motjuste.core.spacing import joined
from motjuste.methods.knowledge import Knowledge

PLACES = 1 << 16  # A word has fewer translations than this.


class _Quoter:
    def __init__(self, arrays: Arrays, language: str) -> None:
        self._arrays, self._language = arrays, language
        self._forms = unpack_strings(arrays["forms"])

    def quote(self, example: int) -> Marked:
        """Only words are stored, so the spacing is made anew."""
        starts, mark = self._arrays["starts"], int(self._arrays["marks"][example])
        sentence = starts.searchsorted(mark, "right") - 1
        words = [
            self._forms[t] for t in self._arrays["tokens"][slice(*starts[sentence : sentence + 2])]
        ]
        place = mark - starts[sentence]
        whole, end = joined(words, self._language), len(joined(words[: place + 1], self._language))
        return Marked(whole[: end - len(words[place])], words[place], whole[end:])


def describe_examples(
    arrays: Arrays, knowledge: Knowledge, lemma: str, languages: tuple[str, str]
) -> Report:
    source, target = (
        _Quoter(section(s, arrays), code)
        for s, code in zip(("source", "target"), languages, strict=True)
    )
    key_of = knowledge.target.folding.key
    linked = [*map(key_of, knowledge.lexicon.translations(lemma))] if knowledge.lexicon else []
    found = {}
    for candidate in knowledge.translations(lemma, "").candidates:
        if key_of(candidate) in linked:
            key = knowledge.source.lemmas.number(lemma) * PLACES + linked.index(key_of(candidate))
            rows = range(*arrays["keys"].searchsorted([key, key + 1]))
            quotations = [Quotation(source.quote(row), target.quote(row)) for row in rows]
        else:
            word = knowledge.target.number(candidate)
            rows = range(*arrays["words"].searchsorted([word, word + 1]))
            quotations = [Quotation(None, target.quote(len(arrays["keys"]) + row)) for row in rows]
        if quotations:
            found[candidate] = quotations
    return [Section("Examples", quotations=found)] if found else []
