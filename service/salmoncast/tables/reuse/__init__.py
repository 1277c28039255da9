"""A mapping that was made for one file, carried over to another."""
