"""The training conditions, each trained once into the work folder."""

import json
import os
import shutil
from pathlib import Path

from common import MOTJUSTE, Cost, corpus, timed

EDICT = "/usr/share/edict/edict"  # Debian's edict
DICTD = Path(os.environ.get("DICTD", "/usr/share/dictd"))  # Debian's dict-freedict-* packages
FREEDICT = DICTD / "freedict-deu-eng.index"
_FREEDICT_CODES = {"de": "deu", "en": "eng", "es": "spa", "fi": "fin", "fr": "fra", "pl": "pol"}


def inputs(data: Path, condition: str) -> list[object]:
    """The arguments of `motjuste train`."""

    def parallel(source: str, target: str, *names: str) -> list[object]:
        files = (("--parallel", corpus(data, n, source), corpus(data, n, target)) for n in names)
        return ["-s", source, "-t", target, *(part for triple in files for part in triple)]

    def texts(side: str, language: str, *names: str) -> list[object]:
        return [part for n in names for part in (f"--{side}-text", corpus(data, n, language))]

    if condition.endswith("-dictionary"):
        source, target, _ = condition.split("-")
        index = DICTD / f"freedict-{_FREEDICT_CODES[source]}-{_FREEDICT_CODES[target]}.index"
        return ["-s", source, "-t", target, "--dictionary", index]
    french = ["-s", "fr", "-t", "en", "--dictionary", data / "dictionaries" / "fr-en.tsv"]
    # No benchmark asks some conditions for another method.
    few = ["--method=frequency", "--method=combined"]
    return {
        "fr-en-parallel": parallel("fr", "en", "hansard-a", "hansard-b"),
        # The pool is fitted with this one, on text that is unlike its own.
        "fr-en-half": [
            *parallel("fr", "en", "hansard-a"),
            "--method=combined",
            "--min-count=2",
            *(f"-Ocombined.{table}=off" for table in ("target", "profiles", "vectors")),
            "-Otranslation.build=off",
        ],
        "en-fr-parallel": [
            *parallel("en", "fr", "europarl-nouns", "hansard-a", "hansard-b", "tatoeba-fr"),
            *few,
            "--method=prior",
            *("-O", "translation.build=off"),
        ],
        "fr-en-monolingual": [
            *french,
            *texts("source", "fr", "hansard-a"),
            *texts("target", "en", "hansard-b"),
        ],
        "en-ja-monolingual": [
            *("-s", "en", "-t", "ja", "--dictionary", EDICT, "--invert-dictionary"),
            *texts("source", "en", "kyoto-a"),
            *texts("target", "ja", "kyoto-b"),
        ],
        "de-en-monolingual": [
            *("-s", "de", "-t", "en", "--dictionary", FREEDICT, *few),
            *texts("target", "en", "commentary-a", "commentary-b", "hansard-b", "tatoeba-de"),
        ],
        "en-es-parallel": [
            *parallel("en", "es", "commentary-a", "commentary-b"),
            *few,
            "-O",
            "translation.build=off",
        ],
        # The source language plays no part, so this also serves for eu-es.
        "en-es-target": [
            "-s",
            "en",
            "-t",
            "es",
            *few,
            *texts("target", "es", "commentary-a", "commentary-b"),
        ],
        "mk-en-target": [
            "-s",
            "mk",
            "-t",
            "en",
            *few,
            *texts("target", "en", "commentary-a", "commentary-b", "hansard-b"),
        ],
        "br-fr-target": [
            "-s",
            "br",
            "-t",
            "fr",
            *few,
            *texts("target", "fr", "hansard-a", "hansard-b", "tatoeba-fr"),
        ],
    }[condition]


def trained(work: Path, name: str, arguments: list[object]) -> tuple[Path, Cost]:
    """A model and what it cost. It is trained only if the work folder lacks it."""
    model, record = work / name, work / f"{name}.cost.json"
    if not record.exists():
        # A training that resumed would seem quicker than it is.
        for folder in (model, work / f"{name}.partial"):
            shutil.rmtree(folder, ignore_errors=True)
        work.mkdir(parents=True, exist_ok=True)
        cost = timed([*MOTJUSTE, "train", "-o", model, *arguments], folder=work)
        record.write_text(json.dumps(cost))
    return model, Cost(*json.loads(record.read_text()))


def condition_model(data: Path, work: Path, condition: str) -> Path:
    model, cost = trained(work, condition, inputs(data, condition))
    spent = f"{cost.processor_seconds:.0f} s of processor time and {cost.gigabytes:.1f} GB"
    print(f"{condition}: trained in {spent}", flush=True)
    return model


def prepared(data: Path, work: Path, name: str, language: str, analyser: str = "plain") -> Path:
    folder = work / f"{name}.{language}.{analyser.partition(':')[0]}"
    if not folder.exists():
        settings = ["-l", language, "--analyser", analyser, "-o", folder]
        timed([*MOTJUSTE, "prepare", corpus(data, name, language), *settings])
    return folder


def prepared_hansard(data: Path, work: Path) -> list[object]:
    """The fr-en parallel condition, without the time for analysis."""
    arguments: list[object] = ["-s", "fr", "-t", "en"]
    for half in ("hansard-a", "hansard-b"):
        arguments += ["--parallel", *(prepared(data, work, half, code) for code in ("fr", "en"))]
    return arguments
