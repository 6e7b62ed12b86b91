"""What each column of a table holds: as the user says, as a header says, or by its place."""

import logging
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from motjuste.core.errors import InputError, UsageError
from motjuste.core.language import language_of_name, named_language
from motjuste.core.vocabulary import fold
from motjuste.formats.workbook import Row

log = logging.getLogger(__name__)

SOURCE, TARGET = SIDES = "source", "target"
# Without accents. A heading may also be one of these with a word such as "term" or "language".
_HEADINGS = {
    SOURCE: "source,src,word,term,lemma,headword,original,msgid,mot,terme,lemme,vedette,wort,"
    "begriff,quelle,stichwort,ausgangssprache,quellsprache,ausgangstext,palabra,termino,origen,"
    "fuente,palavra,termo,origem,parola,termine,sorgente,woord,bron,paraula,słowo,слово,термин,"
    "оригинал,источник,原文,原語,単語,用語,見出し語,源语言,词,술어,원문",
    TARGET: "target,tgt,trg,translation,translations,gloss,meaning,equivalent,msgstr,cible,"
    "traduction,traductions,ubersetzung,ziel,zielsprache,zieltext,traduccion,destino,meta,"
    "traducao,traduzione,destinazione,vertaling,doel,traduccio,tłumaczenie,перевод,訳,訳語,訳文,"
    "翻訳,译文,目标语言,翻译,번역",
    "pos": "pos,upos,part of speech,word class,category,categorie,categorie grammaticale,nature,"
    "wortart,categoria,woordsoort,часть речи,品詞,词性",
    "sense": "sense,sense label,sens,acception,acepcion,sentido,senso",
    "weight": "weight,probability,count,frequency,score,poids,probabilite,frequence,gewicht,"
    "haufigkeit,wahrscheinlichkeit,peso,probabilidad,frecuencia,вес,частота,重み,頻度",
    "frame": "frame",
    "mapping": "mapping",
    "near": "near,context,pres de,contexte,kontext,cerca de,contexto",
}
_FILLER = re.compile(r"\b(?:terms?|terme|words?|mot|text|texte|segment|sentence|language|langue)\b")


def _key(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", fold(heading))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.sub(r"[\W_]", " ", bare).split())


_FIELDS = {_key(word): field for field, words in _HEADINGS.items() for word in words.split(",")}


@dataclass(frozen=True)
class Layout:
    """Of one kind of table."""

    fields: Sequence[str]  # in their order where nothing names them
    languages: tuple[str, str]
    given: str | None = None  # the value of --columns

    def header(self, cells: Sequence[str]) -> list[str] | None:
        """The field of each column, if this row names them."""
        if any(len(cell) > 60 for cell in cells):
            return None
        words = [self._field(cell) for cell in cells]
        languages = dict(zip(self.languages, SIDES, strict=True))
        found = [named_language(cell, self.languages) if cell else None for cell in cells]
        # Beside a language, "term" and "translation" both mean the other side.
        columns = [languages.get(code or "", "") for code in found]
        if len(named := set(columns) - {""}) == 1:
            (other,) = set(SIDES) - named
            words = [other if word in SIDES else word for word in words]
        columns = [
            own or word * (word not in columns) for own, word in zip(columns, words, strict=True)
        ]
        if SOURCE in columns and TARGET in columns:
            return columns
        is_in_order = all(own in ("", side) for own, side in zip(columns, SIDES, strict=False))
        if is_in_order and len(columns) > 2 and {"pos", "sense", "weight"} & set(columns[2:]):
            return [*SIDES, *(column * (column not in SIDES) for column in columns[2:])]
        return None

    def _field(self, heading: str) -> str:
        key = _key(heading)
        for own in (
            key,
            _key(re.sub(r"\(.*\)", "", heading)),
            " ".join(_FILLER.sub("", key).split()),
        ):
            if _FIELDS.get(own) in self.fields:
                return _FIELDS[own]
        return ""

    def named(self) -> list[str] | None:
        """The columns as --columns gives them: by name, or as the numbers of the first fields."""
        if self.given is None:
            return None
        parts = [part.strip().lower() for part in self.given.split(",")]
        if all(re.fullmatch("[1-9][0-9]{0,3}", part) for part in parts):
            places = dict(zip(map(int, parts), self.fields, strict=False))
            parts = [places.get(number, "-") for number in range(1, max(places) + 1)]
        used = [part for part in parts if part not in ("-", "")]
        if not set(SIDES) <= set(used) <= set(_HEADINGS) or len(set(used)) < len(used):
            raise UsageError(
                f"cannot use the columns {self.given!r}; name each in order, like -,target,source, "
                "with - for one to leave out; or give the numbers of source and target, like 3,2"
            )
        return [part * (part in self.fields) for part in parts]

    def arrange(self, rows: Sequence[Row], name: str) -> tuple[list[str] | None, Sequence[Row]]:
        """The columns, unless nothing names them, and the rows below any title and header."""
        wide = [n for n, (_, cells) in enumerate(rows[:_TOP]) if sum(map(bool, cells)) > 1]
        first, given = wide[0] if wide else 0, self.named()
        for n in wide[:_HEADER_TRIES]:
            columns = self.header(rows[n][1])
            # Below the first row, "terme, translation" is an entry, unless it widens the table.
            named = {
                named_language(cell, self.languages) for cell in rows[n][1] if columns and cell
            }
            is_sure = named >= set(self.languages) or _width(rows[n]) > _width(rows[first])
            if columns and (n == first or is_sure):
                return given or _distinct(columns, rows[n][1], name), rows[n + 1 :]
        if wide and not given:
            self._refuse_other_languages(rows[first], name)
        if first:
            log.warning("%s: what stands above line %d is taken for a title", name, rows[first][0])
        return given, rows[first:]

    def _refuse_other_languages(self, row: Row, name: str) -> None:
        codes = {language_of_name(cell) if cell.istitle() else None for cell in row[1] if cell}
        if None not in codes and len(codes) > 1 and len(codes & set(self.languages)) == 1:
            raise InputError(
                f"{name}, line {row[0]}: its header names other languages than "
                f"{' and '.join(self.languages)}; check -s and -t, or use --columns"
            )


_TOP, _HEADER_TRIES = 30, 5  # rows


def _width(row: Row) -> int:
    return sum(map(bool, row[1]))


def _distinct(columns: list[str], cells: Sequence[str], name: str) -> list[str]:
    for number, (cell, column) in enumerate(zip(cells, columns, strict=True)):
        if cell and (not column or column in columns[:number]):
            log.warning("%s: the column %r is not used; --columns can name it", name, cell)
            columns[number] = ""
    return columns


def without_comments(rows: Sequence[Row]) -> list[Row]:
    def is_comment(cells: Sequence[str]) -> bool:
        return cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))

    return [row for row in rows if not is_comment(row[1])]


def by_field(
    rows: Sequence[Row], columns: Sequence[str], name: str, *, are_all: bool
) -> Iterator[tuple[int, Mapping[str, str]]]:
    """`are_all` says that no cell may lie beyond the columns."""
    for number, cells in rows:
        if are_all and any(cells[len(columns) :]):
            raise InputError(
                f"{name}, line {number}: more cells than columns; "
                "name those to use with --columns, or quote a cell that holds the separator"
            )
        yield number, dict(zip(columns, cells, strict=False))
