"""Text to tokens with offsets, lemmas and, where known, parts of speech, tenses and heads."""
