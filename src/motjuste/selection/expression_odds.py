"""How likely a dictionary's term is to gloss some tokens better than their own translations do.

It is a logistic model. scripts/fit_expressions.py fits its weights on parallel text.
"""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from motjuste.core.vocabulary import UNKNOWN, fold
from motjuste.methods.knowledge import Knowledge
from motjuste.methods.passage import Passage
from motjuste.resources.corpus import Reading
from motjuste.selection.clauses import Clauses
from motjuste.selection.content import is_content
from motjuste.selection.particles import Joined, follows_determiner
from motjuste.selection.term_matches import Match

# These features compare the entry with those of its parts. Usualness is a Zipf frequency.
ENTRY_WEIGHTS = {
    "constant": -1.41,
    "explained": -0.24,  # the share of its translation's words that the parts' translations have
    "padded": -0.32,  # that share again, if it has only one content word
    "dictionary_size": -0.68,  # the log of its terms: the more, the less each one means
    "example": -0.23,  # whether it lacks a part of speech, though its parts have theirs
    "noun": 0.76,
    "content_words": 1.25,  # how many it has, as a log
    "usualness": 0.81,  # of its translation
    "parts_usualness": -0.49,  # of the translation of its rarest part
    "translations": -0.01,  # how many it has, as a log
    "wordiness": -0.20,  # how many more words its translation has than it has content words
    "function_words": 1.30,  # their share of its words
    "only_function_words": -1.12,
    "reflexive": 0.99,
}
# These say how well the entry fits the place where it was found.
PLACE_WEIGHTS = {
    "by_lemma": -1.20,  # the share of its words, a verb aside, that match only by their lemmas
    "function_by_lemma": 0.67,  # whether a function word is among those
    "gap": 0.01,  # the tokens in its gaps, as a log
    "opens_phrase": -0.64,  # whether its last word is a preposition or an article with more to come
    "article_first": -0.17,  # whether it begins with an article
    "stray_preposition": -0.64,  # whether it is a verb and a preposition that stand apart
    "noun_for_verb": -0.09,  # whether its verb follows an article
    "name_for_word": -0.16,  # whether it is a name, and the text has no capital
    "whole_clause": 0.21,
}
_GLOSSARY_LOG_ODDS = 3.0  # It stands for ENTRY_WEIGHTS: whoever lists a term means it to be used.
_LEAST_REFLEXIVE_LOG_ODDS = 0.1  # A listed reflexive verb is one word, however poor its entry.
_WORD = re.compile(r"[^\W\d_]+")


class _Gloss(NamedTuple):
    """The translations of a term or of one of its parts."""

    words: list[list[str]]  # the lemmas of each, the most usual first
    usualness: float  # of that one


class Judge:
    def __init__(self, passage: Passage, clauses: Clauses, joined: Sequence[Joined]) -> None:
        self._knowledge, self._text, self._clauses = passage.knowledge, passage.text, clauses
        self._joined = {verb.verb: verb for verb in joined}
        self._is_content = cache(lambda reading: is_content(self._knowledge, reading))
        backwards = Knowledge(self._knowledge.target, self._knowledge.source)
        self._is_target_content = cache(lambda word: is_content(backwards, Reading(word, word)))
        self._gloss = cache(self._find_gloss)
        self._compared = cache(self._compare)

    def log_odds(self, match: Match) -> float:
        place = self.place_features(match)
        log_odds = _weighed(place, PLACE_WEIGHTS)
        if self._knowledge.terms and match.term in self._knowledge.terms.glossary:
            return log_odds + _GLOSSARY_LOG_ODDS
        entry = self.entry_features(match)
        if place["article_first"] and entry["padded"] == 1:
            return -math.inf  # "The house" tells a reader no more than "house".
        log_odds += _weighed(entry, ENTRY_WEIGHTS)
        is_reflexive_verb = match.pronoun != UNKNOWN and len(self.parts(match)) == 2
        return max(log_odds, _LEAST_REFLEXIVE_LOG_ODDS) if is_reflexive_verb else log_odds

    def reason(self, match: Match) -> str:
        sureness = 1 / (1 + math.exp(-self.log_odds(match)))
        return (
            f"the dictionary has “{match.term}”, {sureness:.0%} likely to fit better than its parts"
        )

    def parts(self, match: Match) -> list[Reading]:
        """The words that the term competes with. A verb and its particle are one of them."""
        readings = {token: self._text.reading(token) for token in match.tokens}
        for joined in filter(None, map(self._joined.get, match.tokens)):
            readings[joined.verb] = Reading(joined.lemma, joined.lemma, "VERB")
            del readings[joined.particle]
        return [*readings.values()]

    def entry_features(self, match: Match) -> dict[str, float]:
        return self._compared(match.term, tuple(self.parts(match)), match.pronoun != UNKNOWN)

    def _compare(self, term: str, parts: Sequence[Reading], is_reflexive: bool) -> dict[str, float]:
        knowledge = self._knowledge
        candidates, entries = knowledge.translations(term, "")
        gloss, content = self._gloss(candidates), [*filter(self._is_content, parts)]
        of_parts = [*map(knowledge.translations_of, content or parts)]
        glosses = [self._gloss(part.candidates) for part in of_parts]
        offered = {word for part in glosses for words in part.words for word in words}
        best = gloss.words[0] if gloss.words else [""]
        explained = sum(word in offered for word in best) / len(best)
        tags = {entry.pos for entry in entries} - {""}
        are_tagged = any(entry.pos for part in of_parts for entry in part.entries)
        return {
            "constant": 1,
            "explained": explained,
            "padded": explained * (len(content) < 2 and not is_reflexive),
            "dictionary_size": math.log10(
                1 + len(knowledge.terms.terms if knowledge.terms else ()) / 1000
            ),
            "example": are_tagged and not tags,
            "noun": "NOUN" in tags,
            "content_words": math.log(max(1, len(content))),
            "reflexive": is_reflexive,
            "usualness": gloss.usualness,
            "parts_usualness": min(part.usualness for part in glosses),
            "translations": math.log(max(1, len(candidates))),
            "wordiness": min(2, max(0, len(best) - len(content or parts))),
            "function_words": 1 - len(content) / len(parts),
            "only_function_words": not content,
        }

    def _find_gloss(self, candidates: Sequence[str]) -> _Gloss:
        target, rated = self._knowledge.target, []
        for candidate in candidates:
            lemmas = [*map(target.lemma_of, _WORD.findall(fold(candidate)))] or [candidate]
            words = [word for word in lemmas if self._is_target_content(word)] or lemmas
            share = min(map(target.count, words)) / max(1, target.total)
            # Each further word makes a phrase about ten times rarer.
            rated.append((math.log10(1e9 * share + 100) - (len(words) - 1), words))
        rated.sort(key=lambda pair: -pair[0])
        return _Gloss([words for _, words in rated], rated[0][0] if rated else 0)

    def place_features(self, match: Match) -> dict[str, float]:
        clauses, tokens, grammar = self._clauses, match.tokens, self._clauses.grammar
        first, last = min(tokens), max(tokens)
        joined = self._joined.get(match.verb)
        exempt = (match.verb, match.pronoun, joined.particle if joined else UNKNOWN)
        cited = {*re.findall(r"[^\s'-]+'?|-", match.term), *match.term.split()}
        stand_ins = dict(grammar.stand_ins)
        by_lemma = [
            self._text.reading(token)
            for token in tokens
            if token not in exempt
            and (key := clauses.keys[token]) not in cited
            and stand_ins.get(key) not in cited
            and (" " in match.term or key not in match.term)
        ]
        candidates = self._knowledge.translations(match.term, "").candidates
        is_name = all(candidate.istitle() for candidate in candidates)
        has_capital = any(self._text.reading(token).form[:1].isupper() for token in tokens)
        opens = clauses.keys[last] in grammar.prepositions | grammar.determiners
        return {
            "by_lemma": len(by_lemma) / len(tokens),
            "function_by_lemma": not all(map(self._is_content, by_lemma)),
            "gap": math.log(last - first + 2 - len(tokens)),
            "opens_phrase": opens and not joined and not clauses.ends_clause(last),
            "article_first": clauses.keys[first] in grammar.determiners,
            "stray_preposition": len(tokens) == 2 < last - first + 1
            and not grammar.prepositions.isdisjoint(map(clauses.keys.__getitem__, tokens)),
            "noun_for_verb": match.verb == first and follows_determiner(clauses, first),
            "name_for_word": is_name and not has_capital,
            "whole_clause": clauses.is_break(clauses.key_at(first, -1))
            and clauses.ends_clause(last)
            and last - first < len(tokens),
        }


def _weighed(features: dict[str, float], weights: dict[str, float]) -> float:
    return sum(weights[name] * value for name, value in features.items())
