"""Dictionaries' names for parts of speech, as Universal Dependencies tags."""

import unicodedata

_NAMES = {
    "NOUN": "n nn noun nom nm nf subst substantive",
    "PROPN": "np pn propn name propernoun",
    "VERB": "v vb vt vi verb verbe vblex",
    "AUX": "aux auxiliary vaux vbser vbhaver vbmod",
    "ADJ": "a adj adjective adjectif",
    "ADV": "adv adverb adverbe",
    "ADP": "adp pr prep preposition postposition",
    "PRON": "prn pron pronoun",
    "DET": "det determiner art article",
    "CCONJ": "cconj conj conjunction cnjcoo",
    "SCONJ": "sconj cnjsub",
    "NUM": "num numeral number",
    "PART": "part particle",
    "INTJ": "ij int intj interj interjection",
}
_APERTIUM = {
    **dict.fromkeys(("sent", "cm", "lpar", "rpar", "lquot", "rquot", "apos", "guio"), "PUNCT"),
    **dict.fromkeys(("v", "vbsint", "vblex"), "VERB"),
    "vbdo": "AUX", "preadv": "ADV", "cnjadv": "SCONJ", "rel": "PRON", "predet": "DET",
    "post": "ADP", "gen": "PART", "vpart": "PART", "abbr": "NOUN",
}  # fmt: skip
_TAGS = {name: tag for tag, names in _NAMES.items() for name in names.split()}


def universal_pos(label: str) -> str:
    """The tag for a label such as `n.` or `Verb`; empty for an unknown one."""
    return _TAGS.get("".join(filter(str.isalpha, unicodedata.normalize("NFKC", label).lower())), "")


def apertium_pos(tag: str) -> str:
    """The same for the first tag of a lexical unit, where X stands for any unknown one."""
    return _APERTIUM.get(tag) or universal_pos(tag) or "X"
