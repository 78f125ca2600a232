"""The rows of one table: what each is, and which of them cannot be read."""

import math
import re
from collections import Counter
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from apps.core.spreadsheets.cells import Cell, Row, filled, folded, says_no_value, text_of
from apps.core.spreadsheets.fields import yes_or_no
from apps.core.spreadsheets.lists import is_aside
from apps.core.spreadsheets.rows import content_of, split_fault
from apps.core.spreadsheets.understanding import CellError, Options, Understanding, listed
from apps.pipelines import labels
from apps.pipelines.runs.reading import words
from apps.pipelines.runs.reading.columns import NUMBERS, Columns
from apps.pipelines.runs.reading.words import METAL_LOSS, WELD
from pressureguard.engine.columns import Mask
from pressureguard.engine.pipelines.matching.listing import FITTING, Texts
from pressureguard.engine.pipelines.metal_loss.inputs import GRADES
from pressureguard.engine.tables import rows_by

Arrays = dict[str, NDArray[Any]]
_KINDS_TO_CHOOSE = {code: label for code, label in labels.ROW_KINDS.items() if code not in ("unsized", "off_the_line")}
# Each distinct wording is shown for the user to correct, up to this many, the commonest first.
_MOST_WORDINGS = 60
_LONGEST_TEXT = 200
_NEITHER = "(blank)"
_TOTAL = re.compile(r"(grand |sub.?|sous.)?(tota\w+|sum|somme|mean|average|moyenne|m(in|ax)(i|imum)?)[ :.]*", re.I)
_WITH_A_DEPTH = {WELD: "weld_anomaly", FITTING: "other_anomaly"}
_GRADE = re.compile(r"x ?\d\d\b|\bl ?\d{3}|\b[ab]$")
# The same steels under their metric names, which round the yield strength up to 5 MPa.
_METRIC_GRADE_STEP_MPA = 5


def rows_of(columns: Columns) -> Arrays:
    """The rows that can be read, with their `kind`. The others are rejected or skipped."""
    table, understanding = columns.table, columns.understanding
    rows: Arrays = {key: columns.numbers(key) for key in NUMBERS}
    rows |= {key: columns.texts(key, _text) for key in ("id", "row_type", "description", "joint", "comment")}
    # A row of totals has a number under every header, that of the distance included.
    rows["distance_m"][[index - table.start for index, row in table.rows() if _is_total(row)]] = np.nan
    is_placed = np.isfinite(rows["distance_m"])
    rows["kind"] = _kinds(rows, is_placed, understanding)
    is_loss = rows["kind"] == METAL_LOSS
    _name_rows(rows, has_ids="id" in columns.headers)
    rows["surface"] = _surfaces(columns, rows["description"], is_loss)
    _take_grades(rows, columns)
    is_faulty = is_loss & np.logical_or.reduce([np.isinf(rows[key]) for key in NUMBERS if key != "dent_depth_percent"])
    is_kept = is_placed & ~is_faulty
    widths = np.fromiter((len(row) for _index, row in table.rows()), np.int32, len(columns))
    doubtful = ~is_kept | (widths != len(table.headers)) if table.sheet.separator else ~is_kept
    for row in np.flatnonzero(doubtful).tolist() if understanding.is_settled else ():
        is_kept[row] = _is_sound(columns, rows, row, was_read=is_kept[row])
    for key in NUMBERS:
        rows[key][np.isinf(rows[key])] = np.nan
    lines = table.sheet.lines[table.start : table.end] or range(table.start + 1, table.end + 1)
    rows |= {"source_line": np.array(lines, np.int64), "sheet": np.full(len(columns), table.sheet.name, object)}
    del rows["row_type"], rows["joint_length_m"]
    return rows if is_kept.all() else {key: column[is_kept] for key, column in rows.items()}


def _is_total(row: Row) -> bool:
    first = row[0] if row else ""
    return isinstance(first, str) and first[:1].isalpha() and bool(_TOTAL.fullmatch(first))


def _text(cell: Cell) -> str:
    text = text_of(cell)
    return "" if len(text) < 4 and not text.isalnum() and says_no_value(text) else text[:_LONGEST_TEXT]


def _is_sound(columns: Columns, rows: Arrays, row: int, *, was_read: bool) -> bool:
    """If it is not, the row is rejected or skipped."""
    table, understanding = columns.table, columns.understanding
    cells, origin = table.sheet.rows[table.start + row], table.origin(table.start + row)
    numeric = {header.index for key, header in columns.headers.items() if key in NUMBERS}
    if not filled(cells):
        return False
    if fault := split_fault(table, cells, numeric):
        understanding.reject(origin, "columns", fault, content_of(cells))
    elif was_read:
        return True
    elif not np.isfinite(rows["distance_m"][row]) and _is_title(columns, rows, row, cells):
        understanding.skip(origin, "summary", _("A total, a title or a footnote."), content_of(cells))
    else:
        faults = [columns.fault(key, row) for key in columns.headers if key in NUMBERS and np.isinf(rows[key][row])]
        understanding.reject(origin, "value", " ".join(faults) or _("The distance is missing."), content_of(cells))
    return False


def _is_title(columns: Columns, rows: Arrays, row: int, cells: Row) -> bool:
    """ "Perte de métal" starts like a summary row, but with sizes it is a defect that has lost its distance."""
    is_named = bool(words.kind_of("", words.unnumbered(rows["description"][row]))) and len(filled(cells)) > 2
    return _is_total(cells) or (
        not is_named and (len(filled(cells)) == 1 or is_aside(cells, [columns.headers["distance_m"].index]))
    )


def _kinds(rows: Arrays, is_placed: Mask, understanding: Understanding) -> Texts:
    depths = np.fmax(rows["depth_percent"], rows["depth_mm"])
    # Some vendors write 0 on the rows of welds and fittings.
    is_unnamed = (rows["row_type"] == "") & (rows["description"] == "")
    has_depth = np.where(is_unnamed, np.fmax(depths, rows["remaining_wall_mm"]) >= 0, depths > 0)
    wordings = [_each(rows[key], words.unnumbered)[is_placed].tolist() for key in ("row_type", "description")]
    signs = np.where(has_depth, "depth", np.where(np.isnan(rows["joint_length_m"]), "", "joint"))[is_placed].tolist()
    counts = Counter(zip(*wordings, signs, strict=True))
    with_depth = {(row_type, description) for row_type, description, sign in counts if sign == "depth"}
    has_words = any(row_type or description for row_type, description, _sign in counts)
    if with_depth and not has_words:
        message = _("No column says what each row is. Those with a depth are read as metal loss, and none as a dent.")
        understanding.remark("rows_unnamed", message)
    chosen = {}
    for rank, ((row_type, description, sign), _count) in enumerate(counts.most_common()):
        if row_type or description:
            stated = _by_words(row_type, description, has_depth=(row_type, description) in with_depth)
            wording = " · ".join(filter(None, (row_type, description)))
            key, label = f"value:kind:{folded(wording)[:100]}", _("Rows named “{text}”").format(text=wording[:80])
            if sign == "depth" and (flawed := _WITH_A_DEPTH.get(stated.get("found", ""))):
                key, stated = f"{key}:depth", {"assumed": flawed}
                label = _("Rows named “{text}” that have a depth").format(text=wording[:80])
        else:
            kind, label = _unnamed(sign)
            key, stated = f"unnamed:{sign or 'bare'}", {"assumed" if has_words or sign != "depth" else "found": kind}
        is_shown = rank < _MOST_WORDINGS or not (row_type or description)
        kind = understanding.decide(key, label, _KINDS_TO_CHOOSE, **stated) if is_shown else stated.get("found", "")
        chosen[row_type, description, sign] = kind or "other_anomaly"
    kinds = np.full(len(is_placed), "", object)
    kinds[is_placed] = [chosen[each] for each in zip(*wordings, signs, strict=True)]
    return kinds


def _by_words(row_type: str, description: str, *, has_depth: bool) -> dict[str, str]:
    kind = words.kind_of(row_type, description)
    if kind not in ("", words.VAGUE):
        return {"found": kind}
    is_bare = kind == words.VAGUE and len(folded(f"{row_type} {description}").split()) == 1
    assumed = METAL_LOSS if is_bare and has_depth else "other_anomaly" if has_depth or kind else FITTING
    return {"assumed": assumed, "note": _("These words do not say what the rows are.")}


def _unnamed(sign: str) -> tuple[str, str]:
    if sign == "depth":
        return METAL_LOSS, _("Unnamed rows with a depth")
    if sign == "joint":
        return WELD, _("Unnamed rows with a joint length")
    return "other_anomaly", _("Unnamed rows without a depth")


def _each(texts: Texts, change: Any) -> Texts:
    given = texts.tolist()
    changed = {text: change(text) for text in dict.fromkeys(given)}
    return np.array([changed[text] for text in given], object)


def _name_rows(rows: Arrays, *, has_ids: bool) -> None:
    """A type such as "Anomalie 45414" holds the row's number."""
    if not has_ids:
        rows["id"] = _each(rows["row_type"], lambda text: "".join(re.findall(r"\s(\d+)$", text)))
    rows["description"] = np.where(rows["description"] == "", rows["row_type"], rows["description"])


def _surfaces(columns: Columns, descriptions: Texts, is_loss: Mask) -> Texts:
    understanding = columns.understanding
    options: Options = {_NEITHER: _("Leave it blank"), **labels.SURFACES}

    def read(key: str, text: str) -> str:
        try:
            if key == "is_internal" and (answer := yes_or_no(text)) is not None:
                return "internal" if answer else "external"
        except CellError:
            pass
        if (surface := words.surface_of(text)) or says_no_value(text):
            return surface
        label = _("“{text}” under “{column}”").format(text=text[:80], column=columns.headers[key].name)
        is_asked = sum(each.startswith("value:surface") for each in understanding.decisions) < _MOST_WORDINGS
        name = f"value:surface:{folded(text)[:100]}"
        return understanding.decide(name, label, options, assumed=_NEITHER).replace(_NEITHER, "") if is_asked else ""

    found = _each(descriptions, lambda text: words.surface_of(words.unnumbered(text)))
    for key in (each for each in ("is_internal", "surface") if each in columns.headers):
        stated = _each(np.where(is_loss, columns.texts(key), ""), lambda text, key=key: read(key, text))
        found = np.where(stated == "", found, stated)
    return found


def _take_grades(rows: Arrays, columns: Columns) -> None:
    """A strength of its own comes before a grade's."""
    if "grade" not in columns.headers:
        return
    known, texts = rows_by(GRADES, "grade"), columns.texts("grade")
    step = _METRIC_GRADE_STEP_MPA
    known = {**known, **{f"l{math.ceil(float(each['smys_mpa']) / step) * step}": each for each in known.values()}}
    unknown = []
    for text in dict.fromkeys(texts.tolist()):
        named = _GRADE.search(folded(text))
        if strengths := known.get(named[0].replace(" ", "") if named else ""):
            is_graded = (texts == text) & np.isnan(rows["smys_mpa"])
            rows["smys_mpa"][is_graded] = float(strengths["smys_mpa"])
            rows["smts_mpa"][is_graded & np.isnan(rows["smts_mpa"])] = float(strengths["smts_mpa"])
        elif not says_no_value(text):
            unknown.append(text[:40])
    if unknown:
        message = _("These grades are not known, and their rows take that of the line: {grades}.")
        columns.understanding.remark("unknown_grades", message.format(grades=listed(unknown)))
