"""Word alignment: Model 1, then an HMM, both directions trained to agree."""
