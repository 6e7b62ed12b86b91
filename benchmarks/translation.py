"""Sentence translation with and without senses: scores, speed, and the cross-entropy account."""

import subprocess
import time
from pathlib import Path

from common import MOTJUSTE, argument_parser, print_table
from conditions import condition_model, prepared_hansard, trained
from sacrebleu.metrics import BLEU, CHRF
from sacrebleu.significance import PairedTest

import motjuste

LENGTHS = 5, 10, 20, 40, 80  # words


def scores(models: dict[str, Path], sources: list[str], references: list[str]) -> None:
    systems, speeds = [], []
    for name, model, settings in (
        ("No senses", "many", {"senses": False}),
        ("Two senses", "two", {}),
        ("Many senses", "many", {}),
        ("Many senses and `combined`", "many", {"options": {"translation.combined": 0.6}}),
    ):
        loaded = motjuste.load(models[model])
        loaded.translate("oui", **settings)
        began = time.process_time()  # of all threads, so it counts as on one core
        systems.append((name, loaded.translate("\n".join(sources), **settings).split("\n")))
        speeds.append(f"{len(sources) / (time.process_time() - began):.0f}")
    metrics = {"BLEU": BLEU(lowercase=True), "chrF": CHRF(lowercase=True)}
    signatures, found = PairedTest(systems, metrics, [references], test_type="bs")()
    rows = [["System", "BLEU", "p", "chrF", "p", "Sentences a second"]]
    for name, *results, speed in zip(*found.values(), speeds, strict=True):
        cells = (
            (f"{r.score:.1f} ± {r.ci:.1f}", f"{r.p_value:.3f}" if r.p_value else "")
            for r in results
        )
        rows.append([name, *(cell for pair in cells for cell in pair), speed])
    print_table(rows)
    print(*signatures.values(), sep="\n")


def time_by_length(model: Path, sources: list[str]) -> None:
    """Sentences of any length, from the same words."""
    words = [word for line in sources for word in line.lower().split() if word.isalpha()][:2_000]
    loaded, times = motjuste.load(model), []
    loaded.translate(" ".join(words))
    for length in LENGTHS:
        lines = [" ".join(words[n : n + length]) for n in range(0, len(words), length)]
        began = time.process_time()
        loaded.translate("\n".join(lines))
        times.append(f"{1000 * (time.process_time() - began) / len(lines):.0f}")
    print_table([["Words", *LENGTHS], ["Milliseconds", *times]])


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    many = condition_model(data, work, "fr-en-parallel")
    two = [*prepared_hansard(data, work), "--method=prior", "-O", "translation.senses=2"]
    sources, references = (
        (data / "translation" / f"hansard-short.{code}").read_text("utf-8").splitlines()
        for code in ("fr", "en")
    )
    scores({"many": many, "two": trained(work, "translation-two", two)[0]}, sources, references)
    time_by_length(many, sources)
    sizes = [
        sum(p.stat().st_size for p in many.rglob(f"{own}*.npy")) / 1e6
        for own in ("translation.", "")
    ]
    print("The tables take {:.0f} MB of the model's {:.0f}.".format(*sizes), flush=True)
    subprocess.run([*MOTJUSTE, "entropy", "-m", many, "--words", "5"], check=True)


if __name__ == "__main__":
    main()
