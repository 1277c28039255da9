"""Models made of other models: one for each age, the best of several, and odds from a record."""
