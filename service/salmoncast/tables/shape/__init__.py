"""A grid to a table: a header, and a row for each year or date."""
