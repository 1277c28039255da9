"""Reads series from an agency's own database, by the queries in the operator's config file.

`config` is that file, `source` runs its queries, `rows` makes observations of the answers, `stocks`
finds whose they are, `doubts` looks for signs that the source is not whole, and `storing` writes revisions.
"""

from salmoncast.sync.config import SyncConfig
from salmoncast.sync.storing import SyncReport, sync

__all__ = ["SyncConfig", "SyncReport", "sync"]
