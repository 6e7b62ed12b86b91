"""The spaCy pipeline component `motjuste`. spaCy finds it through an entry point."""

from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Token

from motjuste.api import load
from motjuste.core.errors import UsageError
from motjuste.core.language import base_language, same_language

_ATTRIBUTES = ("translation", "translation_probability", "translation_ranking")
_DEFAULTS = {
    "model": None,
    "method": None,
    "min_probability": 0.0,
    "overrides": None,
    "words": "ambiguous",
}


def _add_attributes() -> None:
    for name in _ATTRIBUTES:
        Token.set_extension(name, default=None, force=True)


class Chooser:
    """The model analyses the text itself, as it did in training; choices go to tokens by offset."""

    def __init__(self, nlp: Any, model: str | None, **settings: Any) -> None:
        self._model, self._settings = load(model), settings
        is_any_language = base_language(nlp.lang) in ("xx", "mul", None)
        if not (is_any_language or same_language(nlp.lang, self._model.source_language)):
            raise UsageError(
                f"the model translates from {self._model.source_language!r}, but the pipeline is "
                f"for {nlp.lang!r}; name another model in the component's config"
            )
        self._model.select("", **settings)  # wrong settings fail now
        _add_attributes()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        _add_attributes()  # a process that was spawned has none yet

    def __call__(self, doc: Doc) -> Doc:
        for choice in self._model.select(doc.text, **self._settings):
            # Plain values, so that the document can be serialised.
            values = choice.translation, choice.probability, [*map(list, choice.ranking)]
            for start, end in choice.parts or [(choice.start, choice.end)]:
                for token in doc.char_span(start, end, alignment_mode="expand") or ():
                    for name, value in zip(_ATTRIBUTES, values, strict=True):
                        token._.set(name, value)
        return doc


@Language.factory("motjuste", default_config=_DEFAULTS)  # type: ignore[untyped-decorator]
def make_chooser(
    nlp: Language,
    name: str,
    model: str | None,
    method: str | None,
    min_probability: float,
    overrides: str | None,
    words: str,
) -> Chooser:
    return Chooser(
        nlp, model, method=method, min_probability=min_probability, overrides=overrides, words=words
    )
