"""Translation from unrelated text in two languages (Kikui 1999).

"Resolving translation ambiguity using non-parallel bilingual corpora" clusters the contexts of a
source word into usages, describes each usage by its characteristic words, and translates that list
of terms by choosing the alternatives whose target vectors lie closest together. A new occurrence
gets the translation of the nearest usage.

`clusters` is that method. `termlist` is the paper's earlier one, which needs no source text and
translates the word together with the weightiest words around it. docs/methods/kikui.md lists where
both depart from the paper.
"""
