"""What a model knows out of context, in the formats of other tools."""
