"""How a table of counts by age is read where it has no row, or changes its labels."""
