"""What each column of a table means, as a mapping says."""
