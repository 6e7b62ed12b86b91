"""Syntactic tuples from dependency parses (Dagan and Itai 1994, section 2.2).

The relations are deep: a passive's subject is an object, a relative pronoun is its antecedent, a
copula joins its subject to its complement, a preposition joins its two content words, and a
conjunct does what the first conjunct does. Labels may be those of Universal Dependencies or of
spaCy's English pipelines, which are first rewritten in the manner of the former.
"""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from motjuste.core.arrays import Array
from motjuste.resources.corpus import Corpus, Reading

NONE = -1


class Relation(IntEnum):
    """Models store these numbers."""

    SUBJ = 0  # verb, its subject
    OBJ = 1
    IOBJ = 2
    PP = 3  # verb or adjective, and a noun that modifies it, mostly through a preposition
    CLAUSE = 4  # verb or adjective, and the verb of its complement clause
    PRED = 5  # verb, its predicative complement
    NOUN_PP = 6  # noun, and a noun or verb that modifies it through a preposition or possessive
    COMPOUND = 7
    ADJ = 8  # noun, its adjective
    COPULA = 9  # subject, its complement
    ADV = 10
    CONJ = 11


# A dictionary's frames and mappings call the relations by these names.
SLOT_OF = {
    Relation.SUBJ: "subj",
    Relation.OBJ: "obj",
    Relation.IOBJ: "iobj",
    Relation.PP: "pp",
    Relation.NOUN_PP: "pp",
    Relation.CLAUSE: "clause",
    Relation.PRED: "pred",
}


class Tuples(NamedTuple):
    """Each array has a value for each tuple. All but `relations` hold tokens."""

    relations: Array
    heads: Array
    dependents: Array
    prepositions: Array  # or NONE


class _Label(IntEnum):
    OTHER = 0
    NSUBJ = auto()
    PASSIVE_SUBJECT = auto()
    PASSIVE_AUXILIARY = auto()
    AGENT = auto()
    OBJ = auto()
    IOBJ = auto()
    OBL = auto()
    ARGUMENT = auto()
    NMOD = auto()
    POSSESSOR = auto()
    COMPOUND = auto()
    AMOD = auto()
    ADVMOD = auto()
    XCOMP = auto()
    CCOMP = auto()
    ACL = auto()
    RELCL = auto()
    CONJ = auto()
    CASE = auto()
    MARK = auto()
    COP = auto()
    PARTICLE = auto()
    PREP = auto()  # this and the rest are spaCy's English alone
    POBJ = auto()
    ATTR = auto()


_LABELS = {
    name: label
    for label, names in {
        _Label.NSUBJ: "nsubj",
        _Label.PASSIVE_SUBJECT: "nsubj:pass nsubjpass",
        _Label.PASSIVE_AUXILIARY: "aux:pass auxpass",
        _Label.AGENT: "obl:agent agent",
        _Label.OBJ: "obj dobj",
        _Label.IOBJ: "iobj dative",
        _Label.OBL: "obl npadvmod",
        _Label.ARGUMENT: "obl:arg",
        _Label.NMOD: "nmod",
        _Label.POSSESSOR: "nmod:poss poss",
        _Label.COMPOUND: "compound",
        _Label.AMOD: "amod",
        _Label.ADVMOD: "advmod",
        _Label.XCOMP: "xcomp oprd",
        _Label.CCOMP: "ccomp",
        _Label.ACL: "acl",
        _Label.RELCL: "acl:relcl relcl",
        _Label.CONJ: "conj",
        _Label.CASE: "case",
        _Label.MARK: "mark",
        _Label.COP: "cop",
        _Label.PARTICLE: "compound:prt prt",
        _Label.PREP: "prep",
        _Label.POBJ: "pobj pcomp",
        _Label.ATTR: "attr acomp",
    }.items()
    for name in names.split()
}
_CONTENT = ("NOUN", "PROPN", "PRON", "VERB", "ADJ", "ADV")
# spaCy's English marks only "that" as relative.
_ENGLISH_RELATIVES = ("that", "which", "who", "whom", "whose", "where", "when", "why")
_LONGEST_CHAIN = 8  # of conjuncts or prepositions; it also ends a cycle


def _label(reading: Reading) -> int:
    return _LABELS.get(reading.relation) or _LABELS.get(reading.relation.split(":")[0], 0)


def _is_relative(reading: Reading) -> bool:
    types = next((f for f in reading.features.split("|") if f.startswith("PronType=")), "")
    return "Rel" in types or "Int" in types or reading.lemma in _ENGLISH_RELATIVES


def extract_tuples(text: Corpus) -> Tuples:
    """The tuples of a parsed text, in the order of their heads."""
    return _Tree(text).tuples()


def particles(text: Corpus) -> tuple[Array, Array]:
    """The verbs that have a particle, as in *pick it up*, and those particles."""
    assert text.heads is not None
    tokens = np.flatnonzero(text.column(_label, np.int8) == _Label.PARTICLE)
    return tokens + text.heads[tokens], tokens


class _Tree:
    def __init__(self, text: Corpus) -> None:
        assert text.heads is not None
        self.text = text
        self.heads = np.arange(len(text.tokens)) + text.heads
        self.labels = np.where(text.heads == 0, 0, text.column(_label, np.int8))
        self.is_noun = self._tagged("NOUN", "PROPN", "PRON", "NUM")
        self.is_verb = self._tagged("VERB")
        self.prepositions = self._child(_Label.CASE)
        self._promote_prepositional_objects()
        self.is_complement = self._child(_Label.COP) != NONE
        self._promote_complements()

    def _tagged(self, *tags: str) -> Array:
        return self.text.column(lambda reading: reading.pos in tags, bool)

    def _with(self, *labels: _Label) -> Array:
        return np.flatnonzero(np.isin(self.labels, labels))

    def _child(self, *labels: _Label) -> Array:
        """Each token's last dependent with one of the labels, or NONE."""
        children, tokens = np.full(len(self.heads), NONE), self._with(*labels)
        children[self.heads[tokens]] = tokens
        return children

    def _promote_prepositional_objects(self) -> None:
        """sit → on → chair becomes sit → chair, with its preposition."""
        heads, labels = self.heads, self.labels
        objects = self._with(_Label.POBJ)
        above = self.prepositions[objects] = heads[objects]
        is_preposition = self._tagged("ADP")
        for _ in range(_LONGEST_CHAIN):  # "out of", "in and around"
            climbs = is_preposition[heads[above]] & np.isin(
                labels[above], (_Label.PREP, _Label.CONJ)
            )
            above = np.where(climbs, heads[above], above)
        is_agent = labels[above] == _Label.AGENT
        heads[objects], labels[above] = heads[above], _Label.OTHER
        labels[objects] = np.where(is_agent, _Label.AGENT, _Label.OBL)

    def _promote_complements(self) -> None:
        """man ← is → happy becomes man ← happy."""
        heads, labels = self.heads, self.labels
        complement_of = np.where(self._tagged("AUX"), self._child(_Label.ATTR), NONE)
        copulas = np.flatnonzero(complement_of != NONE)
        complements = complement_of[copulas]
        moved = np.flatnonzero(complement_of[heads] != NONE)
        heads[moved] = complement_of[heads[moved]]
        heads[complements], labels[complements] = heads[copulas], labels[copulas]
        labels[copulas] = _Label.OTHER
        labels[labels == _Label.ATTR] = _Label.XCOMP
        self.is_complement[complements] = True

    def tuples(self) -> Tuples:
        heads, labels = self.heads, self.labels
        stands_for = self._antecedents()
        conjuncts = self._with(_Label.CONJ)
        firsts = heads[conjuncts]
        for _ in range(_LONGEST_CHAIN):
            firsts = np.where(labels[firsts] == _Label.CONJ, heads[firsts], firsts)
        found = [(Relation.CONJ, heads[conjuncts], conjuncts), *self._gaps()]
        found += self._shared_subjects(conjuncts, firsts, stands_for)

        heads[conjuncts], labels[conjuncts] = heads[firsts], labels[firsts]
        stated = self.prepositions[conjuncts]
        self.prepositions[conjuncts] = np.where(stated == NONE, self.prepositions[firsts], stated)
        relations = self._relations()
        arcs = np.flatnonzero(relations != NONE)
        modifies = np.isin(relations[arcs], (Relation.PP, Relation.NOUN_PP))
        parts = [
            (
                relations[arcs],
                heads[arcs],
                stands_for[arcs],
                np.where(modifies, self.prepositions[arcs], NONE),
            ),
            *(np.broadcast_arrays(relation, h, d, NONE) for relation, h, d in found),
        ]
        relations, heads, dependents, prepositions = map(np.concatenate, zip(*parts, strict=True))

        copular = (relations == Relation.SUBJ) & self.is_complement[heads] & ~self.is_verb[heads]
        relations[copular] = Relation.COPULA
        heads[copular], dependents[copular] = dependents[copular], heads[copular]
        is_content = self._tagged(*_CONTENT)
        kept = np.flatnonzero(is_content[heads] & is_content[dependents] & (heads != dependents))
        kept = kept[np.lexsort((dependents[kept], heads[kept]))]
        return Tuples(relations[kept], heads[kept], dependents[kept], prepositions[kept])

    def _relations(self) -> Array:
        """What each token is to its head."""
        labels, under_noun = self.labels, self.is_noun[self.heads]
        bare = self.prepositions == NONE
        passive = self._child(_Label.PASSIVE_AUXILIARY)[self.heads] != NONE
        modifier = np.isin(labels, (_Label.OBL, _Label.ARGUMENT, _Label.NMOD, _Label.POSSESSOR))
        verbal = self.is_verb | self.is_complement
        rules = (
            ((labels == _Label.NSUBJ) & passive, Relation.OBJ),
            ((labels == _Label.NSUBJ) | (labels == _Label.AGENT), Relation.SUBJ),
            ((labels == _Label.OBJ) | (labels == _Label.PASSIVE_SUBJECT), Relation.OBJ),
            ((labels == _Label.IOBJ) | ((labels == _Label.ARGUMENT) & bare), Relation.IOBJ),
            (modifier & under_noun, Relation.NOUN_PP),
            (modifier, Relation.PP),
            ((labels == _Label.ACL) & (self._child(_Label.MARK) != NONE), Relation.NOUN_PP),
            ((labels == _Label.CCOMP) | ((labels == _Label.XCOMP) & verbal), Relation.CLAUSE),
            (labels == _Label.XCOMP, Relation.PRED),
            (labels == _Label.COMPOUND, Relation.COMPOUND),
            (labels == _Label.AMOD, Relation.ADJ),
            (labels == _Label.ADVMOD, Relation.ADV),
        )
        return np.select([test for test, _ in rules], [int(r) for _, r in rules], NONE)

    def _antecedents(self) -> Array:
        """Each token, or for a relative word the noun that its clause modifies."""
        heads, stands_for = self.heads, np.arange(len(self.heads))
        relatives = np.flatnonzero(self.text.column(_is_relative, bool))
        relatives = relatives[
            (self.labels[heads[relatives]] == _Label.RELCL) & (relatives < heads[relatives])
        ]
        self.has_relative = np.zeros(len(heads), bool)
        self.has_relative[heads[relatives]] = True
        pronouns = relatives[self.is_noun[relatives]]
        stands_for[pronouns] = heads[heads[pronouns]]
        return stands_for

    def _gaps(self) -> list[tuple[Relation, Array, Array]]:
        """The noun's role in *the decision we made*, *decisions made* and *people making*."""
        has_subject = self._child(_Label.NSUBJ) != NONE
        has_object = self._child(_Label.OBJ, _Label.PASSIVE_SUBJECT, _Label.CCOMP) != NONE
        clauses = self._with(_Label.RELCL)
        bare = clauses[(self.is_verb & ~self.has_relative & has_subject & ~has_object)[clauses]]
        verbs = self._with(_Label.ACL)
        verbs = verbs[(self.is_verb & ~has_subject & (self._child(_Label.MARK) == NONE))[verbs]]
        is_past = self.text.column(lambda r: "Tense=Past" in r.features, bool)[verbs]
        is_infinitive = self.text.column(lambda r: "VerbForm=Inf" in r.features, bool)[verbs]
        objects, subjects = np.append(bare, verbs[is_past]), verbs[~is_past & ~is_infinitive]
        return [
            (Relation.OBJ, objects, self.heads[objects]),
            (Relation.SUBJ, subjects, self.heads[subjects]),
            (Relation.NOUN_PP, self.heads[verbs[is_infinitive]], verbs[is_infinitive]),
        ]

    def _shared_subjects(
        self, conjuncts: Array, firsts: Array, stands_for: Array
    ) -> list[tuple[Relation, Array, Array]]:
        """Give the second verb its subject in *she reads and writes* and *she wants to write*."""
        subjects = self._child(_Label.NSUBJ, _Label.PASSIVE_SUBJECT)
        controlled = self._with(_Label.XCOMP)
        controlled = controlled[self._child(_Label.OBJ)[self.heads[controlled]] == NONE]
        verbs = np.append(conjuncts, controlled)
        shared = subjects[np.append(firsts, self.heads[controlled])]
        takes = (
            (self.is_verb | self.is_complement)[verbs]
            & (subjects[verbs] == NONE)
            & (shared != NONE)
        )
        verbs, shared = verbs[takes], shared[takes]
        is_past = self.text.column(lambda r: "Tense=Past" in r.features, bool)[verbs]
        passive = self._child(_Label.PASSIVE_AUXILIARY)[verbs] != NONE
        passive |= is_past & (self.labels[shared] == _Label.PASSIVE_SUBJECT)
        return [
            (Relation.OBJ, verbs[passive], stands_for[shared[passive]]),
            (Relation.SUBJ, verbs[~passive], stands_for[shared[~passive]]),
        ]
