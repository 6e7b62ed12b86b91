"""Lexical error rates on Apertium streams: the filter, its exported rules, and the pair's own."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

from common import (
    MOTJUSTE,
    argument_parser,
    corpus,
    motjuste_json,
    print_table,
    timed,
    with_interval,
)
from conditions import condition_model, trained

from motjuste.formats.apertium.stream import fields, read_pieces
from motjuste.formats.files.text import read_lines

MODE = Path("/usr/share/apertium/modes/eng-spa.mode")
SHIPPED_RULES = "/usr/share/apertium/apertium-eng-spa/eng-spa.autolex.bin"
RUNS = (
    ("en-es", "en-es-parallel"),
    ("en-es", "en-es-monolingual"),
    ("en-es", "en-es-target"),
    ("mk-en", "mk-en-target"),
    ("eu-es", "en-es-target"),
    ("br-fr", "br-fr-target"),
)


def bilingual_stream(lines: Iterable[str], stream: Path) -> Path:
    """Run English through eng-spa as far as its bilingual dictionary, unless `stream` exists."""
    if not stream.exists():
        script = "apertium-destxt -n | " + re.sub(r"\| *lrx-proc.*", "", MODE.read_text())
        text = "\n".join(lines).encode()
        stream.write_bytes(
            subprocess.check_output(["bash", "-o", "pipefail", "-c", script], input=text)
        )
    return stream


def monolingual_model(data: Path, work: Path) -> Path:
    """Train on English that has been through the pair, and on unrelated Spanish."""
    english = read_lines(corpus(data, "commentary-a", "en"))
    stream = bilingual_stream(english, work / "commentary-a.stream")
    texts = ["--source-text", stream, "--target-text", corpus(data, "commentary-b", "es")]
    methods = ["--method=frequency", "--method=combined"]
    return trained(work, "en-es-monolingual", ["-s", "en", "-t", "es", *texts, *methods])[0]


def rules_error(data: Path, work: Path, rules: object) -> str:
    """The error rate of compiled rules on en-es, as the real lrx-proc applies them."""
    source, reference = (data / "apertium" / f"en-es.{suffix}" for suffix in ("src", "ref"))
    timed(["lrx-proc", rules, source], work / "lrx.out")
    texts = (path.read_text("utf-8") for path in (source, reference, work / "lrx.out"))
    units = ([fields(u) for b in read_pieces([t], "") for u in b.units] for t in texts)
    wrong = [c[1] not in b[1:] for a, b, c in zip(*units, strict=True) if 2 < len(a) != len(b)]
    return f"{100 * sum(wrong) / len(wrong):.1f}"


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    data, work = arguments.data, arguments.work
    work.mkdir(parents=True, exist_ok=True)
    peers = "First candidate", "The pair's own rules", "`frequency`"
    rows = [["Set", "Condition", *peers, "`combined`", "Exported rules"]]
    shipped = {"en-es": rules_error(data, work, SHIPPED_RULES)}
    for pair, condition in RUNS:
        is_stream = condition == "en-es-monolingual"
        model = (
            monolingual_model(data, work) if is_stream else condition_model(data, work, condition)
        )
        found = motjuste_json("evaluate", data / "apertium" / f"{pair}.src", "-m", model)["methods"]
        first, *methods = (with_interval(scores, "error_rate") for scores in found.values())
        row = [pair, condition[6:], first, shipped.get(pair, ""), *methods, ""]
        if not condition.endswith("target"):
            timed([*MOTJUSTE, "export", "-m", model, "--to", "lrx"], work / "rules.lrx")
            timed(["lrx-comp", work / "rules.lrx", work / "rules.bin"])
            row[-1] = rules_error(data, work, work / "rules.bin")
        rows.append(row)
    print_table(rows)


if __name__ == "__main__":
    main()
