"""Models of an abundance index, and somebody else's forecast."""
