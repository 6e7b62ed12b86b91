"""Sense questions (Brown, Della Pietra, Della Pietra and Mercer 1991).

A word's sense is the answer to a question about one *informant* in its context, such as the first
noun to its right. The question sorts the informant's values into senses so that the sense carries
as much information as it can about the word's translation.

"Word-sense disambiguation using statistical methods" finds two senses with the flip-flop algorithm.
"A statistical approach to sense disambiguation in machine translation" finds any number by
alternating minimisation. The papers translate through a noisy channel, so their *target* questions
are about our source words, and their *source* questions, which also predict how many words are
generated, are about our target words.
"""
