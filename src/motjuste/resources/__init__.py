"""Corpora, dictionaries, word lists and lexicons, held as arrays."""
