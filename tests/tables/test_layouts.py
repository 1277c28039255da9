import datetime as dt
import io

import pytest
import xlwt
from odf import opendocument, table, text

from salmoncast.domain.errors import Ambiguous
from tests.support import read_rows, shared_data
from tests.tables.reading import cells, read, said, xlsx

BROODS = {
    ("returns", 2004, "1.2"): 1200,
    ("returns", 2005, "1.3"): 3400,
    ("returns", 2005, "1.2"): 0,
    ("returns", 2006, "1.3"): 56_000,
}
GRID = [["Brood Year", 1.2, 1.3], [2000, 1200, 3400], [2001, 0, 56000]]


def xls(rows):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(output)
    return output.getvalue()


def ods(rows):
    book, sheet, output = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(
                cell := table.TableCell(
                    **(
                        {"valuetype": "string"}
                        if isinstance(value, str)
                        else {"valuetype": "float", "value": value}
                    )
                )
            )
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(output)
    return output.getvalue()


SAME_BROODS = {
    "prefixed": "byr,R1_2,R1_3\n2000,1200,3400\n2001,0,56000\n2002,NA,.",
    "age class": "BROODYEAR,AgeClass_1.2,AGECLASS_1.3\n2000,1200,3400\n2001,0,56000",
    "gilbert-rich": "Brood,4(2),5(2)\n2000,1200,3400\n2001,0,56000",
    "excel's negatives": 'Brood Year,-1.2,-1.3\n2000," 1,200 ","3,400"\n2001, -   ,"56,000"',
    "by return year": "Return Year,1.2,1.3\n2004,1200,\n2005,0,3400\n2006,,56000",
    "long": "year,age,returns\n2004,1.2,1200\n2005,1.3,3400\n2005,1.2,0\n2006,1.3,56000\n2005,Total,3400",
    "two age columns": "Brood Year,FW age,Ocean "
    "age,Count\n2000,1,2,1200\n2000,1,3,3400\n2001,1,2,0\n2001,1,3,56000",
    "dressed up": "Table 4. Broods\n# a "
    "note\n\n,,Age,\n,Brood,,\n,Year,1.2,1.3\n\n,2000,1200,3400\n,2001 a,0,56000*\n,Mean,600,29700\na "
    "Preliminary",
    "year above ages": "Brood year,Returns by age,\n,1.2,1.3\n2000,1200,3400\n2001,0,56000",
    "side blocks": "Brood "
    "Year,1.2,1.3,Total,R/S,,1.2,1.3,,4,5\n2000,1200,3400,4600,2,,26%,74%,,1200,3400\n2001,0,56000,56000,3,,0%,100%,,0,56000",
    "titled shares first": ",Percent,,Number,\nBrood "
    "Year,1.2,1.3,1.2,1.3\n2000,26,74,1200,3400\n2001,0,100,0,56000",
    "semicolons": "Brood Year;1,2;1,3\n2000;1.200,0;3 400\n2001;0;56.000",
    "utf-16 tabs": "Brood Year\t1.2\t1.3\r\n2000\t1200\t3400\r\n2001\t0\t56000\r\n".encode("utf-16"),
    "code page": "Rivière\nBrood Year,1.2,1.3\n2000,1200,3400\n2001,\u2013,56000".encode("cp1252"),
    "stated unit": "Returns (thousands of fish)\nBrood Year,1.2,1.3\n2000,1.2,3.4\n2001,0,56",
    "broken totals": "Brood Year,1.2,1.3,Total\n2000,1200,3400,#VALUE!\n2001,0,56000,incomplete",
    "years with separators": 'Brood Year,1.2,1.3\n"2,000",1200,3400\n"2,001",0,56000',
    "zeros yet to return": "Brood Year,1.2,1.3\n2000,1200,3400\n2001,0,56000\n2002,,0\n2003,0,0",
    "xlsx": xlsx(Notes=[["Read me"]], Data=GRID),
    "xls": xls(GRID),
    "ods": ods(GRID),
}


@pytest.mark.parametrize("name", SAME_BROODS)
def test_the_same_broods_however_they_were_saved(name):
    assert cells(SAME_BROODS[name]) == BROODS


def test_total_ages_spawners_and_standard_errors():
    reading = read("Brood Year,Escapement,SE,Age 4,age5,R6,SE age5\n2000,900,90,1,2,3,0.5")
    assert [(row.year, row.se) for row in reading.series["spawners"]] == [(2000, 90)]
    assert [(row.year, str(row.age), row.se) for row in reading.series["returns"]] == [
        (2004, "4", None),
        (2005, "5", 0.5),
        (2006, "6", None),
    ]


def test_totals_and_covariates_by_year_with_named_columns_and_a_unit():
    found = cells(
        "Jahr,Lachse,SST (May),Notes\n2000,1.5,-0.25,wet",
        columns=["Jahr=year", "#B=returns"],
        unit="thousands",
    )
    assert found == {("returns", 2000, ""): 1500, ("sst", 2000, ""): -0.25}


def test_totals_by_brood_year_are_not_taken_for_runs():
    assert cells("Brood Year,Spawners,Return\n2000,5,9") == {
        ("spawners", 2000, ""): 5,
        ("recruits", 2000, ""): 9,
    }


def test_a_total_that_disagrees_with_its_ages_earns_a_warning():
    (warning,) = read(
        "Return Year,Total,Age 4,Age 5\n2000,3000,1000,2000\n2001,9000,1000,2000"
    ).report.warnings
    assert "in 2001, with 9,000 against 3,000" in warning


def test_numbers_under_an_unknown_heading_beside_ages_earn_a_warning():
    (warning,) = read("Return Year,Jacks,Age 4\n2000,300,1000").report.warnings
    assert "column B (Jacks)" in warning


def test_forecastrs_format():
    reading = read(
        "Stock_Name,Stock_Species,Stock_Abundance,Forecasting_Year,Run_Year,Brood_Year,Age_Class,"
        "Average_Escapement,Average_Terminal_Run,Cov_PDO\n"
        "Elk,Chinook salmon,Terminal Run,2002,2001,1998,3,1,10,0.5\n,,,,2001,1997,4,2,20,-0.5\n"
        ",,,,2001,NA,Total,3,30,NA\n,,,,2002,1998,4,NA,NA,0.5"
    )
    assert [(str(row.age), row.value) for row in reading.series["returns"]] == [("3", 10), ("4", 20)]
    assert [(row.year, str(row.age)) for row in reading.series["cov_pdo"]] == [
        (2001, "3"),
        (2001, "4"),
        (2002, "4"),
    ]
    report = reading.report
    assert (report.stock, report.species, report.forecast_year, report.series[0].prelagged) == (
        "Elk",
        "chinook",
        2002,
        True,
    )


@pytest.mark.parametrize(
    "content",
    [
        "Date,Count\n2020-06-02,5\n2021-06-13,7",
        "date,count\n6/2/20,5\n6/13/21,7",
        "Date;Count\n02.06.2020;5\n13.06.2021;7",
        'Date,Count,Cumulative\n"June 2, 2020",5,5\n13-Jun-2021 00:00,7,7',
        "Year,Month,Day,Count\n2020,6,2,5\n2021,Jun,13,7",
        "Month,Day,2020,2021\n6,2,5,\n6,13,,7",
        "Year,DOY,Count\n2020,154,5\n2021,164,7",
        "Date,2020,2021,Average\n2-Jun,5,,5\n13-Jun,,7,7\nTotal,5,7,12",
        xlsx(Counts=[["Day", 2020, 2021], [dt.date(1999, 6, 2), 5, None], [dt.date(1999, 6, 13), None, 7]]),
    ],
    ids=range(9),
)
def test_daily_counts(content):
    assert cells(content, series="weir") == {
        ("weir", dt.date(2020, 6, 2), ""): 5,
        ("weir", dt.date(2021, 6, 13), ""): 7,
    }


def test_a_column_for_each_month():
    assert cells("Year,Jan,Feb,Mar\n2020,-1,NA,2", series="pdo") == {
        ("pdo", dt.date(2020, 1, 1), ""): -1,
        ("pdo", dt.date(2020, 3, 1), ""): 2,
    }


@pytest.mark.parametrize(
    ("content", "parameter", "choices"),
    [
        ("Year,1.2,1.3\n2000,5,6", "year_type", ["brood", "return"]),
        ("Year,Escapement,Return\n2000,5,6", "year_type", ["brood", "return"]),
        ("River,Brood Year,1.2\nNorth,2000,5\n,2001,6\nSouth,2000,7", "select", ["North", "South"]),
        (xlsx(North=GRID, South=GRID[:2]), "select", ["North", "South"]),
        ("Date,Count\n01/06/2020,5\n02/06/2020,7", "date_order", ["dmy", "mdy"]),
        ("year;returns\n2000;1.234\n2001;5.678", "decimal", ["point", "comma"]),
    ],
    ids=range(6),
)
def test_an_ambiguous_file_lists_choices_that_each_settle_it(content, parameter, choices):
    with pytest.raises(Ambiguous) as refusal:
        read(content)
    assert (refusal.value.parameter, refusal.value.choices) == (parameter, choices)
    first, second = (cells(content, **{parameter: choice}) for choice in choices)
    assert first != second


def test_the_field_files():
    folder = shared_data("field-files")
    expected = read_rows(folder / "expected.csv")
    assert len(expected) > 30
    for row in expected:
        found = cells(
            (folder / row["file"]).read_bytes(),
            **{name: row[name] or None for name in ("select", "year_type")},
        )
        assert found[row["series"], int(row["year"]), row["age"]] == pytest.approx(
            float(row["value"]), abs=1
        ), row


def test_with_years_across_labels_may_stand_on_the_right():
    left = "Stock,Age,2019,2020,2021\nNorth,1.2,12,15,9\nNorth,1.3,34,28,31\nSouth,1.2,5,6,7"
    right = "2019,2020,2021,Age,Stock\n12,15,9,1.2,North\n34,28,31,1.3,North\n5,6,7,1.2,South"
    options = {"year_type": "return", "select": "North"}
    assert cells(right, **options) == cells(left, **options)
    assert cells(right, **options)["returns", 2020, "1.3"] == 28
    with pytest.raises(Ambiguous, match="several stocks"):
        cells("Age,2019,2020,River\n1.2,12,15,North\n1.3,34,28,South", year_type="return")
    assert len(cells("Age,2019,2020,Hatchery\n1.2,12,15,3\n1.3,34,28,4", year_type="return")) == 4


def test_numbers_without_a_heading_earn_a_warning_unless_they_only_number_the_rows():
    content = "Return year,,1.3,1.4\n2010,1200,34000,12\n2011,850,28150,7"
    assert "column B were left out" in said(read(content))
    assert cells(content, columns=["#B=1.2"])["returns", 2011, "1.2"] == 850
    assert "left out" not in said(read(",Return year,1.3,1.4\n1,2010,34000,12\n2,2011,28150,7"))
