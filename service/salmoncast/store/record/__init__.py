"""What was issued, which forecast is current, and the guards and undoing of writes."""
