"""A data folder laid out as docs/benchmarks.md describes, with a few made-up lines in each file."""

import lzma

from conftest import MADE, TAKEN, conllu, item, jsonl, toy_pairs
from test_get import dictd

WORDS = [("prendre", "take", "VERB"), ("prendre", "make", "VERB")]
WORDS += [(french, english, "NOUN") for french, english in MADE + TAKEN]
PAIRS = [*toy_pairs(200)]
HELD_OUT = [pair for pair in toy_pairs(120, seed=1) if "prendre" in pair[0]]
SPANISH = [
    ("The report is on the table.", "El informe está en la mesa."),
    ("I saw a report about the war.", "Vi un reportaje sobre la guerra."),
    ("The table has four columns.", "La tabla tiene cuatro columnas."),
] * 10
FRENCH_TREE = "Elle/PRON/2/nsubj prend=prendre/VERB/0/root une/DET/4/det voiture/NOUN/2/obj"
ENGLISH_TREE = "She/PRON/2/nsubj gives=give/VERB/0/root up/ADP/2/compound:prt cars=car/NOUN/2/obj"
STREAM = "^the<det>/el<det>$ ^report<n><sg>/informe<n><m><sg>{}$^.<sent>/.<sent>$\n"


def lines(texts):
    return "".join(f"{text}\n" for text in texts)


def labelled(number, french, english):
    gold = {"make" if "make" in english else "take": 1}
    marks = {"lemma": "prendre", "pos": "VERB", "candidates": ["make", "take"], "gold": gold}
    return item(french, "prendre", **marks) | {"document": str(number % 2)}


def glossed(french, english):
    start = french.index("prendre")
    record = {"document": "0", "text": french, "reference": english}
    record |= {"content": [[start, start + 7]], "accepted": english.lower().strip(".").split()}
    return record | dict.fromkeys(("human", "strong", "weak"), english)


def treebank(tree):
    text = " ".join(word.split("/")[0].split("=")[0] for word in tree.split())
    return f"# text = {text}\n{conllu(tree)}"


def files():
    for name in ("hansard-a", "hansard-b", "europarl-nouns"):
        for code, side in zip(("fr", "en"), zip(*PAIRS, strict=True), strict=True):
            yield f"corpora/{name}.{code}.xz", lines(side)
    for name in ("commentary-a", "commentary-b"):
        for code, side in zip(("en", "es"), zip(*SPANISH, strict=True), strict=True):
            yield f"corpora/{name}.{code}.xz", lines(side)
    yield "dictionaries/fr-en.tsv", lines(map("\t".join, [("source", "target", "pos"), *WORDS]))
    for name in ("hansard", "news"):
        yield f"items/{name}.fr-en.jsonl", jsonl(labelled(n, *p) for n, p in enumerate(HELD_OUT))
    for name in ("captions.fr-en", "fiction.fr-en", "translated.de-en"):
        yield f"glosses/{name}.jsonl", jsonl(glossed(*pair) for pair in HELD_OUT)
    yield "glosses/flores.en-es.jsonl", jsonl({"text": a, "reference": b} for a, b in SPANISH)
    for name in ("gold.fr-en", "small.en-es", "small.en-hu"):
        yield f"alignment/{name}.txt", lines(map(" ||| ".join, HELD_OUT))
        yield f"alignment/{name}.links", lines("0-0 1-1-P 2-2" for _ in HELD_OUT)
    yield "apertium/en-es.src", STREAM.format("/reportaje<n><m><sg>") * 5
    yield "apertium/en-es.ref", STREAM.format("") * 5
    yield "conllu/pud.fr.conllu.xz", treebank(FRENCH_TREE)
    yield "conllu/pud.en.conllu.xz", treebank(ENGLISH_TREE)
    french, english = zip(*HELD_OUT, strict=True)
    yield "translation/hansard-short.fr", lines(french)
    yield "translation/hansard-short.en", lines(english)
    yield "translators/textberg.de", lines(english)
    yield "translators/textberg.fr", lines(french)
    yield "translators/textberg.beads", lines(f"{n}\t{n}" for n in range(len(HELD_OUT)))
    yield "translators/glossary.en-cs.tsv", "en\tcs\ndog\tpes\n"
    yield (
        "translators/pairs.en-cs.tsv",
        "en\tcs\nThe dog sleeps.\tPes spí.\nA dog runs.\tKočka běží.\n",
    )
    yield "translators/uses.en-cs.tsv", "1\tdog\tkept\n2\tdog\tmissed\n"


def write_data(folder):
    contents = {name: text.encode() for name, text in files()}
    contents = {n: lzma.compress(c) if n.endswith(".xz") else c for n, c in contents.items()}
    contents |= dictd("dictd/freedict-fra-eng", {"prendre": "take, make", "voiture": "car"})
    contents |= dictd("dictd/freedict-eng-fra", {"give up": "abandonner", "car": "voiture"})
    contents |= dictd("dictd/freedict-deu-eng", {"prendre": "take, make"})
    for name, content in contents.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
