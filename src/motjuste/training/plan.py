"""What a training is asked to do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from motjuste.formats.files.access import StrPath
from motjuste.training import inputs


@dataclass(frozen=True)
class SidePlan:
    language: str
    texts: Sequence[StrPath]
    analyser: str | None
    tagger: str | None


@dataclass(frozen=True)
class Plan:
    source: SidePlan
    target: SidePlan
    parallel: Sequence[Sequence[StrPath]]
    dictionaries: Sequence[StrPath]
    invert_dictionary: bool
    methods: Sequence[str]  # none: all that the inputs allow
    options: Mapping[str, object]
    links: Sequence[StrPath]
    intake: inputs.Intake
    examples: bool
    max_length: int
    min_count: int
    seed: int
    threads: int | None
    memory: str | int | None
    scheduler: str | None
    checkpoints: StrPath | None
