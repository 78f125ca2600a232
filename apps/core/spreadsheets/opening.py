"""From a file's bytes to the tables that are to be read."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.spreadsheets.cells import Sheet, filled
from apps.core.spreadsheets.limits import check_bytes
from apps.core.spreadsheets.tables import NOT_READ, Table, guessed_table
from apps.core.spreadsheets.text_files import text_sheet
from apps.core.spreadsheets.understanding import Understanding, UnreadableError
from apps.core.spreadsheets.workbooks import has_blank_formulas, is_workbook, workbook_sheets

Finder = Callable[[Sheet], list[Table]]
# No sheet can have this name.
ALL_SHEETS = "*"
_USES = {"read": gettext_lazy("Read"), "ignored": NOT_READ}
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|meta|head)|%PDF", re.IGNORECASE)


def tables_of(content: bytes, understanding: Understanding, find: Finder, *, picks_sheet: bool = False) -> list[Table]:
    """Raises UnreadableError. A file's kind is told from its content, since its name may lie.

    With `picks_sheet` the sheets are taken for alternatives, and nothing is given until the user has chosen.
    """
    sheets = _sheets(content, understanding, find)
    found = [find(sheet) for sheet in sheets]
    if not any(found):
        found = [list(filter(None, [guessed_table(sheet)])) for sheet in sheets]
    if not any(found):
        raise UnreadableError(_("No table was found: the file needs a row of headers and rows of values under it."))
    for table in (table for tables in found for table in tables if table.cut_at is not None):
        sheet, line = table.origin(table.end)
        message = _("The table that starts on line {line} holds something else, and is not read.").format(line=line)
        understanding.remark("table_not_read", f"{sheet} — {message}" if sheet else message)
    if len(sheets) == 1:
        return found[0]
    if picks_sheet:
        return _picked([tables for tables in found if tables], understanding)
    return [table for sheet, tables in zip(sheets, found, strict=True) for table in _kept(sheet, tables, understanding)]


def _sheets(content: bytes, understanding: Understanding, find: Finder) -> list[Sheet]:
    check_bytes(len(content))
    if not content.strip():
        raise UnreadableError(_("The file is empty."))
    if _MARKUP.match(content):
        raise UnreadableError(_("This is a web page, XML or PDF. Open it in a spreadsheet and save it as xlsx or CSV."))
    if is_workbook(content):
        sheets = workbook_sheets(content)
        if has_blank_formulas(content):
            message = _(
                "Some formulas were saved without a result, and read as blank. Open the file and save it again."
            )
            understanding.remark("blank_formulas", message)
    else:
        sheets = [text_sheet(content, understanding, lambda sheet: bool(find(sheet)))]
    if understanding.only_sheet is None:
        return sheets
    wanted = understanding.only_sheet.strip().casefold()
    if chosen := [sheet for sheet in sheets if sheet.name.casefold() == wanted]:
        return chosen
    names = ", ".join(sheet.name for sheet in sheets) or _("none")
    raise UnreadableError(_("There is no sheet “{name}”. Its sheets: {names}.").format(name=wanted, names=names))


def _picked(found: list[list[Table]], understanding: Understanding) -> list[Table]:
    names = {tables[0].sheet.name: tables[0].sheet.name for tables in found}
    if len(found) == 1:
        understanding.decide("sheet", _("Sheet"), names, found=found[0][0].sheet.name)
        return found[0]
    options = names | {ALL_SHEETS: _("All of them, as one listing")}
    chosen = understanding.decide("sheet", _("Sheet"), options, note=_("Several sheets hold such a table."))
    return [table for tables in found for table in tables if chosen in (table.sheet.name, ALL_SHEETS)]


def _kept(sheet: Sheet, tables: list[Table], understanding: Understanding) -> list[Table]:
    key, label = f"sheet:{sheet.name}", _("Sheet “{name}”").format(name=sheet.name)
    if sheet.is_hidden and tables:
        use = understanding.decide(key, label, _USES, assumed="ignored", note=_("It is hidden in the workbook."))
    elif tables:
        use = understanding.decide(key, label, _USES, found="read")
    else:
        # Notes are passed over. What looks like a table is pointed out.
        has_rows = sum(len(filled(row)) > 1 for row in sheet.rows[:100]) > 2
        default = {"assumed" if has_rows else "found": "ignored"}
        use = understanding.decide(key, label, _USES, note=_("No known headers were found on it."), **default)
        tables = list(filter(None, [guessed_table(sheet)]))
    return tables if use == "read" else []
