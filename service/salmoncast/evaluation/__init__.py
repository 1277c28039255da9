"""Hindcast schemes and scores, for anything that is a `Model`."""
