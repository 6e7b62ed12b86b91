"""Two unrelated texts about courts and salads, in which *avocat* is a lawyer or an avocado."""

import random

from conftest import write_lines

TOPICS = {
    "lawyer": "juge:judge tribunal:court procès:trial témoin:witness verdict:ruling crime:murder",
    "avocado": "salade:salad tomate:tomato citron:lemon huile:oil assiette:plate oignon:onion",
    None: "montagne:mountain rivière:river forêt:forest nuage:cloud sentier:path neige:snow",
}
PAIRS = {sense: [pair.split(":") for pair in words.split()] for sense, words in TOPICS.items()}
COURT = "Le juge du tribunal écoute l'avocat et le témoin."
SALAD = "Une salade avec tomate, citron et avocat."


def text(side, seed):
    rng = random.Random(seed)
    for _ in range(150):
        sense = rng.choice(list(PAIRS))
        for _ in range(2):
            words = [pair[side] for pair in rng.sample(PAIRS[sense], 3)]
            words.insert(rng.randrange(4), (sense if side else "avocat") if sense else words[0])
            yield " ".join(words) + " ."
        yield ""


def training_files(folder):
    entries = [",".join(pair) for pairs in PAIRS.values() for pair in pairs]
    entries += ["avocat,avocado", "avocat,lawyer", "huile,witness", "rare,oil", "rare,court"]
    entries += ["zut,darn", "zut,drat"]
    return {
        "dictionary": write_lines(folder / "dictionary.csv", entries),
        "source_text": write_lines(folder / "text.fr", [*text(0, 1), "rare salade"]),
        "target_text": write_lines(folder / "text.en", text(1, 2)),
    }
