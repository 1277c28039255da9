"""What the guess leaves alone, and what must not stop it."""

import datetime as dt
import io

import openpyxl
import pytest

from salmoncast.domain.errors import InvalidInput
from tests.tables.reading import cells, cells_of, read, said

RUNS = {("returns", 2010, ""): 500, ("returns", 2011, ""): 600}


@pytest.mark.parametrize("heading", ["recruits50", "run_50", "rec95", "Returns 25", "p5,p95", "P15,P85"])
def test_a_percentile_is_no_age(heading):
    found = cells(f"Brood Year,Spawners,{heading},Total\n2010,5,7,9\n2011,6,8,9\n")
    assert not [age for _, _, age in found if age]


@pytest.mark.parametrize(
    "content",
    [
        "Year,Run,Temp\n2010,500,9.5\n2011,600,about 9\n",
        "Year,Run,,Year,Catch\n2010,500,,1990,1\n2011,600,,1991,2\n,,,1992,3\n",
        "Year,Run\n2010,500,,mean,550\n2011,600\n",
        "Year,Run,,\n2010,500,,1\n,,,2\n2011,600,,3\n",
        "Year,Run,100\n2010,500,1\n2011,600,2\n",
    ],
)
def test_a_side_column_does_not_stop_a_table(content):
    assert cells(content) == RUNS


def test_a_sheet_that_is_not_chosen_does_not_matter():
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in (["Year", "Run"], [2010, 500], [2011, 600]):
        book.active.append(row)
    stray = book.create_sheet("stray")
    stray["A1"] = stray["XFD1000000"] = 1
    book.save(output)
    assert cells(output.getvalue(), select="Sheet") == RUNS


def test_minus_nine_point_nine_pads_an_index_but_is_a_frost():
    lead = "Year,Jan,Feb,Mar,Apr\n2022,-3.6,1.2,0.4,0.3\n"
    assert ("monthly", dt.date(2023, 4, 1), "") not in cells(lead + "2023,0.5,-1.1,0.2,-9.9\n")
    assert cells(lead + "2023,-8.4,-9.9,0.2,3\n")["monthly", dt.date(2023, 2, 1), ""] == -9.9


def test_spawners_by_brood_year_are_spawners():
    assert cells("Brood Year,Total_Spawners_BroodYear,1.3\n2010,9,5\n")["spawners", 2010, ""] == 9


@pytest.mark.parametrize("more", ["", "{},Total_Spawners_BroodYear,9\n", "{},Total_Returns,12\n"])
def test_a_label_that_spells_an_age_is_one(more):
    rows = "".join(f"{y},AgeClass_1.2,5\n{y},AgeClass_1.3,7\n{more.format(y)}" for y in (2010, 2011))
    found = cells("ReturnYear,Label,Value\n" + rows)
    assert (found["returns", 2011, "1.3"], found.get(("spawners", 2011, ""))) == (
        7,
        9 if "Spawn" in more else None,
    )
    assert ("returns", 2011, "") not in found


@pytest.mark.parametrize(
    ("role", "meant"), [("ignroe", "ignore"), ("spawner", "spawners"), ("skip", "ignore")]
)
def test_a_mistyped_role_is_no_new_series(role, meant):
    with pytest.raises(InvalidInput, match=f"Did you mean `{meant}`"):
        read("Year,Run,B\n2010,5,6\n", columns=[f"B={role}"])
    assert "mouth" in read("Year,Run,B\n2010,5,6\n", columns=["B=mouth"]).series


def test_a_steelheads_age_rule_is_stated_and_can_be_changed():
    content = "Brood Year,2.2\n2010,5\n"
    usual, other = read(content, species="steelhead"), read(content, species="steelhead", age_rule="sum")
    assert (cells_of(usual), "`age_rule`" in said(usual)) == ({("returns", 2015, "2.2"): 5}, True)
    assert (cells_of(other), "`age_rule`" in said(other)) == ({("returns", 2014, "2.2"): 5}, False)


def test_two_sea_winter_fish_are_not_counted_twice():
    content = "Year,1SW,2SW,MSW\n2010,300,90,100\n"
    with pytest.raises(InvalidInput, match="2SW=ignore"):
        read(content)
    assert cells(content, columns=["2SW=ignore"])["returns", 2010, ""] == 400


def test_a_mistyped_first_year_is_not_taken_for_the_header():
    rows = "".join(f"{year},{year - 1500}\n" for year in range(2011, 2016))
    with pytest.raises(InvalidInput, match=r"Row 2, column A \(Period\): '2O10' is not a year"):
        read("Period,Run\n2O10,500\n" + rows)
