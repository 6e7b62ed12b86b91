"""Folders of arrays: models, prepared corpora and checkpoints."""
