import io

from python_calamine import CalamineWorkbook

from apps.core import exports


def test_a_table_beyond_excels_last_row_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(exports, "EXCEL_ROWS", 4)
    tables = [("Long", [["n"], [1], [2], [3], [4], [5]]), ("Full", [["n"], [1], [2]])]
    book = CalamineWorkbook.from_filelike(io.BytesIO(exports.workbook_of(tables, [["Title"]])))
    assert {name: [cell for [cell] in book.get_sheet_by_name(name).to_python()] for name in book.sheet_names} == {
        "Long": ["Title", "n", 1, 2],
        "Long 2": ["Title", "n", 3, 4],
        "Long 3": ["Title", "n", 5],
        "Full": ["Title", "n", 1, 2],
    }
