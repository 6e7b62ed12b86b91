"""Scores on labelled words, with intervals."""
