"""A dictionary's expressions: particles, reflexives, gaps, and the contest with their parts."""

from functools import cache
from itertools import islice, product

import pytest
from conftest import conllu, write_lines

import motjuste

GLOSSARIES = {
    "de": """kommen=come ankommen=arrive umkommen=perish kommt_um=perishes stehen=stand
        aufstehen=rise fallen=fall auffallen=stick_out sich_freuen=rejoice fahren=drive
        sich_vorbereiten=prepare sich_Mühe_geben=try zur_Verfügung_stellen=provide
        erfahren=learn aufhören=stop anfangen=begin sich_beeilen=hurry vorgehen=proceed""",
    "nl": "bellen=ring opbellen=phone opstaan=rise zich_vergissen=err",
    "en": """pick_up=ramasser book_up=réserver put_on=enfiler take_into_account=considérer
        enjoy_oneself=s'amuser make_up_one's_mind=décider""",
    "fr": """se_rendre_compte=realize rendre=return pomme_de_terre=potato pomme=apple terre=earth
        taux_d'intérêt=interest_rate taux=rate intérêt=interest avoir_lieu=happen
        s'appeler=be_called se_lever=rise""",
    "es": "darse_cuenta=realize levantarse=rise",
    "it": "alzarsi=rise",
    "pl": "bać_się=fear",
    "sv": "gifta_sig=marry ge_upp=quit",
}
# So many entries make a dictionary a general one.
FILLER = [f"{''.join(word)}\tthing" for word in islice(product("bdfgklmnp", repeat=4), 5_001)]


def rows(glossary):
    return [entry.replace("_", " ").replace("=", "\t") for entry in glossary.split()]


def trained(folder, language, entries, text=()):
    text = [*text, *(row.split("\t")[1] for row in entries)]
    return motjuste.train(
        language,
        "fr" if language == "en" else "en",
        dictionary=write_lines(folder / "words.tsv", entries),
        target_text=write_lines(folder / "target.txt", text * 2),
        methods="frequency",
    )


@pytest.fixture(scope="module")
def model_of(tmp_path_factory):
    return cache(lambda code: trained(tmp_path_factory.mktemp(code), code, rows(GLOSSARIES[code])))


def expressions(model, text, **settings):
    """Each choice of several words, with those words."""
    found = {}
    for choice in model.select(text, words="all", **settings):
        written = " … ".join(text[a:b] for a, b in choice.parts) or choice.word
        if " " in written or "'" in written[1:-1]:
            found[written] = choice.lemma
    return found


@pytest.mark.parametrize(
    ("language", "text", "written", "lemma"),
    [
        ("de", "Der Bus kommt um neun Uhr an.", "kommt … an", "ankommen"),
        ("de", "Der Held kommt um.", "kommt um", "umkommen"),
        ("de", "Sie stand früh auf und ging.", "stand … auf", "aufstehen"),
        ("de", "Das fällt niemandem auf.", "fällt … auf", "auffallen"),
        ("de", "Er fing, als der Regen kam, wieder an.", "fing … an", "anfangen"),
        ("de", "Es hört nicht auf zu schneien.", "hört … auf", "aufhören"),
        ("de", "Wir haben uns sehr gefreut.", "uns … gefreut", "sich freuen"),
        ("de", "Beeil dich bitte!", "Beeil dich", "sich beeilen"),
        ("de", "Ich bereite mich gut vor.", "bereite mich … vor", "sich vorbereiten"),
        ("de", "Sie gab sich große Mühe.", "gab sich … Mühe", "sich mühe geben"),
        ("de", "Er stellt es zur Verfügung.", "stellt … zur Verfügung", "zur verfügung stellen"),
        ("nl", "Ik bel je morgen op.", "bel … op", "opbellen"),
        ("nl", "Hij vergat haar op te bellen.", "op … bellen", "opbellen"),
        ("nl", "Ik heb me erg vergist.", "me … vergist", "zich vergissen"),
        ("en", "She picked the book up.", "picked … up", "pick up"),
        ("en", "She picked Billy up.", "picked … up", "pick up"),
        ("en", "He put his coat on.", "put … on", "put on"),
        ("en", "We took it into account.", "took … into account", "take into account"),
        ("en", "They enjoyed themselves.", "enjoyed themselves", "enjoy oneself"),
        ("en", "I made up my mind.", "made up my mind", "make up one's mind"),
        ("fr", "Il s'est rendu compte de tout.", "s' … rendu compte", "se rendre compte"),
        ("fr", "Je ne me rends pas compte.", "me rends … compte", "se rendre compte"),
        ("fr", "La fête n'aura pas lieu.", "aura … lieu", "avoir lieu"),
        ("fr", "Je m'appelle Anne.", "m'appelle", "s'appeler"),
        ("fr", "Lève-toi !", "Lève … toi", "se lever"),
        ("fr", "Des pommes de terre.", "pommes de terre", "pomme de terre"),
        ("fr", "Le taux d'intérêt monte.", "taux d'intérêt", "taux d'intérêt"),
        ("es", "Me he dado cuenta.", "Me … dado cuenta", "darse cuenta"),
        ("es", "Nos levantamos tarde.", "Nos levantamos", "levantarse"),
        ("it", "Si è alzato tardi.", "Si … alzato", "alzarsi"),
        ("pl", "On się nie bał.", "się … bał", "bać się"),
        ("sv", "Sedan gifte han sig.", "gifte … sig", "gifta sig"),
        ("sv", "Hon gav aldrig upp.", "gav … upp", "ge upp"),
    ],
)
def test_an_expression_inflects_and_has_gaps(model_of, language, text, written, lemma):
    assert expressions(model_of(language), text) == {written: lemma}


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("de", "Er kommt an die Tür."),
        ("de", "Er kommt um neun Uhr."),
        ("de", "Dann fährt er."),
        ("de", "Das geht nach wie vor."),
        ("de", "Das freut mich."),
        ("de", "Er kommt. Das Licht ist an."),
        ("en", "He put the cup on the shelf."),
        ("en", "I picked one and looked up."),
        ("fr", "Elle m'appelle souvent."),
        ("fr", "Une pomme, de terre rouge."),
        ("es", "Ella me levanta."),
    ],
)
def test_words_that_only_look_like_one_stay_apart(model_of, language, text):
    assert expressions(model_of(language), text) == {}


def test_the_explanation_names_the_particle(model_of):
    (choice,) = model_of("de").select("Er kommt heute an.", explain=True)
    assert (choice.word, choice.translation) == ("kommt", "arrive")
    assert "“an” belongs to “kommt”" in choice.evidence[-1].reason


def test_a_parse_says_whose_particle_it_is(model_of, cli, tmp_path):
    def lemmas(relation):
        parse = conllu(
            f"Er/PRON/2/nsubj kommt=kommen/VERB/0/root an/ADP/2/{relation} heute/ADV/2/advmod"
        )
        command = "select", "-m", tmp_path / "m", "--from", "conllu", "--to", "jsonl"
        return [w["lemma"] for w in cli(*command, stdin=parse).records[0]["words"]]

    model_of("de").save(tmp_path / "m")
    assert lemmas("compound:prt") == ["ankommen"]
    assert lemmas("advmod") == []


def test_parallel_text_alone_joins_a_particle(tmp_path):
    verbs = {"ankommen": "arrive", "kommen": "come", "essen": "eat", "gehen": "go"}
    subjects = {"wir wollen": "we will", "sie müssen": "they must", "Kinder können": "children can"}
    pairs = [(f"{s} {v}", f"{subjects[s]} {verbs[v]}") for s, v in product(subjects, verbs)] * 5
    files = [write_lines(tmp_path / str(n), [pair[n] for pair in pairs]) for n in (0, 1)]
    model = motjuste.train("de", "en", parallel=[tuple(files)], methods="prior")
    choices = {c.lemma: c.translation for c in model.select("Wir kommen um acht an.")}
    assert choices["ankommen"] == "arrive"


def test_in_a_general_dictionary_a_phrase_must_add_something(tmp_path):
    entries = rows("""Haus=house das_Haus=the_house rot=red Faden=thread roter_Faden=theme""")
    text = "Das Haus ist ein roter Faden."
    glossary = expressions(trained(tmp_path, "de", entries), text)
    assert [*glossary] == ["Das Haus", "roter Faden"]
    general = trained(tmp_path, "de", entries + FILLER, ["house red thread theme"] * 50)
    assert [*expressions(general, text)] == ["roter Faden"]


def test_a_phrase_that_loses_is_evidence_for_its_parts(tmp_path):
    entries = [*rows("Land=land Land=country das_Land=the_country"), *FILLER]
    model = motjuste.train("de", "en", dictionary=write_lines(tmp_path / "words.tsv", entries))
    alone, in_phrase = (model.select(text, explain=True)[-1] for text in ("Land", "das Land"))
    assert in_phrase.word == "Land"
    assert dict(in_phrase.ranking)["country"] > dict(alone.ranking)["country"]
    assert "“das land” speaks for country" in in_phrase.evidence[-1].reason


@pytest.mark.parametrize(
    ("language", "rules", "text", "expected"),
    [
        ("de", "ankommen=land", "Er kommt heute an.", {"ankommen": "land"}),
        ("de", "kommen=get", "Er kommt heute an.", {"kommen": "get"}),
        ("de", "ankommen=land kommen=get", "Er kommt heute an.", {"ankommen": "land"}),
        ("de", "ankommen=land=Flug", "Er kommt heute an.", {"ankommen": "arrive"}),
        ("de", "abreisen=leave", "Er reist heute ab.", {"abreisen": "leave"}),
        (
            "de",
            "Zug=train=ankommen",
            "Der Zug kommt heute an.",
            {"zug": "train", "ankommen": "arrive"},
        ),
        ("fr", "se_rendre_compte=see", "Je m'en rends compte.", {"se rendre compte": "see"}),
        ("fr", "se_rendre_compte=see", "Il se rend compte.", {"se rendre compte": "see"}),
        ("fr", "compte=tally", "Je m'en rends compte.", {"compte": "tally"}),
        ("fr", "faire_face=cope", "Il ne fait pas face.", {"faire face": "cope"}),
        ("fr", "terre=soil", "Une pomme de terre.", {"pomme de terre": "potato"}),
    ],
)
def test_overrides_apply_to_expressions_and_their_parts(
    model_of, tmp_path, language, rules, text, expected
):
    path = write_lines(tmp_path / "rules.tsv", rows(rules))
    choices = model_of(language).select(text, overrides=path)
    assert {choice.lemma: choice.translation for choice in choices} == expected
