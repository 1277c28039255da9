"""A known stock, written out in a random layout and spelling, as the property test and the fuzzer need."""

import csv
import io
import random
from typing import NamedTuple

from salmoncast.domain.age import parse_age

AGE_SETS = (["1.2", "1.3", "2.2", "2.3"], ["0.2", "0.3", "0.4"], ["1.1", "2.1"], ["3", "4", "5", "6"])
EUROPEAN = ("{f}.{o}", "Age {f}.{o}", "R{f}_{o}", "age_{f}{o}", "X{f}.{o}", "{t}({s})", "{t}_{s}", "{t}{s}")
TOTAL = ("{t}", "Age {t}", "age{t}", "R{t}", "{t}-year-olds", "rec_{t}")
YEARS = {
    "brood": ("Brood Year", "BY", "broodyr", "BROOD_YEAR", "Cohort", "Year"),
    "return": ("Return Year", "run_year", "RetYr", "Year of return", "Year"),
}
UNKNOWNS = ("", "NA", "n/a", "-999", "-99.9", "#DIV/0!", "no survey", ".")
LAYOUTS = (
    "wide",
    "long",
    "long with total",
    "by sex",
    "by origin",
    "across",
    "shares",
    "catch",
    "long shares",
)


class Written(NamedTuple):
    content: bytes
    returns: dict
    """By return year and age."""
    answers: dict
    """The true answer to each question that the reader may ask."""


class Style(NamedTuple):
    year_heading: str
    ages: dict
    unknown: str
    decimal: str
    grouped: bool

    def number(self, value):
        if value is None:
            return self.unknown.replace(".", self.decimal) if self.unknown != "." else "."
        text = f"{value:,}" if self.grouped else str(value)
        return text.translate({ord(","): " ", ord("."): ","}) if self.decimal == "," else text


def write_stock(rng: random.Random) -> Written:
    ages = [parse_age(age) for age in rng.choice(AGE_SETS)]
    year_type, layout, delimiter = rng.choice(list(YEARS)), rng.choice(LAYOUTS), rng.choice(",,;\t")
    form = rng.choice(TOTAL if ages[0].freshwater is None else EUROPEAN)
    headings = YEARS[year_type]
    style = Style(
        rng.choice(headings if year_type == "return" else headings[:-1]),
        {age: spelt(age, form) for age in ages},
        rng.choice(UNKNOWNS),
        "," if delimiter == ";" else ".",
        rng.random() < 0.4,
    )
    first, scale = rng.randint(1960, 2000), 10 ** rng.randint(0, 3)
    counts = {
        year: {age: scale * rng.randint(20, 900) + rng.randrange(scale) for age in ages}
        for year in range(first, first + rng.randint(6, 14))
    }
    if "share" not in layout:
        counts[rng.choice(list(counts))][rng.choice(ages)] = None
    rows = _WRITERS[layout](counts, style, rng)
    returns = {
        (year + age.total * (year_type == "brood"), str(age)): count
        for year, by_age in counts.items()
        for age, count in by_age.items()
        if count is not None
    }
    notation = "gilbert_rich" if "{t}" in form else "european"
    answers = {
        "year_type": year_type,
        "age_notation": notation,
        "decimal": "comma" if delimiter == ";" else "point",
    }
    return Written(_saved(rows, delimiter, rng), returns, answers)


def spelt(age, form):
    freshwater = age.freshwater or 0
    return form.format(t=age.total, f=freshwater, o=age.total - freshwater - 1, s=freshwater + 1)


def _sum(by_age):
    return None if None in by_age.values() else sum(by_age.values())


def _split(count, rng):
    part = count and rng.randint(1, count - 1)
    return part, count and count - part


def _wide(counts, style, rng):
    total = rng.choice([[], ["Total"], ["Total Return"]])
    body = [
        [year, *map(style.number, [*by_age.values(), *(_sum(by_age) for _ in total)])]
        for year, by_age in counts.items()
    ]
    return [[style.year_heading, *style.ages.values(), *total], *body[:: rng.choice([1, -1])]]


def _across(counts, style, rng):
    return [list(row) for row in zip(*_wide(counts, style, rng), strict=True)]


def _each(counts, style):
    for year, by_age in counts.items():
        for age, count in by_age.items():
            yield [year, style.ages[age]], count, _sum(by_age)


def _long(counts, style, rng):
    body = [[*place, style.number(count)] for place, count, _ in _each(counts, style)]
    rng.shuffle(body)
    return [
        [style.year_heading, rng.choice(["Age", "age_class"]), rng.choice(["Returns", "n fish", "Adults"])],
        *body,
    ]


def _long_with_total(counts, style, rng):
    body = [
        [*place, style.number(count), style.number(total)] for place, count, total in _each(counts, style)
    ]
    return [
        [
            style.year_heading,
            "Age",
            rng.choice(["Number", "Fish at age"]),
            rng.choice(["Total", "Total Return"]),
        ],
        *body,
    ]


def _by_sex(counts, style, rng):
    labels = rng.choice([("F", "M"), ("Female", "Male")])
    body = [
        [*place, label, style.number(part)]
        for place, count, _ in _each(counts, style)
        for label, part in zip(labels, _split(count, rng), strict=True)
    ]
    return [[style.year_heading, "Age", rng.choice(["Sex", "Group"]), "Count"], *body]


def _by_origin(counts, style, rng):
    rows = [[style.year_heading, rng.choice(["Origin", "Production"]), *style.ages.values()]]
    for year, by_age in counts.items():
        parts = zip(*(_split(count, rng) for count in by_age.values()), strict=True)
        rows += [
            [year, label, *map(style.number, part)]
            for label, part in zip(("Wild", "Hatchery"), parts, strict=True)
        ]
    return rows


def _shares(counts, style, rng):
    whole = rng.choice([1, 100])
    body = [
        [
            year,
            rng.randint(200, 500),
            *(style.number(round(whole * n / _sum(by_age), 9)) for n in by_age.values()),
            style.number(_sum(by_age)),
        ]
        for year, by_age in counts.items()
    ]
    return [
        [style.year_heading, rng.choice(["n", "Sample size"]), *style.ages.values(), "Total Return"],
        *body,
    ]


def _long_shares(counts, style, rng):
    body = [
        [*place, style.number(round(n / total, 9)), style.number(total)]
        for place, n, total in _each(counts, style)
    ]
    return [[style.year_heading, "Age", rng.choice(["Proportion", "p"]), "Total Return"], *body]


def _catch(counts, style, rng):
    body = [[*place, *map(style.number, _split(count, rng))] for place, count, _ in _each(counts, style)]
    return [
        [style.year_heading, "Age", rng.choice(["Escapement", "spwn"]), rng.choice(["Catch", "Harvest"])],
        *body,
    ]


_WRITERS = dict(
    zip(
        LAYOUTS,
        (_wide, _long, _long_with_total, _by_sex, _by_origin, _across, _shares, _catch, _long_shares),
        strict=True,
    )
)


def _saved(rows, delimiter, rng):
    above = rng.choice([[], [["Table 3. Vole River salmon"], []], [["# Preliminary, 2024"]]])
    below = rng.choice([[], [[], ["Source: weir and sonar counts"]], [["* preliminary"]]])
    margin = rng.choice([[], [], [""]])
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"]))
    writer.writerows([*above, *([*margin, *row] for row in rows), *below])
    return output.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
