import json

import pytest
from conftest import write_lines
from serving import serving
from topics import training_files

import motjuste
from motjuste.web.schemas import Record

TEXT = "Je vais prendre ma décision. Elle va prendre une voiture.\n\n😀 Prendre \ud800."
RULE = {"word": "prendre", "translation": "grab", "near": ""}


@pytest.fixture(scope="module")
def overrides(tmp_path_factory):
    return tmp_path_factory.mktemp("web") / "mine.tsv"


@pytest.fixture(scope="module")
def server(toy_folder, overrides):
    with serving(toy_folder, overrides) as server:
        yield server


def test_select_gives_the_records_of_the_command_line(server, cli, toy_folder):
    status, records = server.ask("/api/select", {"text": TEXT, "explain": True})
    assert (status, len(records)) == (200, 3)
    assert records == cli("select", "-m", toy_folder, "--to", "jsonl", "--explain", TEXT).records
    assert Record(**records[0]).words[0].choice == "make"
    assert server.ask("/api/select", {"text": ""}) == (200, [])
    assert "/api/select" in server.ask("/openapi.json")[1]["paths"]


@pytest.mark.parametrize(
    ("body", "status", "phrase"),
    [
        ({"txt": "a"}, 422, "body.text"),
        ("{", 422, "JSON"),
        ({"text": "a", "method": "best"}, 400, "unknown method"),
        ({"text": "a" * 3_000_000}, 413, "over 1,000,000 bytes"),
        ([b" " * 100_000] * 11, 413, "over 1,000,000 bytes"),
    ],
    ids=["field", "JSON", "method", "large", "chunked"],
)
def test_bad_requests(server, body, status, phrase):
    found, answer = server.ask("/api/select", iter(body) if isinstance(body, list) else body)
    assert found == status
    assert phrase in answer["detail"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Host": "localhost.evil.example", "Origin": "http://localhost.evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ],
)
def test_other_sites_can_neither_read_nor_write(server, overrides, headers):
    for path, body in (("/api/model", None), ("/api/overrides", RULE)):
        assert server.ask(path, body, **headers)[0] == (400 if "Host" in headers else 403)
    assert server.ask("/api/overrides") == (200, [])


def test_corrections_and_edits_by_hand_apply_at_once(server, overrides):
    def choice():
        return server.ask("/api/select", {"text": "prendre une décision"})[1][0]["words"][0][
            "choice"
        ]

    own = {"Host": f"localhost:{server.port}", "Origin": f"http://localhost:{server.port}"}
    assert server.ask("/api/overrides", RULE, **own) == (200, [RULE | {"line": 2}])
    assert choice() == "grab"
    assert b"Choice=grab" in server.ask("/api/export/conllu", {"text": "prendre"})[1]
    assert json.loads(server.ask("/api/lexicon/json")[1])["prendre"] == {"grab": 1}
    removal = "/api/overrides?word=prendre&translation=grab"
    assert [server.ask(removal, method="DELETE")[0] for _ in range(2)] == [200, 400]
    assert choice() == "make"
    write_lines(overrides, ["prendre\treach"])
    assert choice() == "reach"
    overrides.unlink()
    assert choice() == "make"


def test_only_the_static_files_are_served(server):
    assert server.ask("/static/main.js")[0] == 200
    assert {
        server.ask(path)[0] for path in ("/static/../app.py", "/static/%2e%2e%2fapp.py", "/docs")
    } == {404}


def test_a_port_in_use(server, cli, toy_folder):
    assert cli("serve", "-m", toy_folder, "--port", server.port).failed(1, "--port")


def test_examples_are_kept_only_when_asked_for(cli, toy_files, toy_folder, tmp_path):
    assert "Examples" not in cli("inspect", "prendre", "-m", toy_folder).out
    assert not list(toy_folder.rglob("examples*"))
    motjuste.train("fr", "en", parallel=[toy_files], methods="prior", examples=True).save(
        tmp_path / "m"
    )
    (report,) = cli("inspect", "prendre", "-m", tmp_path / "m", "--json").records
    pairs = set(zip(*(path.read_text("utf-8").splitlines() for path in toy_files), strict=True))
    quotations = report["sections"][-1]["quotations"]
    assert list(quotations) == ["take", "make"]
    for translation, own in quotations.items():
        for quotation in own:
            assert (quotation["source"]["word"], quotation["target"]["word"]) == (
                "prendre",
                translation,
            )
            assert tuple("".join(side.values()) for side in quotation.values()) in pairs
    assert "will make" in cli("inspect", "prendre", "-m", tmp_path / "m").out


def test_without_parallel_text_examples_are_target_sentences(cli, tmp_path):
    motjuste.train("fr", "en", **training_files(tmp_path), examples=True).save(tmp_path / "m")
    (report,) = cli("inspect", "avocat", "-m", tmp_path / "m", "--json").records
    sections = {section["title"]: section for section in report["sections"]}
    (quotation,) = sections["Examples"]["quotations"]["lawyer"]
    assert (quotation["source"], quotation["target"]["word"]) == (None, "lawyer")
    usages = sections["Usages"]
    assert len(usages["plot"]) == len(usages["tables"][""][0]["rows"])
    # The two senses lie on opposite sides.
    sides = {
        (row[0], x > 0)
        for row, own in zip(usages["tables"][""][1]["rows"], usages["plot"], strict=True)
        for x, _ in own
    }
    assert len(sides) == 2
