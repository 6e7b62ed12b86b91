"""One log-linear model over all the evidence that a model has.

A candidate's score is a sum of terms, and its probability is the softmax of the scores:

- how usual a translation it is: its links in parallel text, smoothed towards a guess from its
  frequency, the dictionary, its spelling and how its neighbours in two unrelated texts compare;
- how it is associated, in target text, with the translations of the words around it;
- the weights that a ranker learnt for this word's own contexts, from links or by self-training.

`--explain` prints these terms, as they are.
"""
