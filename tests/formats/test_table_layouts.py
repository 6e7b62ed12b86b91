"""Spreadsheets as translators keep them, and as their tools export them."""

import io
import logging
import multiprocessing
import re

import openpyxl
import pytest

from motjuste import MotjusteError
from motjuste.formats.dictionaries.reader import read_dictionary
from motjuste.formats.parallel.reader import read_parallel
from motjuste.formats.tables.overrides import Override, OverridesFile, read_overrides
from motjuste.web.workbench import Workbench

FR_EN = ("fr", "en")
BOTH = [("banc", "bench"), ("banc", "shoal")]


@pytest.fixture
def put(tmp_path):
    def write(content, name="t.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def entries(path, languages=FR_EN, columns=None):
    return [e[:2] for e in read_dictionary(path, languages, None, invert=False, columns=columns)]


def pairs(path):
    return [
        pair for pair in zip(*read_parallel(path, FR_EN, None, None)[:2], strict=True) if all(pair)
    ]


def rules(path):
    return [rule[:3] for rule in read_overrides(path, FR_EN, None)]


def book(sheets, merged=(), hidden=()):
    made, file = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for title, text in sheets.items():
        sheet = made.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for line in text.split("\n"):
            sheet.append([cell or None for cell in line.split(",")])
    for cells in merged:
        made.worksheets[0].merge_cells(cells)
    made.save(file)
    return file.getvalue()


TABLES = {
    "definitions": "Definition (fr),Term (fr),Definition (en),Term (en)\n"
    "x,banc,y,bench\nx,banc,y,shoal",
    "domain": "Domain (EN),Term (EN),Term (FR)\nPark,bench,banc\nSea,shoal,banc",
    "in French": "N°,Terme en anglais,Terme en français,Nom de domaine\n"
    "1,bench,banc,x\n2,shoal,banc,y",
    "unknown words": "English reviewer,French,English\nAnn,banc,bench\nBo,banc,shoal",
    "languages of rows": "Source language,Target language,Source term,Target term\n"
    "French,English,banc,bench\nfr,de,banc,Bank\nen-GB,fr-FR,shoal,banc",
    "one language column": "Term,Language,Translation\nbanc,en,bench\nbanc,de,Bank\nbanc,en,shoal",
    "terms under language": "Source language,Target language\nbanc,bench\nbanc,shoal",
    "source as reference": "Term,Translation,Source\nbanc,bench,web\nbanc,shoal,book",
    "meaning": "Word,Meaning,Translation\nbanc,a seat,bench\nbanc,of fish,shoal",
    "Phrase": "CID,TID,fr,status,forbidden,TID,en_us,status,forbidden\n"
    "a,b,banc,New,false,c,bench,Approved,false\na,b,banc,New,false,d,pew,Approved,true\n"
    "a,b,banc,New,false,e,shoal,Approved,false",
    "Crowdin": "Term [en],Description [en],Status [en],Term [fr],Status [fr]\n"
    "bench,x,PREFERRED,banc,\npew,x,NOT_RECOMMENDED,banc,\nshoal,x,ADMITTED,banc,",
    "IATE": "E_ID|E_DOMAINS|L_CODE|T_TERM|T_TYPE|T_EVALUATION\n1|a;b|en|bench|Term|\n"
    "1|a;b|fr|banc|Term|\n1|a;b|de|Bank|Term|\n1|a;b|en|pew|Term|Deprecated\n"
    "2|c|fr|banc|Term|\n2|c|en|shoal|Term|\n3|c|fr|seul|Term|",
    "status": "French,English,Status\nbanc,bench,ok\nbanc,pew,Do not use\nbanc,shoal,",
    "two rows": "French,,English,\nDefinition,Term,Definition,Term\nx,banc,y,bench\nx,banc,y,shoal",
    "languages below": "Definition,,Term,\nEN,FR,EN,FR\nx,y,bench,banc\nx,y,shoal,banc",
    "codes below": "English,French\nen-GB,fr-FR\nbench,banc\nshoal,banc",
    "labels above": "Source language,French\nTarget language,English\nClient,Acme\n\n"
    "Term,Translation\nbanc,bench\nbanc,shoal",
    "sides missing": "English,German,French\nbench,Bank,banc\npew,Bank,\n,Bank,banc\n#N/A,,banc\n"
    "English,German,French\nshoal,Schwarm,banc",
    "unknown sides": "ID,Ours,Theirs,Notes\n1,banc,bench,x\n2,banc,shoal,",
    "regions": "English_Australia,French_Belgium\nbench,banc\nshoal,banc",
    "adjectives": "American English,Canadian French\nbench,banc\nshoal,banc",
    "in German": "Englischer Begriff,Französischer Begriff\nbench,banc\nshoal,banc",
    "one side named": "French,Our choice\nbanc,bench\nbanc,shoal",
    "camel case": "TermID,SourceTerm,TargetTerm\n1,banc,bench\n2,banc,shoal",
}
GLOSSARIES = {
    "memoQ": "Entry_ID,French_Def,French,Term_Info,English_Def,English_United_Kingdom,Term_Info,"
    "English_United_Kingdom,Term_Info,English_United_Kingdom,Term_Info\n"
    "0,x,banc,CasePermissive,y,bench,CasePermissive,pew,CasePermissive;NonTerm,shoal,",
    "synonyms": "French,English,Synonym,Forbidden term (en)\nbanc,bench,shoal,pew",
    "numbered": "Term,Translation 1,Translation 2\nbanc,bench,shoal",
    "OmegaT": "# Glossary in tab-separated format\nbanc\tbench\tin a park\nbanc\tshoal\tof fish",
    "short note": "banc,bench,not in UK\nbanc,shoal,",
    "lines with one side": "banc\tbench\nroi\n\tking\nbanc\tshoal",
    "part of speech between": "banc\tn.\tbench\nbanc\tn.\tshoal",
    "StarDict": "##name\tMine\n##sourceLang\tFrench\nbanc\tbench\\nshoal",
    "Anki": "#separator:tab\n#html:true\n#guid column:1\n#deck column:2\n#tags column:5\n"
    "a1\tMine\t<b>banc</b>[sound:b.mp3]\tbench&nbsp;<br>shoal\tnoun",
}


@pytest.mark.parametrize("name", [*TABLES, *GLOSSARIES])
def test_glossaries(put, name):
    assert entries(put((TABLES | GLOSSARIES)[name])) == BOTH


@pytest.mark.parametrize("name", TABLES)
def test_sentence_pairs(put, name):
    assert pairs(put(TABLES[name])) == BOTH


@pytest.mark.parametrize(
    "row",
    [
        "en,in",
        "de,to",
        "anglais,English",
        "cor anglais,French horn",
        "allemand,German",
        "note,note",
        "TI,IT",
        "Personne,Individual",
    ],
)
def test_an_entry_is_not_taken_for_a_header(put, row):
    expected = [tuple(row.split(",")), BOTH[0]]
    assert entries(put(f"{row}\nbanc,bench")) == expected
    assert entries(put(f"French,English\n{row}\nbanc,bench")) == expected


@pytest.mark.parametrize(
    ("header", "languages"),
    [
        ("ID,Indonesian,English", ("id", "en")),
        ("No,Norwegian,English", ("nb", "en")),
        ("Chinese (Traditional),Chinese (Simplified),English", ("zh", "en")),
        ("中文（繁體）,中文（简体）,English", ("zh", "en")),
        ("zh-CN,zh-TW,en", ("zh-Hant", "en")),
        ("Serbian (Cyrillic),Serbian (Latin),English", ("sr-Latn", "en")),
        ("Notes,Scottish Gaelic,English", ("gd", "en")),
    ],
)
def test_languages_that_are_easy_to_confuse(put, header, languages):
    assert entries(put(f"{header}\na,b,c"), languages) == [("b", "c")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("FR,DE\nbanc,Bank", "other languages"),
        ("Term,German\nbanc,Bank", "other languages"),
        ("English,Our choice\nbench,banc", "a word, or the language"),
        ("fr,de\nbanc,Bank", "other languages"),
        ("ID,German,Italian,Notes\n1,Bank,banco,x", "other languages"),
        ("Source (de),Target (en)\nBank,bench", "other languages"),
        ("French,English old,English new\nbanc,pew,bench", "could be the target"),
        ("French,English,French,English\nbanc,bench,roi,king", "side by side"),
        ("ID,Alpha,Beta,Gamma\n1,a,b,c", "does not say"),
        ("T-1,banc,bench\nT-2,roi,king", "column"),
        ("fr,banc,en,bench\nfr,roi,en,king", "column"),
    ],
)
def test_what_cannot_be_told_is_refused(put, text, cause):
    for read in (entries, pairs):
        with pytest.raises(MotjusteError, match=f"{cause}.*--columns"):
            read(put(text))
    assert entries(put(text), columns="1,2")


def test_merged_cells(put):
    text = "Glossary\nNo,French,,English\n,Term,Note,Term\n1,banc,x,bench\n2,,y,shoal\nSea words"
    merged = ["A1:D1", "A2:A3", "B2:C2", "B4:B5", "A6:D6"]
    assert entries(put(book({"One": text}, merged), "t.xlsx")) == BOTH


def test_sheets_that_are_not_ours_are_named(put, caplog):
    sheets = {
        "Start": "Our glossary\nClient,Acme\nVersion,3",
        "Terms": "French,English\nbanc,bench",
        "EN-FR": "Source,Target\nshoal,banc",
        "FR-DE": "Source,Target\nbanc,Bank",
        "More": "FR,IT\nbanc,banco",
        "Old": "French,English\nbanc,pew",
        "Legend": "green,checked",
    }
    for read in (entries, pairs):
        caplog.clear()
        assert read(put(book(sheets, hidden=["Old"]), "t.xlsx")) == BOTH
        unused = re.findall(r"sheet '(\S+)' is not used", caplog.text)
        assert sorted(unused) == ["FR-DE", "Legend", "More", "Old", "Start"]


def test_one_line_says_what_was_understood(put, caplog):
    caplog.set_level(logging.INFO)
    for read, unit in ((entries, "rows"), (pairs, "rows"), (rules, "rules")):
        caplog.clear()
        read(path := put("Notes,English,French\nx,bench,banc"))
        assert [(r.levelname, r.message) for r in caplog.records] == [
            (
                "INFO",
                f"{path}: source 'French', target 'English', not 'Notes'; "
                f"{unit}: 1 read, 0 left out; for example “banc” → “bench”",
            )
        ]
        read(put("Notes,English,French\nx,bench,banc\ny,pew,"))
        assert caplog.records[-1].levelname == "WARNING"
        assert "1 with no source, first on line 3" in caplog.text


@pytest.mark.parametrize(
    ("text", "readers", "said"),
    [
        ("fr,en,status\nbanc,bench,ok", (entries, pairs, rules), "'en', status 'status';"),
        ("fr,en,Status [de]\nbanc,bench,ok", (entries, pairs, rules), "'en', not 'Status [de]';"),
        ("fr,en,status\nbanc,bench,ok", [lambda p: entries(p, columns="1,2")], "not 'status';"),
        (TABLES["one language column"], (entries, pairs), "'Translation', language 'Language';"),
        (TABLES["IATE"], (entries, pairs), "'E_ID', status 'T_EVALUATION';"),
    ],
)
def test_that_line_names_the_columns_that_decide_which_rows_count(put, caplog, text, readers, said):
    caplog.set_level(logging.INFO)
    for read in readers:
        caplog.clear()
        read(put(text))
        assert said in caplog.text


@pytest.mark.parametrize(
    ("text", "near"),
    [
        ("French,English,Notes\nbanc,shoal,the client likes it", ""),
        ("ID,French,English\n1,banc,shoal", ""),
        ("word\ttranslation\tcomment\nbanc\tshoal\tfish", ""),
        ("word\ttranslation\tnear\tcomment\nbanc\tshoal\tmer\tfish", "mer"),
        ("French,English,When\nbanc,shoal,mer", "mer"),
        ("Client:,Acme\nEnglish,German,French\nshoal,Schwarm,banc", ""),
    ],
)
def test_overrides_with_further_columns(put, text, near):
    file = OverridesFile(put(text), FR_EN)
    file.add(Override("roi", "king"))
    assert rules(file.path) == [("banc", "shoal", near), ("roi", "king", "")]


@pytest.mark.parametrize(
    ("header", "allowed", "forbidden"),
    [
        ("fr,en,status", "selle,saddle,", "selle,seat,forbidden"),
        ("mot,traduction,statut", "selle,saddle,validé", "selle,seat,déconseillé"),
        ("word,translation,near,Status", "selle,saddle,,preferred", "selle,seat,,Deprecated"),
        ("French,English,Forbidden", "selle,saddle,false", "selle,seat,true"),
        ("fr,status,en,status,de,status", "selle,,saddle,,Sitz,obsolete", "selle,obsolete,seat"),
    ],
)
def test_a_forbidden_row_is_no_rule_and_outlasts_edits(put, caplog, header, allowed, forbidden):
    file = OverridesFile(put(f"{header}\n{allowed}\n{forbidden}\n"), FR_EN)
    assert rules(file.path) == [("selle", "saddle", "")]
    assert "1 marked as not to be used, first on line 3" in caplog.text
    file.add(Override("selle", "stool"))
    file.add(Override("selle", "saddle", "vélo"))
    file.remove(Override("selle", "stool"))
    assert rules(file.path) == [("selle", "saddle", "vélo")]
    assert file.path.read_text(encoding="utf-8").splitlines()[1] == forbidden


@pytest.mark.parametrize("row", ["banc,bench,note", "terme,meaning,usage", "id,self,moi"])
def test_a_near_word_is_no_heading(put, row):
    assert rules(put(row)) == [tuple(row.split(","))]


@pytest.mark.parametrize(
    "text", ["banc,shoal,mer,x", "FR,DE\nbanc,Bank", "French,English,Why\nbanc,shoal,it is of fish"]
)
def test_refused_overrides_name_no_option(put, text):
    with pytest.raises(MotjusteError, match="head the columns") as error:
        rules(put(text))
    assert "--" not in str(error.value).removeprefix(str(put(text)))


def test_the_workbench_reports_its_file_once_and_keeps_its_letters(put, toy_model, caplog):
    caplog.set_level(logging.INFO)
    path = put("été,καλό\n".encode("utf-16-le"))
    bench = Workbench(toy_model._contents, path, path.with_name("known"), "utf-16-le")
    bench.change_rule("roi", "king", "", is_added=True)
    bench.select("roi")
    assert [rule["translation"] for rule in bench.rules()] == ["καλό", "king"]
    assert caplog.text.count("rules: ") == 1


DIX = "<dictionary><section><e><p><l>bench</l><r>banc</r></p></e></section></dictionary>"


@pytest.mark.parametrize(
    ("name", "text", "to_select", "to_check"),
    [
        ("apertium-eng-fra.dix", DIX, "`motjuste train --invert", "goes the other way"),
        ("t.dix", "<dictionary></dictionary>", "`motjuste train --invert", "goes the other way"),
        ("t.csv", "minister,ministre\npotato,patate", "`motjuste train --invert", ""),
        ("t.csv", "1,banc,bench\n2,roi,king", "a heading", "--glossary-columns"),
        ("t.csv", "fr,en\nbanc,bench,x", "a heading", "--glossary-columns"),
        ("t.csv", "FR,DE\nbanc,Bank", "a heading", "--glossary-columns"),
        ("t.csv", "banc,bench,n.\nroi,king,royal", "a heading", "--glossary-columns"),
    ],
)
def test_advice_on_a_dictionary_fits_the_command(put, cli, name, text, to_select, to_check):
    path, memory = put(text, name), put("un banc ||| a bench", "memory.txt")
    check = "check", "-s", "fr", "-t", "en", "--parallel", memory, "--glossary"
    for command, advice in ((("select", "banc", "--dictionary"), to_select), (check, to_check)):
        said = cli(*command, path).err
        assert advice in said
        # An option between backticks belongs to the command that stands there with it.
        named = re.findall(r" (--[a-z-]+)", re.sub("`.*?`", "", said))
        assert {*named} <= {*cli(command[0], "--help").out.split()}


def test_export_and_terms_have_the_options_that_messages_name(put, cli, toy_folder):
    export = ["export", "-m", toy_folder, "--to", "lrx", "--dictionary"]
    path = put("1,prendre,take\n2,prendre,make")
    assert cli(*export, path).failed(1, "--columns")
    assert "<rule" in cli(*export, path, "--columns", "2,3").out
    path = put("prendre,παίρνω".encode("cp1253"))
    terms = ["terms", "prendre", "-m", toy_folder, "--overrides", path]
    assert "παίρνω" in cli(*terms, "--encoding", "cp1253").out


def add_rules(path, prefix, start):
    start.wait(60)
    for number in range(20):
        OverridesFile(path, FR_EN).add(Override(f"{prefix}{number}", "x"))


def test_processes_that_add_at_once_lose_no_rule(tmp_path):
    spawn, path = multiprocessing.get_context("spawn"), tmp_path / "o.tsv"
    start = spawn.Barrier(3)
    workers = [spawn.Process(target=add_rules, args=(path, p, start)) for p in "abc"]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert len(rules(path)) == 60
    assert [*tmp_path.iterdir()] == [path]
