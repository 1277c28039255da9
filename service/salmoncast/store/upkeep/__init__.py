"""Work on a whole database."""
