"""Text to translate or to learn from."""
