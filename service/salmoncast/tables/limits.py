"""Limits on a file, far above any real one. Each is checked before the memory is spent."""

MAX_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 64 * 2**20
MAX_CELLS = 2_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 1000
MAX_SERIES = 200
MAX_STOCKS = 1000
MAX_MAPPING_BYTES = 512 * 2**10
LONGEST_NAME = 100
"""Of a stacked table."""
REMEMBERED = 8192
"""How many spellings each function keeps its answer for. A large file repeats the same few."""
