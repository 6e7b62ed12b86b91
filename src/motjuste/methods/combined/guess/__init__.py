"""How likely each translation is out of context, where no parallel text says."""
