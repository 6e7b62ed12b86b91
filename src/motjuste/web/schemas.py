"""The shapes of requests and answers, from which the OpenAPI description is made."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

TextFormat = Literal["jsonl", "conllu", "html", "lucene", "hints", "anki"]
DocumentFormat = Literal[TextFormat, "epub", "words"]
WordSet = Literal["ambiguous", "content", "all"]
ModelFormat = Literal["tsv", "xlsx", "tbx", "json", "lrx"]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Text(_Request):
    text: str
    method: str | None = Field(None, description="Default: the best that the model has.")
    min_probability: float = Field(0, ge=0, le=1, description="Abstain when less sure than this.")
    words: WordSet | None = Field(
        None, description="Which words get a choice. Default: as `motjuste select` for the format."
    )


class Selection(Text):
    explain: bool = False


class Export(_Request):
    min_probability: float = Field(0, ge=0, le=1)
    words: WordSet | None = None
    skip_common: int = 0
    notes: bool = Field(False, description="Whether an EPUB gets pop-up notes.")


class Evidence(BaseModel, extra="allow"):
    reason: str
    spans: list[tuple[int, int]]


class Word(BaseModel):
    start: int = Field(description="In code points of the record's text.")
    end: int
    parts: list[tuple[int, int]] = Field([], description="Each run of an expression with gaps.")
    lemma: str
    pos: str | None = None
    candidates: list[str]
    choice: str | None
    probability: float | None
    ranking: list[tuple[str, float | None]]
    senses: list[str] = []
    proposals: list[str] = Field(
        [], description="The candidates that only the encoder or a similar spelling suggests."
    )
    evidence: list[Evidence] = []


class Record(BaseModel):
    document: str
    text: str
    words: list[Word]


class WordOnPage(Word):
    headword: str = Field(description="The lemma as people spell it, with its own capitals.")
    gloss: str | None = Field(description="The choice, unless it is too weak a proposal to show.")
    rank: int = Field(description="In everyday language, from 1 for the commonest word.")
    is_content: bool
    is_known: bool
    is_corrected: bool
    is_doubtful: bool = Field(description="Its gloss is among the least sure.")
    needs_no_gloss: bool = Field(description="It is a name, a number or a code.")


class Sentence(BaseModel):
    document: str
    text: str
    translation: str | None = None
    words: list[WordOnPage]
    block: int = Field(description="The number of its paragraph or heading.")
    starts_line: bool
    heading: int = Field(description="Its block's level as a heading, or 0.")


class Page(BaseModel):
    sentences: list[Sentence]
    context: list[dict[str, str]] = Field(description="The sentences just before the page.")
    is_last: bool


class Outline(BaseModel):
    pages: int
    headings: list[dict[str, Any]] = Field(description="Each has its page, block, level and text.")
    notes: list[str] = Field(description="What was guessed or left out in reading the file.")


class Opened(BaseModel):
    key: str
    title: str = Field(description="As the file states it, or empty.")
    is_epub: bool = Field(description="Only then can it be exported as one.")


class Translated(BaseModel):
    key: str = Field(description="That of the document together with its translation.")
    sentences: int
    translated: int = Field(description="So many of them have a translation.")


class HardWord(BaseModel):
    lemma: str
    count: int
    gloss: str | None = Field(description="At its first place in the chapter.")


class HardWords(BaseModel):
    title: str
    pages: tuple[int, int] = Field(description="The first and the last that were counted.")
    words: list[HardWord]
    more: int = Field(description="So many others are no more frequent, and are left out.")


class About(BaseModel):
    source_language: str
    target_language: str
    methods: list[str]
    stop_words: list[str]
    has_examples: bool
    overrides_file: str
    known_file: str
    has_ranks: bool = Field(description="Whether it is known which words are common.")
    notes: list[str] = Field(description="The warnings from opening the model and its files.")


class Decoded(BaseModel):
    text: str


class Problem(BaseModel):
    detail: str
