"""Apertium's streams and rules."""
