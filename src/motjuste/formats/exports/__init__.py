"""Formats that are written for other tools."""
