"""Files of sentence pairs, translation memories and message catalogues."""
