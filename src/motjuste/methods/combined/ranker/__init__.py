"""A logistic regression for each source word, over features of its context."""
