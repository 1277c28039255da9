"""Models that forecast each age from the younger fish of its brood."""
