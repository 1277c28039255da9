"""The ages of a table: in its headings or its rows, in which notation, and as counts or as shares."""
