"""The paper's general classes of relations, and how source relations map to them (section 2.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from motjuste.methods.passage import Passage
from motjuste.methods.words import Word
from motjuste.statistics.syntax import NONE, Relation

# Models store the order of these.
CLASSES = ("subj-verb", "verb-comp", "noun-nobj", "noun-adj", "head-adv", "conjuncts")
CLASS_OF = {
    Relation.SUBJ: "subj-verb",
    Relation.OBJ: "verb-comp",
    Relation.IOBJ: "verb-comp",
    Relation.PP: "verb-comp",
    Relation.CLAUSE: "verb-comp",
    Relation.PRED: "verb-comp",
    Relation.NOUN_PP: "noun-nobj",
    Relation.COMPOUND: "noun-nobj",
    Relation.ADJ: "noun-adj",
    Relation.COPULA: "noun-adj",
    Relation.ADV: "head-adv",
    Relation.CONJ: "conjuncts",
}
NAMES = {
    Relation.SUBJ: "verb-subj",
    Relation.OBJ: "verb-obj",
    Relation.IOBJ: "verb-iobj",
    Relation.PP: "verb-pp",
    Relation.CLAUSE: "verb-clause",
    Relation.PRED: "verb-pred",
    Relation.NOUN_PP: "noun-pp",
    Relation.COMPOUND: "noun-noun",
    Relation.ADJ: "noun-adj",
    Relation.COPULA: "subj-complement",
    Relation.ADV: "head-adv",
    Relation.CONJ: "conjuncts",
}
# A word's own object or modifier says more about it than a looser relation does (section 6.3.1).
_CLOSE = (Relation.OBJ, Relation.NOUN_PP, Relation.COMPOUND, Relation.ADJ, Relation.COPULA)
WEIGHTS = {relation: 1 if relation in _CLOSE else 0.25 for relation in Relation}
BACKED_OFF = 0.25  # a further factor for counts that stand in for the tuple's own
_VERB_SLOTS = {"subj": Relation.SUBJ, "obj": Relation.OBJ, "iobj": Relation.IOBJ, "pp": Relation.PP}
_SLOT_NAMES = {relation: slot for slot, relation in _VERB_SLOTS.items()}


class SourceTuple(NamedTuple):
    relation: Relation | None  # None for words that are merely near each other
    head: int  # a word's number
    dependent: int
    preposition: str = ""


def target_relations(relation: Relation, head: Word) -> list[Relation]:
    """The relation as each candidate of the head would have it: *gefallen* swaps with *like*."""
    slot = _SLOT_NAMES.get(relation)
    if slot is None or not any(entry.mapping for entry in head.entries):
        return [relation] * len(head.candidates)
    mapped = (next((e for e in head.entries_of(c) if e.mapping), None) for c in head.candidates)
    return [_VERB_SLOTS[entry.target_slot(slot)] if entry else relation for entry in mapped]


def parsed_tuples(passage: Passage, owners: list[int]) -> Iterator[SourceTuple]:
    """The syntactic tuples between two different words that have candidates."""
    assert passage.tuples is not None
    columns = (column.tolist() for column in passage.tuples)
    for relation, head, dependent, marker in zip(*columns, strict=True):
        if NONE != owners[head] != owners[dependent] != NONE:
            preposition = "" if marker == NONE else passage.text.reading(marker).lemma
            yield SourceTuple(Relation(relation), owners[head], owners[dependent], preposition)
