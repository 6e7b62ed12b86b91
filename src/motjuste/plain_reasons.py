"""Say why a translation was chosen, in a few plain sentences and without figures.

The workbench and `select --why` both show these sentences.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from motjuste.core.choice import Choice, Evidence
from motjuste.core.glosses import is_doubtful, shown_translation
from motjuste.core.vocabulary import fold, is_word
from motjuste.exports.lexicon import lexicon
from motjuste.methods.combined.pool.reasons import BY_DICTIONARY, BY_ENCODER, BY_MODEL, BY_USUALNESS
from motjuste.model.contents import Contents
from motjuste.selection.batches import Batch
from motjuste.selection.content import is_content

_TELLING = 0.15  # A word that adds less than this to the log odds is not worth naming.
_MOST_CLUES = 2
_LIKELY_RIVAL = 0.2
_OBVIOUS = 0.95
# These are said of the source that weighs most, where it names no word of the sentence.
_GROUNDS = {
    BY_MODEL: "the model has learnt to prefer it",
    BY_DICTIONARY: "of how the dictionary lists them",
    BY_USUALNESS: "of how common they are and how they are spelt",
    BY_ENCODER: "it suits the sentence better",
}


class Piece(NamedTuple):
    """A stretch of a sentence. Its kind tells a page how to set it, and in which language."""

    text: str
    kind: Literal["prose", "clue", "choice", "target", "quotation"] = "prose"


_Wording = list[Piece | str]
_Span = tuple[int, int]


def as_text(pieces: Iterable[Piece]) -> str:
    """Without italics and bold type, quotation marks set off the words that are spoken of."""
    return "".join(text if kind == "prose" else f"“{text}”" for text, kind in pieces)


class PlainReasons:
    """The choices must have their evidence, and each batch its analysis."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.usual = lru_cache(maxsize=1 << 16)(self._usual)

    def _usual(self, lemma: str) -> str | None:
        return next((entry.target for entry in lexicon(self._contents, [lemma], None)), None)

    def is_obvious(self, choice: Choice) -> bool:
        """Say whether the reasons would add nothing to the choice and its probability."""
        is_sure = (choice.probability or 0) >= _OBVIOUS and not _is_overridden(choice)
        if is_sure:
            return self._usual_here(choice) in (None, choice.translation)
        return not choice.ranking

    def of(self, choice: Choice, batch: Batch, number: int) -> list[Piece]:
        """Give the reasons for a choice in the batch's record of that number."""
        wording = self._wording(choice, batch, number)
        return [part if isinstance(part, Piece) else Piece(part) for part in wording]

    def _wording(self, choice: Choice, batch: Batch, number: int) -> _Wording:
        if _is_overridden(choice):
            return ["This is your correction."]
        written = next((e for e in choice.evidence if "counterpart" in e.details), None)
        if written is None:
            return self._without_translator(choice, batch, number)
        form = (batch.records[number].translation or "")[slice(*written.details["counterpart"])]
        wrote: _Wording = ["The translator wrote ", Piece(form, "quotation")]
        gloss, usual = shown_translation(choice), self._usual_here(choice)
        if gloss is None or written.reason.endswith("perhaps for this word"):
            own = self._without_translator(choice, batch, number)
            return [*own, " ", *wrote, " near here, perhaps for this word."]
        if fold(form) == fold(gloss):
            wrote.append(" here.")
        else:
            wrote += [" here, which gives ", Piece(gloss, "choice"), "."]
        if usual not in (None, gloss):
            wrote += [" The usual translation is ", Piece(usual, "target"), "."]
        return wrote + [" It may stand for another word of the sentence."] * is_doubtful(choice)

    def _without_translator(self, choice: Choice, batch: Batch, number: int) -> _Wording:
        if not choice.ranking:
            return ["No translation of this word is known."]
        if (gloss := shown_translation(choice)) is None:
            return ["No translation is likely enough to be trusted here."]
        chosen, usual, doubt = Piece(gloss, "choice"), self._usual_here(choice), _doubt(choice)
        main, ground = _main_ground(choice)
        spans = _helpful_spans([main] if main else choice.evidence)
        clues = _joined(
            self._clues(choice, spans, batch, number, is_unusual=usual not in (None, gloss))
        )
        because: _Wording = [" because of ", *clues] if clues else []
        if gloss in choice.proposals:
            is_spelt_alike = any("spelt much like the word" in e.reason for e in choice.evidence)
            basis = ["the word's spelling"] if is_spelt_alike else ["the sentence", *because]
            unlisted = ". No dictionary gives it for this word."
            return [chosen, " is a guess from ", *basis, unlisted, *doubt]
        if len(choice.ranking) == 1:
            return [chosen, " is the only translation that is known.", *doubt]
        if main:
            rival, why = Piece(main.details["against"], "target"), because or [f" because {ground}"]
            return [chosen, " is likelier than ", rival, ", mainly", *why, ".", *doubt]
        if usual is None:
            return [chosen, " is the likeliest translation here", *because, ".", *doubt]
        if usual != gloss:
            contrast: _Wording = ["Usually ", Piece(usual, "target"), ", but here ", chosen]
            return [*contrast, *(because or [" is likelier"]), ".", *doubt]
        fits: _Wording = [", and fits here", *because] if clues else []
        return [chosen, " is the usual translation", *fits, ".", *doubt]

    def _usual_here(self, choice: Choice) -> str | None:
        """Give the usual translation, if it can be trusted to be the one that the choice faced.

        It may belong to another part of speech. It also takes no account of how added dictionaries
        and the encoder rank the candidates, and beside them it is often an odd one.
        """
        if self._contents.knowledge.added or self._contents.knowledge.has_encoder:
            return None
        usual = self.usual(choice.lemma)
        return usual if any(name == usual for name, _ in choice.ranking) else None

    def _clues(
        self, choice: Choice, spans: Iterable[_Span], batch: Batch, number: int, *, is_unusual: bool
    ) -> list[str]:
        """Give the first words at these spans that are worth naming as reasons.

        A word of grammar tells a reader little. It is named only if the choice is unusual, nothing
        else accounts for that, and the word stands next to the chosen one.
        """
        text, sentence = batch.analysis, batch.records[number].text
        assert text is not None
        assert text.spans is not None
        first, last = text.line_starts[number : number + 2].tolist()
        runs = choice.parts or [(choice.start, choice.end)]
        content, adjacent = [], []
        for start, end in spans:
            if any(low < end and start < high for low, high in runs):
                continue
            token = first + int(text.spans[first:last, 0].searchsorted(start, "right")) - 1
            word = sentence[start:end]
            if word.isdigit() or is_content(self._contents.knowledge, text.reading(token)):
                content.append(word)
            elif is_word(word):
                gaps = (sentence[min(end, high) : max(start, low)] for low, high in runs)
                adjacent += [word] * any(not gap.strip() for gap in gaps)
        return [*dict.fromkeys(content or adjacent * is_unusual)][:_MOST_CLUES]


def _main_ground(choice: Choice) -> tuple[Evidence | None, str]:
    """Where a dictionary was added or the encoder is used, find the source that weighs most."""
    # The sources are listed with the weightiest first.
    for evidence in choice.evidence:
        for source, ground in _GROUNDS.items():
            if source in evidence.reason and evidence.details.get("for") == choice.translation:
                return evidence, ground
    return None, ""


def _helpful_spans(reasons: Iterable[Evidence]) -> list[_Span]:
    """The strongest comes first. Some methods give no log odds, and their clues all count."""
    sums = defaultdict[_Span, float](float)
    for evidence in reasons:
        for span in evidence.spans:
            sums[span] += evidence.details.get("log_odds", 1) / len(evidence.spans)
    return sorted((span for span in sums if sums[span] >= _TELLING), key=lambda span: -sums[span])


def _joined(clues: Iterable[str]) -> _Wording:
    return [part for clue in clues for part in (" and ", Piece(clue, "clue"))][1:]


def _doubt(choice: Choice) -> _Wording:
    for rival, share in choice.ranking[1:2]:
        if (share or 0) >= _LIKELY_RIVAL:
            return [" It may also be ", Piece(rival, "target"), "."]
    return [" That is far from sure."] if is_doubtful(choice) else []


def _is_overridden(choice: Choice) -> bool:
    return any("override" in evidence.details for evidence in choice.evidence)
