import bz2
import contextlib
import json
import signal
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from conftest import conllu, item, jsonl, write_lines
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from samples import DICTIONARIES, PARALLEL
from test_apertium_pipelines import DIX
from test_apertium_stream import DECISION, PRENDRE
from test_file_formats import entries, pairs, put

import motjuste
from motjuste import MotjusteError
from motjuste.formats.tables.overrides import read_overrides
from motjuste.model.contents import MODEL
from motjuste.training.inputs import Intake, open_texts

QUICK = settings(
    max_examples=40, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)
MOTJUSTE = [sys.executable, "-m", "motjuste"]
SENTENCE = conllu("prendre/VERB/0/root ma/DET/3/det décision/NOUN/1/obj")
OTHERS = {
    "d.dix": DIX,
    "edict": "銀行 [ぎんこう] /(n) (1) bank/(P)/\n",
    "s.stream": f"{PRENDRE}{DECISION}[\n]",
    "t.conllu": SENTENCE,
    "d.index": "a\tA\tJ\n",
    "links.txt": "a b ||| c ||| 0-0\n",
    "r.jsonl": jsonl([item("prendre ça", "prendre", candidates=["a", "b"], gold={"a": 1})]),
}
SAMPLES = {
    n: s if isinstance(s, bytes) else s.encode()
    for n, s in (DICTIONARIES | PARALLEL | OTHERS).items()
}
NOISE = st.binary(max_size=4) | st.text('<>&"\\\t\n\r;,()[]{}^$/#0-9é ', max_size=4).map(str.encode)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), NOISE), min_size=1, max_size=4)


def edited(data, edits):
    for share, removed, added in edits:
        place = int(share * len(data))
        data = data[:place] + added + data[place + removed :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
@QUICK
@given(edits=EDITS, is_cut=st.booleans())
def test_any_bytes_give_a_result_or_our_error(tmp_path, name, edits, is_cut):
    put(tmp_path, "d.dict", "a /a/\nb\n\n")
    data = edited(SAMPLES[name], edits)
    path = put(tmp_path, name, data[: int(edits[0][0] * len(data))] if is_cut else data)

    def text(path):
        return [own.content for own in open_texts(path, "fr", Intake())]

    for read in (entries, pairs, text, lambda path: read_overrides(path, ("fr", "en"), None)):
        with contextlib.suppress(MotjusteError):
            assert isinstance(read(path), list)


@pytest.mark.parametrize(
    ("kind", "name"),
    [("text", "p.txt"), ("conllu", "t.conllu"), ("jsonl", "r.jsonl"), ("apertium", "s.stream")],
)
@QUICK
@given(edits=EDITS)
def test_any_input_is_answered_with_true_offsets_or_refused(cli, toy_folder, kind, name, edits):
    data = edited(SAMPLES[name] + b"prendre" * (kind == "text"), edits)
    outcome = cli(
        "select", "-m", toy_folder, "--from", kind, "--to", "jsonl", "--explain", stdin=data
    )
    assert outcome.status in (0, 1)
    for record in outcome.records:
        for word in record["words"]:
            assert 0 <= word["start"] < word["end"] <= len(record["text"])


@QUICK
@given(
    st.lists(
        st.sampled_from(
            [
                "prendre",
                "PRENDRE",
                "pren\u00addre",
                " ",
                "\r\n",
                "\u00a0",
                "e\u0301",
                "😀",
                ". ",
                "l’",
            ]
        ),
        max_size=40,
    )
)
def test_offsets_point_at_the_original_text(toy_model, parts):
    text = " prendre " + "".join(parts)
    choices = toy_model.select(text)
    assert choices
    for choice in choices:
        assert text[choice.start : choice.end] == choice.word
        assert choice.word.lower().replace("\u00ad", "") == "prendre"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            '<!DOCTYPE tmx [<!ENTITY a SYSTEM "secret.txt">]><tmx><tu>&a;</tu></tmx>',
            "entities are not read",
        ),
        ('<!DOCTYPE tmx SYSTEM "own.dtd"><tmx><tu>&a;</tu></tmx>', "entit"),
        ("<tmx><tu>" + "<hi>" * 5_000 + "</hi>" * 5_000 + "</tu></tmx>", "depth"),
        (bz2.compress(b"a ||| b\n" * 125_000) * 70, "decompresses to over"),
        ("a" * 10_000_001, "line 1: over 10,000,000 characters"),
    ],
    ids=["entity", "DTD", "nesting", "bomb", "line"],
)
def test_limits(tmp_path, monkeypatch, content, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("motjuste.formats.files.access.LEAST_SUSPECT_SIZE", 1_000_000)
    put(tmp_path, "secret.txt", "secret")
    put(tmp_path, "own.dtd", '<!ENTITY a "secret">')
    with pytest.raises(MotjusteError, match=f"(?i){message}"):
        pairs(put(tmp_path, "f", content))


def test_more_limits(cli, tmp_path, toy_folder):
    with zipfile.ZipFile(tmp_path / "z.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a", b"\n" * 70_000_000)
    with pytest.raises(MotjusteError, match="decompresses to over"):
        entries(tmp_path / "z.zip")
    many = [f"w{n}" for n in range(5_001)]
    with pytest.raises(MotjusteError, match="over 5,000 translations"):
        entries(write_lines(tmp_path / "d", (f"a\t{word}" for word in many)))
    command = ["select", "-m", toy_folder, "--from", "jsonl"]
    assert cli(*command, stdin=jsonl([item("a", "a", candidates=many)])).failed(
        1, "5,000 candidates"
    )
    assert cli(*command, stdin='{"text": "", "a": ' + "[" * 101 + "]" * 101 + "}").failed(
        1, "nested"
    )


def forged(model, path, settings=None, **arrays):
    contents = model._contents
    MODEL.write(path, contents.settings | (settings or {}), contents.arrays | arrays, force=True)
    return path


@pytest.mark.parametrize(
    "name", ["lexicon.columns", "lexicon.starts", "combined.ranker.sizes", "source.form_lemmas"]
)
def test_a_forged_model_is_refused_on_opening(toy_model, tmp_path, name):
    array = toy_model._contents.arrays[name].astype(np.int64) + 10_000
    with pytest.raises(MotjusteError, match=f"damaged .{name} does not fit"):
        motjuste.load(forged(toy_model, tmp_path / "m", **{name: array}))


def test_an_edited_manifest_is_refused(toy_model, tmp_path):
    manifest = forged(toy_model, tmp_path / "m") / "model.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text())))
    assert motjuste.load(manifest.parent).source_language == "fr"
    manifest.write_text(manifest.read_text().replace('"fr"', '"de"'))
    with pytest.raises(MotjusteError, match=r"model\.json has changed"):
        motjuste.load(manifest.parent)


def test_a_model_cannot_have_its_own_code_run(toy_model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    put(tmp_path, "payload.py", "open('ran', 'w')")
    put(tmp_path, "payload-1.dist-info/METADATA", "Name: payload\nVersion: 1\n")
    for name in ("payload", "m/pipeline", f"{tmp_path}/m/pipeline", f"{tmp_path}/x/../m/pipeline"):
        source = {"code": "fr", "analyser": f"spacy:{name}", "tagger": None}
        with pytest.raises(
            MotjusteError, match=r"would not have stored|pipeline 'payload'|needs spaCy"
        ):
            motjuste.load(forged(toy_model, tmp_path / "m", {"source": source})).select("a")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM", "SIGINT"])
def test_a_signal_while_saving_leaves_the_old_model(toy_model, toy_files, tmp_path, name):
    toy_model.save(tmp_path / "m")
    script = f"""
import os, signal, numpy
from motjuste.cli.main import main
signal.signal(signal.SIGINT, signal.default_int_handler)
save = numpy.save
numpy.save = lambda *a, **k: (save(*a, **k), os.kill(os.getpid(), signal.{name}))
main()"""
    command = [
        "train",
        "-s",
        "fr",
        "-t",
        "en",
        "-o",
        tmp_path / "m",
        "--force",
        "--method=frequency",
        "--target-text",
        toy_files[1],
    ]
    done = subprocess.run([sys.executable, "-c", script, *command], capture_output=True, text=True)
    assert done.returncode == (-signal.SIGKILL if name == "SIGKILL" else 1)
    assert "Traceback" not in done.stderr
    assert motjuste.load(tmp_path / "m").methods == toy_model.methods
    toy_model.save(tmp_path / "m", force=True)
    assert sorted(path.name for path in (tmp_path / "m").iterdir()) == ["arrays-2", "model.json"]


@pytest.mark.parametrize("kind", ["text", "apertium"])
def test_a_closed_pipe_ends_quietly(toy_folder, tmp_path, kind):
    line = PRENDRE + DECISION if kind == "apertium" else "Je prends une décision."
    path = write_lines(tmp_path / "in", [line] * 20_000)
    command = [*MOTJUSTE, "select", "-m", toy_folder, "--from", kind]
    with (
        path.open() as text,
        subprocess.Popen(
            command, stdin=text, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process,
    ):
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
