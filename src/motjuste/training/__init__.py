"""From the input files to a model."""
