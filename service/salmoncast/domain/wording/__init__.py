"""How messages are worded, for programs and for people."""
