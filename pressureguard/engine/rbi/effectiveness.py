"""The grade that an inspection's coverage earns, and the work that earns a grade (API RP 581, Annex 2.C)."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from operator import ge, gt

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.screening.factors import SCREENED_AS
from pressureguard.engine.tables import Row, read_table, recalled_warnings, rows_by

TABLE = "damage-review/inspection_effectiveness"
# "50.8 mm" is the nominal size, NPS 2, whose bore reaches 60.3 - 2 x 1.65 mm in the lightest schedule.
_WIDEST_SMALL_BORE_MM = 57.0
_MAGNETIC = ("mt", "wfmt")
_OPERATORS = {">": gt, ">=": ge}
# Best first. E is what is left when none of these is earned.
_EARNED_GRADES = "abcd"


def table_for(mechanism: str, *, lined: bool, extent: str) -> str:
    """The criteria that grade a mechanism. A lining hides the steel, so it prevails over the extent of thinning."""
    row = rows_by("damage-review/mechanisms", "mechanism").get(SCREENED_AS.get(mechanism, mechanism))
    table = row["effectiveness_table"] if row else mechanism
    if table != "thinning":
        return table
    return "lined_thinning" if lined else f"{extent}_thinning"


def options_for(table: str, grade: str) -> list[Json]:
    """Any one option earns `grade`, if all its conditions are met. Raises LookupError where nothing earns it."""
    rows: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in read_table(TABLE):
        if (row["table"], row["category"]) == (table, grade.upper()):
            rows[row["approach"], row["option"]].append(row)
    if not rows:
        raise LookupError(f"No criteria for grade {grade} in the table {table}")
    return [
        {
            "approach": approach,
            "conditions": [_condition(row) for row in conditions],
            "warnings": recalled_warnings(TABLE, *conditions),
        }
        for (approach, _option), conditions in rows.items()
    ]


def measures_of(table: str) -> set[str]:
    """The measures that a table reads. Empty where no criteria are supplied, and the grade is a judgement."""
    return set(_measures(table))


@cache
def _measures(table: str) -> frozenset[str]:
    return frozenset(row["measure"] for row in read_table(TABLE) if row["table"] == table)


def grade_earned(table: str, coverage: Mapping[str, float], *, opened: bool) -> Json:
    """The best grade of which one option is wholly met. A measure that is not in `coverage` counts as 0.

    `met` holds the options that earn the grade, and `next` those of the next grade up. The intrusive approach counts
    only if the equipment was `opened`. Raises LookupError for a table without criteria.
    """
    if not measures_of(table):
        raise LookupError(f"No criteria in the table {table}")
    better: Json = {"next_grade": None, "next": []}
    for grade in _EARNED_GRADES:
        options = [_tried(option, coverage, opened) for option in options_for(table, grade)]
        if met := [option for option in options if option["met"]]:
            warnings = met[0]["warnings"] if all(option["warnings"] for option in met) else []
            return {"grade": grade, "met": met, "warnings": warnings, **better}
        better = {"next_grade": grade, "next": options}
    return {"grade": "e", "met": [], "warnings": [], **better}


def _tried(option: Json, coverage: Mapping[str, float], opened: bool) -> Json:
    conditions = []
    for condition in option["conditions"]:
        recorded = coverage.get(f"{condition['measure']}_percent")
        met = _OPERATORS[condition["operator"]](recorded or 0, condition["percent"])
        conditions.append(condition | {"recorded_percent": recorded, "met": met})
    needs_opening = option["approach"] == "intrusive" and not opened
    met = not needs_opening and all(each["met"] for each in conditions)
    return option | {"conditions": conditions, "needs_opening": needs_opening, "met": met}


def techniques_for(factor: str, *, magnetic: bool = True) -> dict[str, bool]:
    """The techniques that find a factor's damage, each with whether the pairing is unverified."""
    return {
        row["technique"]: row["basis"] == "recalled"
        for row in read_table("damage-review/mechanism_techniques")
        if row["mechanism"] == SCREENED_AS.get(factor) and (magnetic or row["technique"] not in _MAGNETIC)
    }


def is_small_bore(geometry: str, inside_diameter_mm: float) -> bool:
    """Whether an ordinary ultrasonic probe cannot sit on the wall, which then takes radiography or a micro-probe."""
    return geometry in ("nozzle", "pipe") and inside_diameter_mm <= _WIDEST_SMALL_BORE_MM


def _condition(row: Row) -> Json:
    return {
        "measure": row["measure"].removesuffix("_percent"),
        "operator": row["operator"],
        "percent": int(row["value"]),
    }
