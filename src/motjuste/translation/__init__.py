"""Sentence translation: analysis labels words, transfer decodes, synthesis writes text."""
