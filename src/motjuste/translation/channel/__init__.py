"""The noisy channel of Brown et al. (1990, 1991), over written words labelled with their senses.

A target sentence E is drawn from a trigram model. Each of its words e generates some number of
source words, with probability n(number | e), and each of those with t(f | e); the empty word
generates the rest; a distortion model places them. The translation of F is the E with the largest
P(E) P(F | E). The papers call the generating side the source; here, as everywhere in motjuste, the
source is the language translated from.

A label is the answer to a word's question. For a target word it looks one or two words to the left.
"""
