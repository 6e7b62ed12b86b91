"""The same small glossary, and the same parallel text, in every format."""

import io
import json

import openpyxl
import polib

ENTRIES = [("été", "summer"), ("avocat", "lawyer"), ("avocat", "avocado"), ("nul", "null")]
PAIRS = [("Ouvrez le fichier.", "Open the file."), ("L'été est fini, déjà.", "Summer is over.")]


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def _kaikki(*pages):
    return "".join(json.dumps(page, ensure_ascii=False) + "\n" for page in pages)


def _compiled(text):
    return polib.pofile(text).to_binary()


DICTIONARIES = {
    "d.tsv": "été\tsummer\navocat (1)\tlawyer [law]\navocat (2)\tavocado; lawyer\nnul\tnull\n",
    "d.csv": 'Mon glossaire;\n;\nANGLAIS;Französisch\nsummer;été\n"lawyer, avocado";avocat\nnull;nul\n',
    "muse.txt": "été summer\navocat lawyer\navocat avocado\nnul null\n",
    "d.xlsx": workbook(
        [[], [None, "Glossary"], [None, "Mot", "Traduction"], [None, "été", "summer"]],
        [["avocat", "lawyer\navocado"], ["nul", "null"]],
    ),
    "2008.tbx": """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd">
<martif type="TBX"><text><body>
<termEntry><langSet xml:lang="fr-CA"><tig><term>été</term></tig></langSet>
  <langSet xml:lang="de"><tig><term>Sommer</term></tig></langSet>
  <langSet xml:lang="EN"><ntig><termGrp><term>summer</term></termGrp></ntig></langSet></termEntry>
<termEntry><langSet xml:lang="en"><tig><term>lawyer</term></tig><tig><term>avocado</term></tig></langSet>
  <langSet xml:lang="fr"><tig><term>avocat</term></tig></langSet></termEntry>
<termEntry><langSet xml:lang="fr"><tig><term>nul</term></tig></langSet>
  <langSet xml:lang="en"><tig><term>null</term></tig></langSet></termEntry>
</body></text></martif>""",
    "2019.tbx": '<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body>'
    + "".join(
        f'<conceptEntry><langSec xml:lang="fr"><termSec><term>{fr}</term></termSec></langSec>'
        f'<langSec xml:lang="en"><termSec><term>{en}</term></termSec></langSec></conceptEntry>\n'
        for fr, en in ENTRIES
    )
    + "</body></text></tbx>",
    "d.tei": """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
<entry><form><orth>été</orth><pron>ete</pron></form><gramGrp><pos>n</pos></gramGrp>
  <sense><cit type="trans"><quote>summer</quote></cit>
  <cit type="example"><quote>en été</quote><cit type="trans"><quote>in summer</quote></cit></cit></sense></entry>
<entry><form><orth>avocat</orth></form>
  <sense n="1"><cit type="trans"><quote>lawyer (at the bar)</quote></cit></sense>
  <sense n="2"><sense><cit type="trans"><quote>avocado</quote></cit></sense></sense></entry>
<entry><form><orth>nul</orth></form><sense><cit type="trans"><quote>null</quote></cit></sense></entry>
</body></text></TEI>""",
    "kaikki.jsonl": _kaikki(
        {"word": "été", "lang_code": "fr", "pos": "noun", "senses": [{"glosses": ["summer"]}]},
        {"word": "été", "lang_code": "fr", "senses": [{"glosses": ["been"], "tags": ["form-of"]}]},
        {"word": "avocat", "lang_code": "fr", "pos": "noun", "senses": [
            {"glosses": ["a lawyer (law); one who pleads a case in court"]}, {"glosses": ["avocado"]}]},
        {"word": "nul", "lang_code": "fr", "pos_title": "Adjectif", "senses": [{"glosses": ["Aucun."]}],
         "translations": [{"lang_code": "en", "word": "null"}, {"lang_code": "it", "word": "nullo"}]},
        {"word": "nul", "lang_code": "nl", "senses": [{"glosses": ["zero"]}]},
    ),
}  # fmt: skip

PO = """msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: fr_CA\\n"

msgctxt "menu"
msgid "Open the _file."
msgstr "Ouvrez le fi_chier."

#, fuzzy
msgid "Close"
msgstr "Ouvrir"

msgid "Not yet"
msgstr ""

msgid "Summer is "
"over."
msgstr "L'été est fini, déjà."
"""
PARALLEL = {
    "p.txt": "Ouvrez le fichier. ||| Open the file.\nL'été est fini, déjà. ||| Summer is over.\n",
    "p.tsv": "Ouvrez le fichier.\tOpen the file.\nL'été est fini, déjà.\tSummer is over.\n",
    "p.csv": 'id,English,fr-FR\n1,Open the file.,Ouvrez le fichier.\n2,Summer is over.,"L\'été est\nfini, déjà."\n',
    "p.xlsx": workbook([["Source text", "Target text"], *PAIRS]),
    "p.tmx": """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="en"/><body>
<tu><prop type="x">note</prop>
  <tuv xml:lang="EN-US"><seg>Open the <bpt i="1">&lt;b></bpt>file<ept i="1">&lt;/b></ept>.</seg></tuv>
  <tuv xml:lang="de"><seg>Datei öffnen.</seg></tuv>
  <tuv xml:lang="fr-CA"><seg>Ouvrez le<ph>&lt;br/></ph><hi>fichier</hi>.</seg></tuv></tu>
<tu><tuv xml:lang="en"><seg>Alone</seg></tuv></tu>
<tu><tuv lang="fr"><seg>L'été est fini, déjà.</seg></tuv><tuv lang="en"><seg>Summer is over.</seg></tuv></tu>
</body></tmx>""",
    "p12.xlf": """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file source-language="en" target-language="fr-FR"><body><group><trans-unit id="1">
  <source>Open the file. Summer is over.</source>
  <seg-source><mrk mtype="seg" mid="1">Open the <g id="1">file</g>.</mrk> <mrk mtype="seg" mid="2">Summer is over.</mrk></seg-source>
  <target><mrk mtype="seg" mid="1">Ouvrez le <bx id="1"/>fichier.</mrk> <mrk mtype="seg" mid="2">L'été est fini, déjà.</mrk></target>
  <alt-trans><target>Autre</target></alt-trans></trans-unit></group>
<trans-unit id="2"><source>Copy</source><target state="needs-translation">Copy</target></trans-unit>
</body></file></xliff>""",
    "p2.xlf": """<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="fr" trgLang="en">
<file id="f"><unit id="1"><originalData><data id="d">&lt;b></data></originalData>
<segment><source>Ouvrez le <pc id="1">fichier</pc>.</source><target>Open the<ph id="2"/>file.</target></segment>
<ignorable><source> </source></ignorable>
<segment><source>L'été est fini, déjà.</source><target>Summer is over.</target></segment>
</unit></file></xliff>""",
    "p.po": PO,
    "p.mo": _compiled(PO),
}  # fmt: skip
