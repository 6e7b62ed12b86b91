"""Training from the given inputs, the stored model, and selection."""
