"""Reading by a mapping: one that a reply gave, one written by hand, and one made for an earlier file."""

import datetime as dt

import pytest

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables import ReadOptions, Saved, parse_mapping, read_stocks, read_table, view_sheet
from tests.tables.reading import cells, cells_of, read, said, xlsx

BROODS = "Brood Year,Esc,1.2,1.3\n2010,900,10,30\n2011,800,20,40\n"
WEIR = "Year,Count,SST\n2010,500,9.5\n2011,600,9.1\n"
WEIR_ROLES = {"A": "return_year", "B": "spawners", "C": "value"}


def mapped(area, roles, **fields):
    """`roles` is by column or row: a role, or a role with further fields."""
    columns = [
        {"row" if isinstance(place, int) else "column": place}
        | ({"role": role} if isinstance(role, str) else {"role": role[0], **role[1]})
        for place, role in roles.items()
    ]
    return parse_mapping({"range": area, "columns": columns, **fields})


def by(content, mapping, **options):
    return read_table(
        content.encode() if isinstance(content, str) else content, ReadOptions(**options), mapping
    )


def by_saved(first, mapping, second, **options):
    saved = Saved(by(first, mapping).report.mapping, "the saved mapping")
    return read_table(
        second.encode() if isinstance(second, str) else second, ReadOptions(**options), None, [saved]
    )


def test_a_guess_is_written_as_a_person_would_write_it():
    mapping = read(
        xlsx(Brood=[["Vole River"], [], ["", "Brood Year", "1.2", "Esc"], ["", 2010, 5, 9]])
    ).report.mapping
    written = mapping.model_dump(mode="json")
    assert (written["sheet"], written["range"]) == ("Brood", "B3:D")
    assert written["columns"] == [
        {"column": "B", "role": "brood_year"},
        {"column": "C", "role": "returns", "age": "1.2"},
        {"column": "D", "role": "spawners"},
    ]


def test_a_mapping_reads_only_what_it_lists_whatever_the_headings_say():
    book = xlsx(Notes=[["x"]], Brood=[[], [], [7, "Catch", "Year", "Age 4", "Esc"], [8, 2010, 5, 9, 3]])
    roles = {"B": "brood_year", "C": ("returns", {"age": "1.2"}), "D": "spawners"}
    reading = by(book, mapped("B3:E", roles, sheet="Brood"))
    assert cells_of(reading) == {("returns", 2014, "1.2"): 5, ("spawners", 2010, ""): 9}
    assert "Column E (Esc): the mapping does not list it." in reading.report.ignored


def test_columns_of_one_series_are_added_each_in_its_own_unit():
    content = "y;a;b;c\n" + "".join(f"{2010 + i};{100 * i};{200 * i};0,{3 * i}\n" for i in (1, 2, 3))
    roles = {"A": "return_year", "B": "returns", "C": "returns", "D": ("returns", {"unit": "thousands"})}
    assert list(cells_of(by(content, mapped("A1:D", roles))).values()) == [600, 1200, 1800]


def test_equal_columns_are_both_counted():
    roles = {"A": "year", "B": "harvest", "C": "harvest", "D": "value"}
    assert cells_of(by("y,a,b,t\n2010,5,5,1\n2011,7,7,2", mapped("A1:D", roles)))["harvest", 2011, ""] == 14


def test_an_open_range_ends_with_its_table_and_a_closed_one_says_what_it_cuts_off():
    content = WEIR + "\nYear,Harvest\n2010,1\n"
    assert len(by(content, mapped("A1:C", WEIR_ROLES)).series["spawners"]) == 2
    short = by(content, mapped("A1:C2", WEIR_ROLES))
    assert len(short.series["spawners"]) == 1
    assert "from row 3 it was not read" in said(short)


def test_years_across_are_mapped_by_row():
    roles = {1: "brood_year", 2: ("returns", {"age": "4"}), 4: "spawners"}
    reading = by("x,2010,2011\na,1,2\nb,3,4\nc,5,6\n", mapped("A1:C", roles, orientation="across"))
    assert cells_of(reading) == {
        ("returns", 2014, "4"): 1,
        ("returns", 2015, "4"): 2,
        ("spawners", 2010, ""): 5,
        ("spawners", 2011, ""): 6,
    }


@pytest.mark.parametrize("fixed", [{"year": 2021, "month": 5}, {"year": "A1", "month": "A1"}])
def test_a_year_and_month_can_be_fixed_for_the_whole_table(fixed):
    mapping = mapped("A2:B", {"A": "day", "B": ("value", {"series": "weir"})}, **fixed)
    assert cells_of(by("Counts of May 2021\nd,n\n9,198\nTotal,198\n", mapping)) == {
        ("weir", dt.date(2021, 5, 9), ""): 198
    }


def test_one_years_ages_need_no_column_of_years():
    reading = by(
        "Age,Fish\n1.2,5\n1.3,7\nTotal,12\n", mapped("A1:B", {"A": "age", "B": "returns"}, year=2025)
    )
    assert cells_of(reading) == {("returns", 2025, "1.2"): 5, ("returns", 2025, "1.3"): 7}


def test_a_span_of_months_goes_by_the_year_that_is_chosen():
    content = "Period,Run\nOct 1969 - Mar 1970,5\nOct 1970 - Mar 1971,6\n"
    with pytest.raises(Ambiguous, match="season_year"):
        read(content)
    mapping = mapped("A1:B", {"A": "return_year", "B": "returns"}, season_year="start")
    assert cells_of(by(content, mapping))["returns", 1969, ""] == 5
    assert cells(content.replace("Oct", "Dec"))["returns", 1970, ""] == 5


@pytest.mark.parametrize(
    ("area", "roles", "fields", "words"),
    [
        ("A1:C", {"A": "year", "B": "ignroe"}, {}, r"columns\[1\].role"),
        ("A1:B", WEIR_ROLES, {}, "does not reach column C"),
        ("C1:A", {}, {}, "top left"),
        ("A1:C", {"B": "spawners"}, {}, "when the values are from"),
        ("A2:C", WEIR_ROLES, {}, "row 2 for the header, but that is a row of data"),
        ("A9:C", WEIR_ROLES, {}, "no rows of data"),
        ("A1:C", {"A": "year", "B": ("returns", {"age": "1.2"})}, {}, "`brood_year` or `return_year`"),
        ("A1:C", {"A": ("year", {"age": "4"})}, {}, "takes no `age`"),
        ("A1:C", {"A": "year", "B": "se", "C": "returns"}, {}, "belong to no values"),
        ("A1:C", WEIR_ROLES, {"year": 2020}, "also a `year`"),
        ("A1:C", WEIR_ROLES, {"select": "Vole"}, "no sheet or stock named 'Vole'"),
        ("A1:C", WEIR_ROLES, {"orientation": "across"}, "row 1 has none"),
    ],
)
def test_a_wrong_mapping_is_refused_with_its_cause(area, roles, fields, words):
    with pytest.raises(InvalidInput, match=words):
        by(WEIR, mapped(area, roles, **fields))


def test_a_unit_that_the_mapping_lacks_is_pointed_out():
    assert "speaks of thousands" in said(by("In thousands of fish\n" + WEIR, mapped("A2:C", WEIR_ROLES)))


def test_a_mapping_without_its_select_reads_every_stock():
    content = b"River,Year,Count\nA,2010,1\nB,2010,2\n"
    mapping = mapped("A1:C", {"A": "stock", "B": "year", "C": "spawners"})
    readings = read_stocks(content, ReadOptions(), mapping=mapping)
    assert [(one.report.mapping.select, one.series["spawners"][0].value) for one in readings] == [
        ("A", 1),
        ("B", 2),
    ]


def test_a_sent_mapping_follows_moved_columns_and_reads_renamed_ones_in_place():
    mapping, right = read(BROODS).report.mapping, cells(BROODS)
    moved = by("Brood Year,Note,1.3,1.2,Esc\n2010,,30,10,900\n2011,,40,20,800\n", mapping)
    assert (cells_of(moved), "'Esc' has moved to column E" in said(moved)) == (right, True)
    renamed = by(BROODS.replace("Esc", "x"), mapping)
    assert (cells_of(renamed), "'Esc' in column B is now 'x'" in said(renamed)) == (right, True)
    with pytest.raises(InvalidInput, match="'Esc' is gone"):
        by("Brood Year,1.2,1.3\n2010,10,30\n", mapping)


@pytest.mark.parametrize(
    "later",
    [
        WEIR + "2012,700,9\n",
        "Vole weir\n\nSST,year,COUNT\n9,2012,700\n",
        "Year;Count;SST\n2012;700;9,5\n",
        xlsx(Notes=[["none"]], Weir=[["Year", "Count", "SST"], [2012, 700, 9]]),
        "Year,Count\n2012,700\n",
    ],
    ids=["a new row", "moved", "another separator", "a workbook", "a column gone"],
)
def test_a_saved_correction_holds_for_the_next_file(later):
    reading = by_saved(WEIR, mapped("A1:C", WEIR_ROLES), later)
    assert cells_of(reading)["spawners", 2012, ""] == 700
    assert "returns" not in reading.series
    assert (reading.report.mapping_source, "read by the saved mapping" in said(reading)) == ("saved", True)


def test_a_new_column_is_read_only_where_it_is_plain():
    grown = by_saved(BROODS, read(BROODS).report.mapping, "Brood Year,Esc,1.2,2.2,1.3\n2012,700,1,2,3\n")
    assert cells_of(grown)["returns", 2017, "2.2"] == 2
    assert "'2.2' was read as returns, age 2.2" in said(grown)
    odd = by_saved(WEIR, mapped("A1:C", WEIR_ROLES), "Year,Count,SST,Total\n2012,700,9,5\n")
    assert (sorted(odd.series), "'Total' was left unread" in said(odd)) == (["spawners", "sst"], True)


def test_a_corrected_column_that_is_renamed_is_never_guessed_again():
    with pytest.raises(InvalidInput, match="'Count' in column B is now 'Fish'"):
        by_saved(WEIR, mapped("A1:C", WEIR_ROLES), WEIR.replace("Count", "Fish"))


def test_a_saved_sum_is_refused_without_one_of_its_parts():
    mapping = mapped("A1:C", {"A": "year", "B": "harvest", "C": "harvest"})
    with pytest.raises(InvalidInput, match="'South' is gone"):
        by_saved("Year,North,South\n2010,1,2\n", mapping, "Year,North\n2011,1\n")


@pytest.mark.parametrize(
    ("first", "later", "place"),
    [
        ("Date,2022,2023\n1-Jun,1,2\n", "Date,2023,2024\n1-Jun,2,3\n", ("daily", dt.date(2024, 6, 1), "")),
        (
            "Return year,2010,2011\n1.2,1,2\n1.3,4,5\n",
            "Runs\nReturn year,2010,2011,2012\n1.3,4,5,6\n1.2,1,2,3\n",
            ("returns", 2012, "1.2"),
        ),
        (
            "Year:,2021\nMonth:,May\nDate,Count\n1,1\n2,2\n",
            "Year:,2022\nMonth:,June\nDate,Count\n1,3\n2,2\n",
            ("count", dt.date(2022, 6, 1), ""),
        ),
        (
            "A\nYear,Run\n2010,1\n2011,1\n\nB\nYear,Run\n2010,2\n2011,2\n",
            "A\nYear,Run\n2010,1\n2011,1\n2012,1\n\nB\nYear,Run\n2010,2\n2011,2\n2012,3\n",
            ("returns", 2012, ""),
        ),
        ("2010,5\n2011,6\n", "2010,5\n2011,6\n2012,3\n", ("column_b", 2012, "")),
    ],
    ids=["a column for each year", "years across", "a year above", "stacked", "no header"],
)
def test_a_saved_mapping_takes_in_the_next_year(first, later, place):
    mapping = read(first, select="B" if first.startswith("A") else None).report.mapping
    reading = by_saved(first, mapping, later)
    assert (reading.report.mapping_source, cells_of(reading)[place]) == ("saved", 3)


def test_options_set_a_saved_mapping_aside_unless_they_answer_its_question():
    mapping = mapped("A1:C", WEIR_ROLES)
    aside = by_saved(WEIR, mapping, WEIR, unit="thousands")
    assert cells_of(aside)["returns", 2010, ""] == 500_000
    assert "the saved mapping was not used" in said(aside)
    answered = by_saved(WEIR, mapping, WEIR + "2012,flood,9\n", missing=["flood"])
    assert (answered.report.mapping_source, len(answered.series["spawners"])) == ("saved", 2)


def test_another_kind_of_file_is_guessed_and_says_so():
    reading = by_saved(WEIR, mapped("A1:C", WEIR_ROLES), BROODS)
    assert (cells_of(reading), "does not have the headings" in said(reading)) == (cells(BROODS), True)


def test_a_file_that_is_refused_still_has_a_draft():
    def draft(content):
        return view_sheet(content.encode(), ReadOptions(), None, [], "stock").mapping

    asked = draft(BROODS.replace("Brood Year", "Year"))
    assert [(one.role, one.age) for one in asked.columns[1:3]] == [("spawners", None), ("returns", "1.2")]
    lost = draft("A title\nwhen,what\nlately,5\n")
    assert (lost.range, lost.columns) == ("A2:B", [])


@pytest.mark.parametrize("role", ["returns", "total"])
def test_shares_divide_a_run_that_is_the_sum_of_two_columns(role):
    shares = {letter: ("age_share", {"age": age}) for letter, age in (("D", "4"), ("E", "5"))}
    mapping = mapped("A1:E", {"A": "return_year", "B": role, "C": role, **shares})
    found = cells_of(by("y,weir,catch,a,b\n2010,700,300,60,40\n", mapping))
    assert found == {("returns", 2010, "4"): 600, ("returns", 2010, "5"): 400}
