"""The outline of each kind of memo: what it says, and in which order."""
