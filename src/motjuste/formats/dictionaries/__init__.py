"""Bilingual dictionaries and termbases."""
