"""Spreadsheets and delimited text, and what their columns mean."""
