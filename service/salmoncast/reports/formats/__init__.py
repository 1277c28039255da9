"""What an outline or a table is written as: HTML, Word, spreadsheets and plain text."""
