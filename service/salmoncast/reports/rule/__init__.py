"""A forecast's harvest rule in words, as tables and as a plot."""
