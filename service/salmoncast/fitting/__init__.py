"""Numerics that know nothing of salmon."""
