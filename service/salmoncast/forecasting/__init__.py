"""The library's verbs: from options and a `History` to a result."""
