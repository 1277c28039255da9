"""Invented files, kept as agencies keep them. Each expected number follows from the table's sense."""

import datetime as dt
import io

import openpyxl
import pytest
import xlsxwriter

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables import ReadOptions, read_covariate, read_stocks
from tests.tables.reading import cells, cells_of, read, said, xlsx


def series(content, name="returns", **options):
    """By `year`, `year/age` or ISO date. A bar stands for the end of a line."""
    found = cells(content.replace("|", "\n"), **options)
    return {f"{when}/{age}".rstrip("/"): value for (one, when, age), value in found.items() if one == name}


RUNS = {
    "ages of spawners and catch": (
        ",Escapement,,,Catch,,|Return Year,Age 3,Age 4,Total,Age 3,Age 4,Total|2010,10,100,110,1,20,21",
        {"2010/3": 11, "2010/4": 120},
    ),
    "hatchery and wild blocks": (
        ",Hatchery,,Wild,|Return Year,Age 3,Age 4,Age 3,Age 4|2010,10,100,1,20",
        {"2010/3": 11, "2010/4": 120},
    ),
    "hatchery and wild columns": ("Year,Wild,Hatchery|2020,6,10|2021,7,", {"2020": 16}),
    "catches by fishery": (
        "Year,Escapement,Commercial Harvest,Sport Harvest,Subsistence,Harvest rate|2010,1000,100,10,1,0.1",
        {"2010": 1111},
    ),
    "escapement on each gear's row": (
        "Year,Gear,Catch,Escapement|2010,Seine,10,500|2010,Troll,20,500|2011,Seine,11,600|2011,Troll,21,600",
        {"2010": 530, "2011": 632},
    ),
    "a column of kinds": ("Year,Type,Age,Number|2010,Catch,4,10|2010,Escapement,4,20", {"2010/4": 30}),
    "a total among the sexes": ("Year,Sex,Age,Count|2010,M,4,10|2010,F,4,20|2010,Total,4,30", {"2010/4": 30}),
    "an unlabelled total among the gears": (
        "Year,Gear,Run"
        + "".join(f"|{y},Net,{y}|{y},Rod,500|{y},Pot,90|{y},,{y + 590}" for y in (2001, 2002, 2003)),
        {"2001": 2591, "2002": 2592, "2003": 2593},
    ),
    "shares, and a year without any": (
        "Year,Sample size,p3,p4,Total run|2010,300,0.25,0.75,10000|2011,0,,,15000",
        {"2010/3": 2500, "2010/4": 7500, "2011": 15000},
    ),
    "scales read": (
        "Return Year,Age 3,Age 4,n,Total run|2010,50,150,200,10000",
        {"2010/3": 2500, "2010/4": 7500},
    ),
    "a brood's shares": (
        "Brood Year,Spawners,Recruits,p3,p4|2010,100,1000,0.4,0.6",
        {"2013/3": 400, "2014/4": 600},
    ),
    "sample, percent and total": (
        "Year,Age,n,Percent,Total Run|2010,4,60,30,1000|2010,5,140,70,1000",
        {"2010/4": 300, "2010/5": 700},
    ),
    "numbers between percentages": (
        "Return Year,Age 3,%,Age 4,%|2010,40,20,160,80",
        {"2010/3": 40, "2010/4": 160},
    ),
    "merged years": ("Year,Age,Number,Year total|2010,4,30,100|,5,70,", {"2010/4": 30, "2010/5": 70}),
    "tabs with gaps": ("Cohort\tAge 3\tAge 4|2010\t\t20|2011\t1\t", {"2014/4": 20, "2014/3": 1}),
    "subscripts": ("Brood Year,4\u2082,5\u2083|2010,1,2", {"2014/1.2": 1, "2015/2.2": 2}),
    "coho by the title": ("Coho brood table|Brood Year,32,43|2010,1,2", {"2013/1.1": 1, "2014/2.1": 2}),
    "ocean age with both years": ("Brood Year,Run Year,Ocean age,Fish|2010,2014,2,5", {"2014/1.2": 5}),
    "adults beside a total": ("Year,Adults,Jacks,Total|2010,100,10,110", {"2010": 110}),
    "observed beside predicted": ("year,runsize_obs,runsize_pred|2010,5000,4000", {"2010": 5000}),
    "versions of a run": ("year,escapement,total_run2,rec_2|2010,100,200,300", {}),
    "a total of catches": ("Year,Troll,Gillnet,Total|2010,1000,100,1100", {}),
    "a ratio under a short heading": ("Year,Escapement,Returns,RS|2010,100,250,2.5|2011,120,260,2.17", {}),
    "a ratio to earlier spawners": (
        "Year,Escapement,Total Run,R/S|2010,100,250,|2011,120,260,2.6|2012,100,300,2.5",
        {"2010": 250, "2011": 260, "2012": 300},
    ),
    "pinks by the title": (
        "Tern Inlet pink salmon|Year,Spawners,Recruits|2010,100,300|2011,110,0",
        {"2012": 300},
    ),
    "averages and preliminary years": (
        "Year or,Total|Average,Adults|1971-75,150|2019,370|[2020],480|2021b/,500|GOAL,122",
        {"2019": 370, "2020": 480, "2021": 500},
    ),
    "a footnoted dash": ("Return Year,Age 3,Age 4|2010,-,100|- = not sampled", {"2010/4": 100}),
    "a dash for a year": ("Year,Total Run|2010,100|2011,-", {"2010": 100}),
    "a footnoted zero": ("Year,Run|2010,100|2011,0|0 = not surveyed", {"2010": 100}),
    "a code like its neighbours": (
        "Year,Run|2010,12000|2011,9999|Note: 9999 indicates no count.",
        {"2010": 12000},
    ),
    "nines like their neighbours": ("Year,Run|2010,12000|2011,9999", {"2010": 12000, "2011": 9999}),
    "a printed table with gaps": (
        "Brood   Age 3   Age 4|-----   -----   -----|1990      100   2,000|1991            2,100",
        {"1993/3": 100, "1994/4": 2000, "1995/4": 2100},
    ),
    "broods across": (
        "Brood year,2000,2001,Mean|Age 3,1,2,1.5|Age 4,3,,3",
        {"2003/3": 1, "2004/3": 2, "2004/4": 3},
    ),
}


@pytest.mark.parametrize("name", RUNS)
def test_the_run_is_what_the_table_means(name):
    content, expected = RUNS[name]
    assert series(content) == pytest.approx(expected)


DATED = {
    "days of the year across": ("Jdate,X2008,X2009|170,5,3", "daily", {"2008-06-18": 5, "2009-06-19": 3}),
    "month and day as one number": (
        "year,mdd,fish|2008,630,5|2008,701,8",
        "fish",
        {"2008-06-30": 5, "2008-07-01": 8},
    ),
    "seasons across": ("Date,2011-12|31-Dec,3|1-Jan,5", "daily", {"2011-12-31": 3, "2012-01-01": 5}),
    "a water year": ("Water Year,Nov,Dec,Jan|2010,1,,3", "monthly", {"2009-11-01": 1, "2010-01-01": 3}),
    "banks": ("Date,Bank,Count|2020-06-01,Left,1|2020-06-01,Right,5", "count", {"2020-06-01": 6}),
    "a code, and fish going down": (
        "Date,Count|2020-06-01,-9|2020-06-02,-999|2020-06-03,5000",
        "count",
        {"2020-06-01": -9, "2020-06-03": 5000},
    ),
    "times and units": (
        "time,ui|UTC,m3/s|1946-01-15T00:00:00Z,-50|1946-02-15T00:00:00Z,-9999",
        "ui",
        {"1946-01-15": -50},
    ),
    "a gauge's formats": (
        "agency\tdatetime\tflow|5s\t20d\t14n|USGS\t2010-01-01\t12000",
        "flow",
        {"2010-01-01": 12000},
    ),
    "a short last line": (
        "YEAR   JAN   FEB   MAR|2017**  0.77    NA  0.74|2018**  0.70",
        "monthly",
        {"2017-01-01": 0.77, "2017-03-01": 0.74, "2018-01-01": 0.7},
    ),
}


@pytest.mark.parametrize("name", DATED)
def test_each_value_has_its_date(name):
    content, stored_as, expected = DATED[name]
    assert series(content, stored_as) == expected


QUESTIONS = {
    "ocean ages": (
        "Return Year,Age 2 (ocean),Age 3 (ocean)|2010,1,2",
        "freshwater_age",
        "1",
        {"2010/1.2": 1, "2010/1.3": 2},
    ),
    "ages from one": ("Return Year,1,2|2010,7,8", "age_notation", "total", {"2010/1": 7, "2010/2": 8}),
    "either notation": (
        "Brood Year,3_2,4_3|2010,1,2",
        "age_notation",
        "gilbert_rich",
        {"2013/1.1": 1, "2014/2.1": 2},
    ),
    "seasons": ("Run Year,Total|2011-12,3", "season_year", "end", {"2012": 3}),
    "a negative code": ("Year,Run|2010,12|2011,-1", "missing", "-1", {"2010": 12}),
    "a word": ("Year,Run|2010,12|2011,flood", "missing", "flood", {"2010": 12}),
    "two sets of ages": (
        "BY,age3_bay,age4_bay,age3_dam,age4_dam|2000,1,2,3,4",
        "select",
        "dam",
        {"2003/3": 3, "2004/4": 4},
    ),
    "stacked tables": ("North|BY,1.2|2000,1|2001,3||South|BY,1.2|2000,5", "select", "South", {"2004/1.2": 5}),
    "stocks down": ("River,2000,2001|North,1,2|South,3,4", "select", "South", {"2000": 3, "2001": 4}),
    "an unusual stock heading": ("CUnm,Yr,Run|Upper,2010,1|Lower,2010,2", "select", "Lower", {"2010": 2}),
    "n for the run": (
        "Return Year,N,Age 3 %,Age 4 %|2010,1000,40,60",
        "columns",
        "N=total",
        {"2010/3": 400, "2010/4": 600},
    ),
    "returns below their spawners": (
        "Year,Escapement,Returns|2010,100,50|2011,120,60",
        "year_type",
        "brood",
        {},
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_what_cannot_be_settled_is_a_question_whose_choice_settles_it(name):
    content, parameter, choice, expected = QUESTIONS[name]
    with pytest.raises(Ambiguous) as question:
        series(content)
    assert question.value.parameter == parameter
    assert choice in question.value.choices
    assert (
        series(content, **{parameter: [choice] if parameter in ("columns", "missing") else choice})
        == expected
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (RUNS["catches by fishery"][0], "sum of Commercial Harvest, Sport Harvest and Subsistence"),
        (RUNS["catches by fishery"][0], "escapement plus catch: 1,111 for year 2010"),
        (RUNS["a brood's shares"][0], "multiplied by column C (Recruits)"),
        (RUNS["pinks by the title"][0], "those of 2010 in 2012"),
        (RUNS["a dash for a year"][0], "dash was read as unknown in 1 cell, from row 3"),
        (DATED["seasons across"][0], "those from January in 2012"),
        ("Brood Year,Age 4,Age 5+|2010,2,3", "Age 5+ was read as age 5"),
        ("Year,SST,Weir passage|2010,-1.5,300", "If column C (Weir passage) counts the fish"),
        ("Year,Run,Notes|2010,1,|2011,2,|2012,3,preseason forecast", "Row 4 speaks of a forecast"),
    ],
    ids=range(9),
)
def test_what_was_done_is_said(content, words):
    assert words in said(read(content.replace("|", "\n")))


def test_zeros_that_pad_a_brood_table_at_either_end_are_unknown():
    rows = [(2008, 0, 400), *((year, 100, 500) for year in range(2009, 2013)), (2013, 130, 0), (2014, 140, 0)]
    found = series("Brood Year,Age 3,Age 4|" + "|".join(",".join(map(str, row)) for row in rows))
    assert 0 not in found.values()
    assert len(found) == 11


def test_a_true_zero_of_a_minor_age_stays():
    content = "Brood Year,Age 2,Age 4|2010,0,500|2011,3,600|2012,0,700|2013,0,NA|2014,0,NA"
    assert [key for key, value in series(content).items() if not value] == [
        "2012/2",
        "2014/2",
        "2015/2",
        "2016/2",
    ]


def test_no_number_is_a_code_if_the_user_says_so():
    content = "Year,Flow|2010,5|2011,-999"
    assert (len(series(content, "flow")), len(series(content, "flow", missing=["none"]))) == (1, 2)


def test_shares_alone_are_never_stored_as_fish():
    with pytest.raises(InvalidInput, match="no run size"):
        series("Return Year,1.2,1.3|2010,0.3,0.62|2011,0.4,0.55")


def test_a_gap_that_spacing_cannot_place_is_refused():
    with pytest.raises(InvalidInput, match="Row 3 has 3 values"):
        series("Brood R3 R4 R5|1990 1 20 300|1991 20 300|1992 1 20 300")


@pytest.mark.parametrize(
    ("content", "measure"),
    [
        ("Year,Terminal Run|2010,5", "terminal_run"),
        ("Vole River escapement by age|Return Year,Age 3,Age 4|2010,5,6", "escapement"),
        ("Escapement and returns|Brood Year,Escapement,Age 3|2010,5,6", None),
        ("Year,Escapement,Catch|2010,5,6", "run"),
        ("Year,Returns|2010,5", None),
        ("Year,Escapement|2010,5", None),
        ("Stock_Abundance,Run_Year,Age_Class,Average_Escapement|Escapement,2010,4,5", "escapement"),
    ],
    ids=range(7),
)
def test_the_measure_is_read_only_where_it_is_stated(content, measure):
    assert read(content.replace("|", "\n")).report.measure == measure


def uncalculated(library):
    rows, output = [["Return Year", "Age 3", "Age 4"], [2010, 5, "=B2*10"], [2011, 6, 70]], io.BytesIO()
    if library is openpyxl:
        return xlsx(Data=rows)
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return output.getvalue()


@pytest.mark.parametrize("library", [openpyxl, xlsxwriter], ids=lambda library: library.__name__)
def test_a_formula_that_was_never_calculated_is_unknown_with_a_warning(library):
    reading = read(uncalculated(library))
    assert ("returns", 2010, "4") not in cells_of(reading)
    assert "no stored result, and was read as unknown, in 1 cell: row 2, column C" in said(reading)


def test_every_stock_of_every_sheet_is_read():
    book = xlsx(
        Notes=[["Read me"]],
        Vole=[["Brood Year", 1.2], [2000, 1]],
        Bay=[["Region", "Stock", "Brood Year", 1.2], ["East", "Elk", 2000, 2], ["West", "Tern", 2000, 3]],
    )
    readings = read_stocks(book, ReadOptions())
    found = {one.report.stock: one.series["returns"][0].value for one in readings}
    assert found == {"Vole": 1, "Elk": 2, "Tern": 3}
    assert readings[-1].report.ignored.count("The rows of 1 other stock.") == 1


def test_a_covariate_may_be_negative_and_is_never_scaled():
    content = b"Pink abundance anomaly (in millions)\nYear,Total\n2010,-1.5"
    assert cells_of(read_covariate(content, "pinks", ReadOptions())) == {("pinks", 2010, ""): -1.5}


def test_the_covariate_of_a_file_with_a_temperature_and_its_anomaly_is_the_anomaly():
    content = b" YR   MON  TOTAL ClimAdjust ANOM\n1950   1   24.56   26.18   -1.62\n"
    assert cells_of(read_covariate(content, "oni", ReadOptions())) == {
        ("oni", dt.date(1950, 1, 1), ""): -1.62
    }


def test_a_stations_position_is_not_offered_as_the_covariate():
    content = b"time,latitude,ui\n1946-01-15,45,-50\n1946-02-15,45,12\n"
    assert list(cells_of(read_covariate(content, "upwelling", ReadOptions())).values()) == [-50, 12]
