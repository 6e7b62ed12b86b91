"""Ways of choosing a translation; one module or subpackage a method."""
