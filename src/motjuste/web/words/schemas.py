"""The shapes of the requests and answers about one word."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from motjuste.web.schemas import Word

_Word = Annotated[str, Field(min_length=1, max_length=500)]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Place(_Request):
    sentences: list[str] = Field(
        min_length=1, description="The word's sentence, after any earlier ones."
    )
    start: int
    end: int = Field(description="Any run of an expression with gaps finds the whole of it.")
    translation: str | None = Field(None, description="That of the word's sentence.")


class Rule(_Request):
    word: _Word
    translation: _Word
    near: str = Field(
        "",
        max_length=10_000,
        description="A word that must be in the same sentence, or the one sentence in which the "
        "rule holds, with the word between ⟦ and ⟧.",
    )


class Trial(_Request):
    rule: Rule
    replaced: Rule | None = Field(None, description="A rule that it would take the place of.")
    fallback: Rule | None = Field(
        None, description="A rule that would be added too, if `rule` did not hold at `here`."
    )
    here: tuple[int, int, int] = Field(
        (0, 0, 0), description="The page, sentence and start of a word that is not counted."
    )


class Reach(BaseModel):
    changed: int = Field(description="The other places whose translation it would change.")
    holds_here: bool = Field(description="Whether no other rule would beat it at `here`.")


class KnownWord(_Request):
    word: _Word


class StoredRule(Rule):
    line: int


class RemovedRule(Rule):
    line: int = Field(0, description="It tells the rule from others that say the same.")


class Change(_Request):
    remove: list[RemovedRule] = []
    add: list[Rule] = Field([], description="Each takes the place of any rule for the same case.")
    know: list[_Word] = Field([], description="Words to add to the known words.")
    forget: list[_Word] = Field([], description="Words to remove from them.")


class Changed(_Request):
    undo: str = Field(description="The key that undoes the change.")


class Corrections(BaseModel):
    rules: list[StoredRule]
    known: list[str]
    faults: list[str] = Field(description="Why some lines of the two files are passed over.")
    lexicon_formats: list[str] = Field(description="Those in which `/api/lexicon` can answer.")


class Sense(BaseModel):
    definition: str
    labels: list[str]
    examples: list[str]
    glosses: list[str]
    gloss: str | None = Field(description="The one that a reader gets by picking the sense.")


class Brief(BaseModel):
    lemma: str
    translations: list[tuple[str, float]] = []


class Entry(Brief):
    headword: str = Field(description="The lemma as the dictionary spells it.")
    pos: str
    gender: str
    pronunciation: str
    senses: list[Sense] = Field(description="There are none if no dictionary describes the word.")


class Piece(BaseModel):
    text: str
    kind: Literal["prose", "clue", "choice", "target", "quotation"] = Field(
        description="A clue is a word of the sentence. The last three are in the target language."
    )


class Explanation(BaseModel):
    word: Word
    gloss: str | None = Field(description="The choice, unless it is too weak to show.")
    is_doubtful: bool
    entry: Entry = Field(description="That of the word as it is read here.")
    other_entries: list[Entry] = Field(description="Those of the form's other readings.")
    methods: dict[str, Word] = Field(description="What each method says, without overrides.")
    near: list[dict[str, Any]] = Field(description="The sentence's other words, nearest first.")
    usual: str | None = Field(description="The word's likeliest translation out of context.")
    why: list[Piece] = Field(description="The reasons as plain sentences, when these are joined.")


class WordPage(BaseModel):
    lemma: str
    headword: str = Field(description="The lemma as people spell it, with its own capitals.")
    translations: list[tuple[str, float]]
    are_guesses: bool = Field(description="No dictionary or text vouches for the translations.")
    is_target: bool = Field(description="The word is the target language's; see `sources`.")
    entries: list[Entry]
    other_lemmas: list[Brief] = Field(description="The other words of which it may be a form.")
    parts: list[Brief] = Field(description="The words of a phrase that is not listed as a whole.")
    corrections: list[StoredRule]
    sections: list[dict[str, Any]] = Field(description="As `motjuste inspect --json` gives them.")
    expressions: list[str] = Field(description="Those that hold the word.")
    sources: list[str] = Field(description="What it translates, if it is a target word.")
    spellings: list[str] = Field(description="Other words that may have been meant.")
