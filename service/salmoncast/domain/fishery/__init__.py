"""What managers do with a run: targets, goals, catches and the troll index."""
