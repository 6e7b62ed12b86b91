"""The kinds of evidence. A new one is a module here and a line in `registry.py`."""
