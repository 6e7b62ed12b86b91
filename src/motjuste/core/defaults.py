"""Defaults that the command line shows without loading anything heavy."""

MAX_LENGTH = 300  # words on either side of a pair that is aligned
