"""`db prune`: keeps the database from growing for ever."""

import datetime as dt
from typing import Annotated

from typer import Option

from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import listed, spaced
from salmoncast.settings import Settings

MOST_DAYS = 36_500


def prune(
    older_than: Annotated[
        int, Option(metavar="DAYS", min=0, max=MOST_DAYS, help="Remove jobs that ended longer ago than this.")
    ],
    dry_run: Annotated[bool, Option("--dry-run", help="Say what would go, and remove nothing.")] = False,
) -> None:
    """Remove old jobs and their results, but none that was ever issued or is current."""
    from salmoncast.store.upkeep import prune as pruning

    before = dt.datetime.now(dt.UTC) - dt.timedelta(older_than)
    with migrated(Settings.load()) as database:
        removed, spared = pruning.prune(database, before, dry_run)
    kinds = listed([number_of(count, spaced(kind)) for kind, count in removed.most_common()]) or "no jobs"
    say(f"{'Would remove' if dry_run else 'Removed'} {kinds} that ended before {before:%Y-%m-%d %H:%M} UTC.")
    if spared:
        say(
            f"{'Would keep' if dry_run else 'Kept'} {number_of(spared, 'job')} as old: issued, current, the "
            "latest of a year, or in a batch with one of those."
        )
