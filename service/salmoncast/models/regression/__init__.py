"""The regression that an agency builds from terms of its own choosing."""
