"""Models that forecast a brood from its parents."""
