"""Sorts out blocks of age columns: counts, their standard errors, their parts, and shares."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS
from salmoncast.tables.cells import same
from salmoncast.tables.meaning.arithmetic import (
    SHARE_TOLERANCE,
    Numbers,
    adds_up,
    is_whole,
    row_sums,
    typical_ratio,
    whole_of,
)
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.meaning.notation import settle
from salmoncast.tables.notes import a_few, choose
from salmoncast.tables.spelling.ages import AgeMark
from salmoncast.tables.spelling.headings import error_role, is_sample_size, is_share, qualified_age, series_in
from salmoncast.tables.spelling.titles import speaks_of_ocean_age, stated_unit, unit_in
from salmoncast.tables.spelling.words import COUNT_WORDS, NEUTRAL, SUBGROUPS, TOTALS, tokens

Block = tuple[Column, ...]
FEWEST_SUMS = 3
"""Rows that must sum to 1 or 100, where no title speaks of shares."""
VARIANT_RATIO = 1.5
"""Numbered columns that add up to so much more than the total beside them are versions of it, not ages."""
YOUNGEST_ALONE = 3
"""A lone `R3` is a coho's only age. A lone `rec_2` is likelier a second try at `rec`."""
_PERCENTILES = frozenset({"5", "2.5", "9_7", "9_9", *(f"{p // 10}_{p % 10}" for p in range(5, 100, 5))})
"""As they read when taken for ages."""
_NOT_A_NAME = NEUTRAL - TOTALS | COUNT_WORDS.keys() | {"age", "ages", "class", "at", "year", "years"}


def sort_blocks(meaning: Meaning) -> Meaning:
    meaning = _without_subtotals(_with_qualified_ages(_without_false_ages(_without_percentiles(meaning))))
    blocks = []
    for block in _blocks(meaning.columns):
        block = _titled(meaning, block)
        if block[0].role in ("value", "age_share"):
            blocks.append(block)
        meaning = meaning.changed(block)
    if counts := [block for block in blocks if block[0].role == "value"]:
        shares = [column for block in blocks if block not in counts for column in block]
        if not shares or any(block[0].series == RETURNS for block in counts):
            meaning, blocks = (
                meaning.changed(c.ignored("it holds shares, not counts") for c in shares),
                counts,
            )
    by_series = defaultdict(list)
    for block in blocks:
        meaning, block = _with_ages(meaning, block)
        by_series[block[0].role, block[0].series].append(block)
    for rivals in by_series.values():
        meaning = _settle_rivals(meaning, rivals)
    wanted = [name for name in meaning.wanted if not any(_is_part(c, name) for c in meaning.having("value"))]
    return replace(meaning, wanted=tuple(wanted))


def _without_percentiles(meaning: Meaning) -> Meaning:
    """`recruits50`, `p10` and `p90` are no ages, unless other ages stand beside them."""
    for role in ("value", "age_share"):
        marks = {column: column.mark for column in meaning.having(role) if column.mark}
        if any(c.given or f"{m}" not in _PERCENTILES or _says_age(c, m) for c, m in marks.items()):
            continue
        if {str(mark) for mark in marks.values()} == {"5"}:
            continue
        meaning = meaning.changed(replace(c, role="other", series=None, mark=None) for c in marks)
    return meaning


def _says_age(column: Column, mark: AgeMark) -> bool:
    return (mark.named and column.role == "value") or "age" in column.text.lower()


def _without_subtotals(meaning: Meaning) -> Meaning:
    """Total or ocean ages that only add up the European ages beside them."""
    for kind in ("single", "ocean"):
        marks = {c: c.mark for c in meaning.having("value", "age_share") if c.mark}
        finer = {
            column: [
                meaning.numbers(other)
                for other, fine in marks.items()
                if fine.kind in ("dotted", "joined")
                and (fine.second if kind == "ocean" else fine.first + fine.second + 1) == mark.first
                and (other.role, other.series or RETURNS) == (column.role, column.series or RETURNS)
            ]
            for column, mark in marks.items()
            if mark.kind == kind and not column.given
        }
        if any(len(parts) > 1 and adds_up(meaning.numbers(column), parts) for column, parts in finer.items()):
            meaning = meaning.changed(c.ignored("it adds up the European ages") for c in finer if finer[c])
    return meaning


def _without_false_ages(meaning: Meaning) -> Meaning:
    """`total_run2` is an age only if the columns beside it bear that out."""
    aged = [column for column in meaning.having("value") if column.mark]
    plain = [
        meaning.numbers(c)
        for c in meaning.having("value", "total")
        if not c.mark and c.series in (None, RETURNS)
    ]
    if any(
        column.given or (column.mark and column.mark.kind != "single" and len(aged) > 1) for column in aged
    ):
        return meaning
    doubtful = [
        column for column in aged if column.mark and not column.mark.named and column.mark.kind != "dotted"
    ]
    if not doubtful or len(doubtful) < len(aged):
        return meaning
    numbers = [meaning.numbers(column) for column in aged]
    oldest = max(column.mark.first for column in aged if column.mark)
    if any(adds_up(total, numbers) for total in plain) and (
        len(aged) > 1 or "total" not in tokens(aged[0].text)
    ):
        return meaning
    if len(aged) == 1:
        false = bool(plain) or oldest < YOUNGEST_ALONE or "total" in tokens(aged[0].text)
    else:
        ratios = [typical_ratio(row_sums(numbers), total) or 1 for total in plain]
        false = oldest < YOUNGEST_ALONE or min(ratios, default=1) > VARIANT_RATIO
    return (
        meaning.changed(replace(c, role="other", series=None, mark=None) for c in aged) if false else meaning
    )


def _with_qualified_ages(meaning: Meaning) -> Meaning:
    """`age3_hatchery` is an age if its neighbours share its words, and no plain ages stand beside them."""
    if meaning.having("age", "ocean_age") or any(column.mark for column in meaning.having("value")):
        return meaning
    senses = {column: sense for column in meaning.having("other") if (sense := qualified_age(column.text))}
    sizes = Counter((sense.series, sense.part) for sense in senses.values())
    return meaning.changed(
        replace(column, role="value", series=sense.series, mark=sense.mark, part=_part_name(sense.part))
        for column, sense in senses.items()
        if sizes[sense.series, sense.part] > 1
    )


def _blocks(columns: Sequence[Column]) -> list[Block]:
    """Runs of age columns. One ends at another kind of column, or where an age comes again."""
    blocks: list[list[Column]] = []
    open_blocks: dict[object, list[Column]] = {}
    for column in columns:
        if column.role in ("value", "age_share") and column.mark:
            kind = column.role if not column.given else "value", column.series, column.part
            block = open_blocks.get(kind)
            if block is None or column.mark[:3] in [one.mark and one.mark[:3] for one in block]:
                blocks.append(block := [])
                open_blocks[kind] = block
            block.append(column)
        elif column.role not in ("se", "cv") and not is_share(column.text):
            open_blocks = {}
    return [tuple(block) for block in blocks]


def _title(block: Block) -> str:
    return " ".join(text for column in block for text in column.heading.titles if text != column.text)


def _part_name(text: str) -> str:
    return " ".join(word for word in tokens(text) if word not in _NOT_A_NAME)


def _titled(meaning: Meaning, block: Block) -> Block:
    """As the title over it, and its sums, show it to be."""
    title = _title(block)
    # A title on the left reaches over a block that has none, and not over one with `Age` centred above it.
    over = "" if title and _stands_alone(meaning, block) else block[0].heading.over
    series = block[0].series or series_in(title) or series_in(over) or RETURNS
    block = tuple(
        replace(c, series=series, unit=c.unit or unit_in(title), part=c.part or _part_name(title))
        for c in block
    )
    if len(block) == 1 and block[0].role == "age_share" and not block[0].given:
        return (block[0].ignored("it holds the share of one age alone"),)
    if any(column.role == "age_share" for column in block):
        return tuple(column.as_role("age_share") for column in block)
    if any(column.given for column in block):
        return block
    if role := error_role(title):
        return tuple(column.as_role(role) for column in block)
    if _holds_shares(meaning, block, title):
        return tuple(column.as_role("age_share") for column in block)
    if {"length", "weight"} & set(tokens(title)):
        return tuple(column.ignored("it holds sizes, not counts") for column in block)
    return block


def _stands_alone(meaning: Meaning, block: Block) -> bool:
    """Whether the title on the block's left heads a column of its own, which is not the block's sum."""
    over = block[0].heading.over
    owners = [c for c in meaning.columns[: block[0].index] if c.heading.titles[:1] == (over,) and not c.mark]
    return bool(owners) and not adds_up(meaning.numbers(owners[-1]), [_sums(meaning, block)])


def _holds_shares(meaning: Meaning, block: Block, title: str) -> bool:
    marked = (column for column in block if not meaning.table.is_plain(column.index))
    if any(text.endswith("%") for column in marked for text in meaning.table.texts(column.index)):
        return True
    sums = row_sums([meaning.numbers(column) for column in block])
    if is_share(title) or (is_sample_size(title) and title.lower() != "n"):
        # "Age composition" may well stand over numbers of fish.
        return (
            "composition" not in tokens(title)
            or max(filter(None, sums), default=0) < 100 * (1 + SHARE_TOLERANCE)
            or "%" in title
        )
    said = any(is_share(line) for line in meaning.table.titles)
    scaled = (
        meaning.options.unit
        or block[0].unit
        or stated_unit([*meaning.table.titles, *meaning.table.footnotes])
    )
    known = [total for total in sums if total]
    under_one = len(known) > 1 and not scaled and all(1 / 2 < total < 1 + SHARE_TOLERANCE for total in known)
    fractions = under_one and not all(is_whole(meaning.numbers(column)) for column in block)
    return len(block) > 1 and (fractions or whole_of(sums, at_least=1 if said else FEWEST_SUMS) is not None)


def _with_ages(meaning: Meaning, block: Block) -> tuple[Meaning, Block]:
    marks = [column.mark for column in block if column.mark]
    around = [_title(block), block[0].heading.over, *meaning.table.titles[-2:]]
    at_sea = (
        any(map(speaks_of_ocean_age, around))
        and min(mark.first for mark in marks) <= 2
        and max(m.first for m in marks) < 7
    )
    at_sea = at_sea or all({"ocean", "salt", "sea"} & set(tokens(column.text)) for column in block)
    options = meaning.options
    if (
        not at_sea
        and not options.age_notation
        and (any(c.given for c in block) or _unused_age_one(meaning, block))
    ):
        options = options.model_copy(update={"age_notation": "total"})
    ages, warnings = settle(marks, meaning.species, options, at_sea)
    block = tuple(replace(column, age=column.mark and ages[column.mark]) for column in block)
    return meaning.changed(block).warn(*warnings), block


def _unused_age_one(meaning: Meaning, block: Block) -> bool:
    ones = [column for column in block if column.mark and column.mark[:2] == ("single", 1)]
    return bool(ones) and not any(meaning.numbers(ones[0]))


def _sums(meaning: Meaning, block: Block) -> Numbers:
    return row_sums([meaning.numbers(column) for column in block])


def _is_european(block: Block) -> bool:
    return any(column.age and column.age.freshwater is not None for column in block)


def _is_part(column: Column, name: str) -> bool:
    return bool(column.part) and (same(column.part, name) or column.part == _part_name(name))


def _settle_rivals(meaning: Meaning, blocks: list[Block]) -> Meaning:
    """Blocks of one series go side by side, repeat each other, or are parts of a whole."""
    finer = {c.age.total for block in blocks if _is_european(block) for c in block if c.age}
    for block in [b for b in blocks if not _is_european(b) and finer & {c.age.total for c in b if c.age}]:
        meaning = meaning.changed(column.ignored("it adds up the European ages") for column in block)
        blocks = [other for other in blocks if other is not block]
    ages = [column.age for block in blocks for column in block]
    names = [block[0].part for block in blocks]
    chosen = [block for block in blocks if any(_is_part(block[0], name) for name in meaning.wanted)]
    if len(set(ages)) == len(ages) and not chosen and (len(set(names) - {""}) < 2 or _are_parts(names)):
        return meaning.changed(replace(column, part="") for block in blocks for column in block)
    if chosen:
        return _keep(meaning, blocks, chosen, "`select` names another set of ages")
    for block in blocks:
        others = [_sums(meaning, other) for other in blocks if other is not block]
        if block[0].part in TOTALS or (len(others) > 1 and adds_up(_sums(meaning, block), others)):
            return _keep(meaning, blocks, [block], f"it is a part of the ages from {block[0].label}")
    if blocks[0][0].role == "value" and all(names) and len(set(names)) == len(names):
        if _are_parts(names):
            return meaning
        raise choose(f"The file has a set of ages for each of {a_few(names)}.", "select", names)
    if blocks[0][0].role == "age_share":
        return meaning.changed(c.ignored("it holds one of several sets of shares") for b in blocks for c in b)
    columns = [column for block in blocks for column in block]
    again = next((column for i, column in enumerate(columns) if column.age in ages[:i]), blocks[-1][0])
    raise InvalidInput(
        f"The ages from {columns[0].label} come again from {again.label}. Say what the second set holds, or "
        "leave it out, with `columns`."
    )


def _are_parts(names: Sequence[str]) -> bool:
    return all(set(name.split()) <= SUBGROUPS for name in names)


def _keep(meaning: Meaning, blocks: Sequence[Block], kept: Sequence[Block], why: str) -> Meaning:
    return meaning.changed(column.ignored(why) for block in blocks if block not in kept for column in block)


def attach_errors(meaning: Meaning) -> Meaning:
    """An error column belongs to the values that it names, or else to the nearest on its left."""
    values, changed = meaning.having("value", "total"), []
    for column in meaning.having("se", "cv"):
        if column.of is not None:
            continue
        if column.mark or column.series:
            age = column.mark and column.mark[:3]
            owners = [
                v for v in values if (v.mark and v.mark[:3]) == age and column.series in (None, v.series)
            ]
        else:
            owners = [v for v in values if v.index == column.index - 1] or (
                values if len(values) == 1 else []
            )
        before = [owner for owner in owners if owner.index < column.index]
        owner = before[-1] if before else next(iter(owners), None)
        changed.append(
            replace(column, of=owner.index)
            if owner
            else column.ignored("it is the error of no column that was read")
        )
    return meaning.changed(changed)
