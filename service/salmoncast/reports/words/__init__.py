"""The words and numbers that memos, plots and the terminal share."""
