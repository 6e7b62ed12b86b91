"""JMdict's labels, which EDICT abbreviates and FreeDict's Japanese dictionaries spell out."""

import re
from functools import lru_cache

UNCOMMON = 0.25  # the weight of a word that is not marked as common
USUALLY_KANA = "word usually written using kana alone"
COMMON = re.compile(r"\[(?:ichi1|news1|spec[12]|gai1)\]")
# FreeDict writes the translation straight after such a label, with no space between.
USAGE = re.compile(
    rf"{USUALLY_KANA}|abbreviation|archaism|colloquialism|derogatory|yojijukugo|proverb|sensitive"
    r"|(?:manga )?slang|rare|(?:children's|familiar|(?:fe)?male term or) language"
    r"|(?:honorific or respectful|humble|polite) \(\w+\) language|idiomatic expression"
    r"|(?:jocular, humorous|obscure|obsolete|poetical) term|onomatopoeic or mimetic word"
    r"|vulgar expression or word"
)
# A loanword's origin runs into its translation too, and only a change of script shows where.
ORIGIN = re.compile(r"(?<![^}\s])[A-Za-z][A-Za-z' -]+(?=[Ѐ-ӿ])")
_KANA = re.compile(r"[ぁ-ヿ〜～]+")
# Each has an abbreviation, the start of a description, and the tags that it stands for.
# Taggers take a word that only goes before "no" for a noun, though it translates as an adjective.
_PARTS_OF_SPEECH = (
    ("pn", "pronoun", "PRON"),
    ("adj-pn", "pre-noun adjectival", "DET"),
    ("adj-no", "nouns which may take", "ADJ NOUN"),
    ("n-adv|n-t", r"adverbial noun|noun \(temporal", "NOUN ADV"),
    ("vs|vi|vt|exp|suf|pref|ctr|unc|cop(?:-da)?",
     "noun or participle|(?:in)?transitive verb|expressions|suffix|prefix|counter|copula", ""),
    (r"adj(?:-\w+)?", r"noun or verb acting|(?:\S+ ){0,2}adjectiv(?:e|al)", "ADJ"),
    (r"n(?:-\w+)?", "(?:proper )?noun", "NOUN"),
    ("adv(?:-to)?", "adverb", "ADV"),
    (r"aux[\w-]*", "auxiliary", "AUX"),
    (r"v[1-5knrz][\w-]*|vs-\w|v-unspec", r"(?:(?:\w+dan|[sSK]uru|su|irregular \w+) )?verb", "VERB"),
    ("int", "interjection", "INTJ"),
    ("conj", "conjunction", "CCONJ"),
    ("prt", "particle", "ADP"),
    ("num", "numeric", "NUM"),
)  # fmt: skip


@lru_cache(maxsize=1 << 12)
def abbreviated_pos(note: str) -> tuple[str, ...] | None:
    """The tags for a note such as `adj-no,n`; None if it names no part of speech."""
    found = [
        next((tags for short, _, tags in _PARTS_OF_SPEECH if re.fullmatch(short, label)), None)
        for label in note.split(",")
    ]
    known = [tags for tags in found if tags is not None]
    return tuple(dict.fromkeys(" ".join(known).split())) if known else None


@lru_cache(maxsize=1 << 12)
def spelt_out_pos(note: str) -> tuple[str, ...] | None:
    """Give the tags for a spelt-out note such as `adverb (fukushi)`."""
    for _, description, tags in _PARTS_OF_SPEECH:
        if re.match(rf"(?:{description})\b", note):
            return tuple(tags.split())
    return None


def usual_spellings(forms: list[str]) -> list[str]:
    """Drop the readings that follow a word's spellings, since many words share a reading."""
    if not forms or _KANA.fullmatch(forms[0]):
        return forms
    return [form for form in forms if not _KANA.fullmatch(form)]
