"""Alignment and counting over integer-coded corpora."""
