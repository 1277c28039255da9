"""What the skill benchmarks share."""
