"""Bytes to the shared types and back, grouped by what a file holds."""
