"""Open the encoder that goes with a model, with the common words of its target language."""

import hashlib
import logging
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from motjuste.core.arrays import Arrays
from motjuste.core.defaults import ENCODER
from motjuste.core.errors import UsageError
from motjuste.core.vocabulary import is_word
from motjuste.methods.knowledge import Knowledge

if TYPE_CHECKING:
    from motjuste.encoder.matcher import Matcher
    from motjuste.encoder.network import Encoder

log = logging.getLogger(__name__)

COMMON_WORDS = 25_000
_CENTRE_WORDS = 300
_RECIPE = 2  # Words that were listed by another recipe are listed again.
_ENOUGH_WORDS = 2_000  # With fewer, a model's own words are no list of the language's.


@dataclass(frozen=True, eq=False)
class EncoderSource:
    """It opens the encoder when called, so that work which needs none does not wait for it."""

    name: str
    is_asked_for: bool  # Only then may it be downloaded.
    knowledge: Knowledge
    recorded: Mapping[str, str] | None = None  # the encoder that the model was trained with
    tuning: Arrays | None = None  # what it learnt for that one

    @cached_property
    def network(self) -> "Encoder":
        from motjuste.encoder.store import check_extra, open_encoder

        check_extra("" if self.is_asked_for else ", or pass --no-encoder")
        return open_encoder(self.name, may_download=self.is_asked_for)

    def __call__(self) -> "Matcher":
        from motjuste.encoder.head import Head
        from motjuste.encoder.matcher import Matcher, centre_of, common_arrays
        from motjuste.formats.storage.cache import cached

        encoder = self.network
        head, language = Head.of(encoder), self.knowledge.target.folding.language
        from_model = _words_of_model(self.knowledge)
        _, common = cached(
            "words",
            f"{language}-{encoder.fingerprint[:8]}-{COMMON_WORDS}"
            + f"-{_digest(from_model)}" * bool(from_model),
            f"{_RECIPE} {head.fingerprint}",
            lambda: ({}, common_arrays(encoder, head, _common(encoder, language, from_model))),
        )
        source = self.knowledge.source
        # A model of target text alone knows no source words, and then any centre must do.
        commonest = [*filter(is_word, source.lemmas.strings[: 2 * _CENTRE_WORDS])][:_CENTRE_WORDS]
        centre = common["centre"]
        if len(commonest) >= _CENTRE_WORDS:
            _, found = cached(
                "centres",
                f"{source.folding.language}-{encoder.fingerprint[:8]}-{_digest(commonest)}",
                head.fingerprint,
                lambda: ({}, {"centre": centre_of(encoder, head, commonest)}),
            )
            centre = found["centre"]
        matcher = Matcher(encoder, head, common, centre)
        if self.recorded is None:
            return matcher
        if _is_same(self.recorded, described(matcher)):
            return matcher.tuned(self.tuning or {})
        _report_change(self.recorded, described(matcher), is_tuned=bool(self.tuning))
        return matcher


def described(matcher: "Matcher") -> dict[str, str]:
    """Say which encoder it is, as a model records that."""
    encoder = matcher.encoder
    return {"name": encoder.name, "weights": encoder.fingerprint, "head": matcher.head.fingerprint}


def chosen_name(encoder: bool | str | None, recorded: Mapping[str, str] | None) -> str | None:
    """True asks for the model's encoder or else the default, and None for only the model's."""
    if isinstance(encoder, str):
        from motjuste.encoder.store import encoder_name

        return encoder_name(encoder)
    if encoder is not None and not isinstance(encoder, bool):
        raise UsageError(f"encoder cannot be {encoder!r}; give True, False, or an encoder's name")
    if encoder is False:
        return None
    return recorded["name"] if recorded else ENCODER if encoder else None


def check_languages(name: str, languages: tuple[str, str], *, has_data: bool) -> None:
    """Only of the default encoder do we know the languages."""
    from motjuste.encoder.languages import is_known

    unknown = [code for code in languages if name == ENCODER and not is_known(code)]
    if unknown and not has_data:
        raise UsageError(
            f"the encoder does not know {unknown[0]!r}; bring a dictionary or parallel text to "
            "`motjuste train` (docs/reference/training.md says where to find them)"
        )
    if unknown:
        log.warning(
            "the encoder was not taught %r, and may do harm; compare with --no-encoder", unknown[0]
        )


def _digest(words: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(words).encode(errors="replace")).hexdigest()[:8]


def _is_same(recorded: Mapping[str, str], found: Mapping[str, str]) -> bool:
    return all(recorded[part] == found[part] for part in ("weights", "head"))


def _report_change(
    recorded: Mapping[str, str], found: Mapping[str, str], *, is_tuned: bool
) -> None:
    if recorded["weights"] == found["weights"]:
        other = "an earlier head on this encoder"
    elif recorded["name"] == found["name"]:
        other = f"other weights of {found['name']}"
    else:
        other = f"the encoder {recorded['name']}"
    loss = ", so what it learnt for that is not used" * is_tuned
    log.warning("the model was trained with %s%s; train it again to suit this one", other, loss)


def _words_of_model(knowledge: Knowledge) -> dict[str, float]:
    """Where wordfreq lacks the language, the model's text or dictionary may give its words."""
    from motjuste.resources.frequencies import has_list

    target = knowledge.target
    if target.is_everyday or has_list(target.folding.language):
        return {}
    counts = Counter[str](dict(zip(target.lemmas, target.counts.tolist(), strict=True)))
    counts.update(knowledge.dictionary.column("target") if knowledge.dictionary else ())
    return {word: count for word, count in counts.most_common(COMMON_WORDS) if is_word(word)}


def _common(encoder: "Encoder", language: str, from_model: dict[str, float]) -> dict[str, float]:
    from motjuste.analysis.common_words import common_words, lemma_counts
    from motjuste.analysis.lemmas import Lemmatiser
    from motjuste.core.folding import Folding
    from motjuste.encoder.languages import rarity_by, words_among_pieces

    if listed := common_words(language, COMMON_WORDS, rarity_by(encoder)):
        return listed
    if len(from_model) >= _ENOUGH_WORDS:
        return from_model
    lemmatiser = Lemmatiser(Folding(language))
    is_listed = lemmatiser.is_known if lemmatiser.has_lemmas else None
    pieces = words_among_pieces(encoder, language, is_listed)
    if not (pieces or from_model):
        raise UsageError(f"there is no list of {language!r} words to propose; give --target-text")
    log.warning(
        "there is no full list of %r words, so proposals will be few and rough; train with "
        "--target-text if you have some", language,
    )  # fmt: skip
    return lemma_counts(pieces.items(), language, COMMON_WORDS) or from_model
