"""Results for people: sentences, plots, HTML pages and spreadsheets."""
