"""Signs that a file is not meant for its destination, or would undo somebody's work there."""

from collections import Counter
from collections.abc import Iterator, Sequence

from salmoncast.domain.wording.plurals import number_of
from salmoncast.jobs.importing.differences import Data, Difference, Differences
from salmoncast.jobs.importing.names import Directory, is_called, stem_of
from salmoncast.jobs.importing.schemas import Caution
from salmoncast.store.stock.stocks import Stock
from salmoncast.tables import Reading

FEWEST_REPLACED = 3
"""So few changed values are corrections, even if they are most of a series."""


def another_stock(stock: Stock, reading: Reading, directory: Directory) -> Iterator[Caution]:
    """A file's own name counts only if it is that of another stored stock."""
    named = reading.report.stock
    if named is None and not is_called(stock, stem := stem_of(reading.file_name)):
        named = next((other.name for other in directory.named_in(stem) if other.id != stock.id), None)
    elif named and is_called(stock, named):
        return
    if named:
        message = f"The file names the stock {named!r}, but is going into {stock.name!r}."
        yield Caution(code="another_stock", message=message)


def overwriting(before: Data, differences: Differences) -> Iterator[Caution]:
    values = [one for one in differences.changed if one.changes_value]
    for name, changed in Counter(one.series for one in values).items():
        if changed >= FEWEST_REPLACED and 2 * changed > len(before[name]):
            message = f"The file replaces {changed:,} of the {len(before[name]):,} stored values of {name!r}."
            yield Caution(code="replaces_most", message=message)
    if typed := [one for one in values if one.by_hand]:
        lead = f"The file overwrites {number_of(len(typed), 'value')} entered by hand or through the API"
        new = f"{typed[0].new.value:,.10g}" if typed[0].new else "blank"
        message = f"{lead}{_first(typed)}, where {typed[0].row.value:,.10g} becomes {new}."
        yield Caution(code="overwrites_hand_edit", message=message)
    if blanked := [one for one in differences.added if one.by_hand]:
        message = f"The file fills {number_of(len(blanked), 'cell')} blanked by hand{_first(blanked)}."
        yield Caution(code="fills_blanked_cell", message=message)
    if errors := [one for one in differences.changed if one.by_hand and one.changes_error]:
        lead = f"The file removes or changes {number_of(len(errors), 'standard error')} entered by hand"
        yield Caution(code="overwrites_standard_error", message=f"{lead}{_first(errors)}.")


def _first(found: Sequence[Difference]) -> str:
    return f"{', the first' if len(found) > 1 else ':'} in {found[0].row.place} of {found[0].series!r}"
