"""The public model."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Any

from motjuste.api.arguments import check, strings, wrong_type
from motjuste.api.in_memory import Rules, Translate, known_words, read_rules, translating
from motjuste.api.records import given_records
from motjuste.api.streams import StreamMethods
from motjuste.core.choice import Choice
from motjuste.core.errors import UsageError, WrongTypeError
from motjuste.core.limits import MOST_CANDIDATES
from motjuste.core.record import Record
from motjuste.formats.documents.jsonl import parse_record
from motjuste.formats.exports.html_page import format_fragment
from motjuste.formats.files.access import StrPath
from motjuste.model.contents import Contents
from motjuste.resources.articles import Article
from motjuste.selection.batches import Batch, record_batches
from motjuste.selection.named_word import choose_named
from motjuste.selection.selector import Selector, select_terms

if TYPE_CHECKING:
    from motjuste.lookup import LookUp
    from motjuste.translation.translator import Translator

log = logging.getLogger(__name__)

_BATCH = 1_000


class _Glosses(list[Choice]):
    """A list like any other, which a notebook shows as glossed text."""

    text, languages = "", ("", "")

    def _repr_html_(self) -> str:
        return format_fragment(self.text, self, self.languages)


class Model(StreamMethods):
    """A trained model. Get one from `load` or `train`; the constructor is not public."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._translator: tuple[object, Translator] | None = None  # the last one used

    @property
    def source_language(self) -> str:
        return self._contents.source.code

    @property
    def target_language(self) -> str:
        return self._contents.target.code

    @property
    def methods(self) -> tuple[str, ...]:
        """The methods that the model has. The last is its default."""
        return self._contents.methods

    def select(
        self,
        text: str,
        *,
        method: str | None = None,
        min_probability: float = 0,
        explain: bool = False,
        options: Mapping[str, object] | None = None,
        sense_models: Sequence["Model"] = (),
        overrides: StrPath | Rules | None = None,
        words: str = "ambiguous",
        skip_common: int = 0,
        known: StrPath | Iterable[str] = (),
        translation: str | None = None,
        translator: Translate | None = None,
    ) -> list[Choice]:
        """A choice for the "ambiguous", "content" or "all" `words` of `text`, in order.

        Offsets count from its start. A `translation` of it, or a `translator`, settles senses.
        """
        check(text=text, translation=translation)
        selector = self._selector(
            method=method, options=options, min_probability=min_probability, explain=explain,
            sense_models=sense_models, overrides=overrides, words=words, skip_common=skip_common,
            known=known, translate=translating(translator),
        )  # fmt: skip
        if translation:
            selector.check_translatable()
        glosses = _Glosses(selector.select(Batch([Record(text, translation=translation)]))[0])
        glosses.text, glosses.languages = text, self._contents.languages
        return glosses

    def select_records(
        self,
        records: Iterable[Mapping[str, Any]] | StrPath,
        *,
        method: str | None = None,
        min_probability: float = 0,
        explain: bool = False,
        options: Mapping[str, object] | None = None,
        sense_models: Sequence["Model"] = (),
        overrides: StrPath | Rules | None = None,
        words: str = "ambiguous",
        skip_common: int = 0,
        known: StrPath | Iterable[str] = (),
        translator: Translate | None = None,
        side: str | None = None,
    ) -> Iterator[dict[str, Any]]:
        """Each record with its words' choices, as `motjuste select --from jsonl` prints it.

        `records` may also be the path of a PO or MO file, and `side` is then `select --side`.
        """
        given = given_records(records, self.source_language, side)
        selector = self._selector(
            method=method, options=options, min_probability=min_probability, explain=explain,
            sense_models=sense_models, overrides=overrides, words=words, skip_common=skip_common,
            known=known, translate=translating(translator),
        )  # fmt: skip
        parsed = (parse_record(fields, f"record {n}") for n, fields in enumerate(given, 1))
        batches = record_batches(iter(lambda: list(islice(parsed, _BATCH)), []))
        chosen = selector.select_all(batches)
        return (row for choices in chosen for row in choices.as_json(explain=explain))

    def choose(
        self,
        text: str,
        word: str,
        candidates: Iterable[str] | None = None,
        *,
        explain: bool = False,
        overrides: StrPath | Rules | None = None,
    ) -> Choice:
        """The choice for the first `word` in `text`, which may be any form of it, or an expression.

        `candidates` take the place of the model's own.
        """
        check(text=text, word=word)
        given = None if candidates is None else [*map(str, strings(candidates, "candidates"))]
        if given is not None and not 0 < len(given) <= MOST_CANDIDATES:
            raise UsageError(f"give from 1 to {MOST_CANDIDATES:,} candidates, or leave them out")
        if given and not all(map(str.strip, given)):
            raise UsageError("one of the candidates is empty; leave it out")
        selector = self._selector(explain=explain, overrides=overrides, words="all")
        return choose_named(selector, text, word, given)

    def lookup(self, word: str) -> list[tuple[str, float]]:
        """The translations of a word or expression out of context, with their probabilities."""
        check(word=word)
        headword = self._look_up.headword(word)
        if headword != word.lower():
            log.info("Looked up “%s” as “%s”", word, headword)
        return self._look_up.translations(headword)

    def define(self, word: str) -> list[Article]:
        """The dictionaries' whole entries for every headword of which `word` may be a form."""
        check(word=word)
        return self._look_up.articles(word)

    @cached_property
    def _look_up(self) -> "LookUp":
        from motjuste.lookup import LookUp

        return LookUp(self._contents)

    def _selector(
        self,
        sense_models: Iterable["Model"] = (),
        overrides: StrPath | Rules | None = None,
        known: StrPath | Iterable[str] = (),
        **settings: Any,
    ) -> Selector:
        check(sense_models=sense_models, **settings)
        others = list(sense_models)
        if not all(isinstance(model, Model) for model in others):
            raise WrongTypeError("sense_models must be a list of models, from load or train")
        return Selector(
            self._contents,
            sense_models=[model._contents for model in others],
            overrides=read_rules(self._contents, overrides),
            known=known_words(known, self.source_language),
            **settings,
        )

    def select_terms(
        self,
        terms: Sequence[str],
        *,
        method: str = "termlist",
        explain: bool = False,
        overrides: StrPath | Rules | None = None,
    ) -> list[Choice]:
        """A choice for each of some terms that belong together, such as a search query.

        The method is `termlist` or `clusters`. Offsets count in `", ".join(terms)`.
        """
        check(method=method)
        listed, rules = strings(terms, "terms"), read_rules(self._contents, overrides)
        return select_terms(self._contents, listed, method, explain=explain, overrides=rules)[0]

    def translate(
        self, text: str, *, senses: bool = True, options: Mapping[str, object] | None = None
    ) -> str:
        """A word-based translation, line for line. The model needs parallel text."""
        from motjuste.translation.translator import Translator  # loads Numba

        check(text=text, options=options)
        key = senses, repr(options)
        if self._translator is None or self._translator[0] != key:
            self._translator = key, Translator(self._contents, senses=senses, options=options)
        lines = [line.removesuffix("\r") for line in text.split("\n")]
        return "\n".join(found[0].text for found in self._translator[1].translate(lines))

    def save(self, path: StrPath, *, force: bool = False) -> None:
        """Write the model as a folder, atomically. Only with `force` is another model replaced."""
        if not isinstance(path, str | PathLike):
            raise wrong_type("path", path, "a path")
        self._contents.save(path, force=force)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._contents,)

    def __repr__(self) -> str:
        return f"<Model {self.source_language}-{self.target_language}: {', '.join(self.methods)}>"
