"""What one cell, heading or title says, taken alone. Every stage may ask."""
