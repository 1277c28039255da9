"""A forecast's workbook, for a manager and for a program."""

import ast
import json

import openpyxl
import pytest

import salmoncast
from tests.support import EXAMPLES


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "taku.xlsx"
    result = salmoncast.forecast(
        EXAMPLES / "taku_returns.csv", model="sibling_power", ages=["1.3", "1.4"], name="=1+1", goal=19_000
    )
    result.save(path)
    return result, openpyxl.load_workbook(path)


def test_the_first_sheet_gives_the_forecast_its_ages_and_its_standing(made):
    result, book = made
    cells = [cell for row in book.worksheets[0].iter_rows() for cell in row if cell.value is not None]
    text = " ".join(str(cell.value) for cell in cells)
    assert "Not issued" in text and "of ages 1.3 and 1.4" in text and "escapement goal is 19,000" in text
    assert next(cell.value for cell in cells if cell.data_type == "n") == pytest.approx(
        result.point, rel=0.005
    )
    assert (cells[0].value[:4], cells[0].data_type) == ("=1+1", "s")
    # Excel types into every selected sheet at once.
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Summary"]


def test_the_tables_keep_their_order_columns_and_unrounded_values(made):
    result, book = made
    assert book.sheetnames[1:6] == ["forecast", "parts", "history", "parameters", "provenance"]
    headings, first, *rest = book["forecast"].iter_rows()
    assert [cell.value for cell in headings] == [
        *("stock", "year", "quantity", "name", "threshold", "value", "measure", "ages"),
        "label",
    ]
    assert (first[5].value, first[5].number_format) == (pytest.approx(result.point, rel=1e-12), "#,##0")
    assert (first[1].number_format, first[7].value) == ("General", "1.3 1.4")
    assert {row[2].value: row[8].value for row in rest}["quantile_0.025"] == "2.5% chance of this or less"


def test_the_provenance_gives_the_model_as_python_and_as_json(made):
    result, book = made
    (model,) = (row for row in book["provenance"].values if row[0] == "model")
    assert ast.literal_eval(model[1]) == json.loads(model[2]) == result.provenance.model


def test_second_wordings_add_no_column():
    result = salmoncast.forecast(
        EXAMPLES / "taku_returns.csv", model={"name": "ensemble", "members": [{"name": "naive"}]}
    )
    assert result.members[0].title
    assert list(result.records("members")[0]) == ["name", "age", "point", "weight", "dropped"]
