"""The total of several stocks."""
