"""The inspection effectiveness table read in reverse: the work that earns a grade (API RP 581, Annex 2.C)."""

from collections import defaultdict

from pressureguard.engine.inputs import Json
from pressureguard.engine.tables import Row, read_table, recalled_warnings

TABLE = "damage-review/inspection_effectiveness"
# "50.8 mm" is the nominal size, NPS 2, whose bore reaches 60.3 - 2 x 1.65 mm in the lightest schedule.
_WIDEST_SMALL_BORE_MM = 57.0


def table_for(mechanism: str, *, lined: bool, extent: str) -> str:
    """The criteria that grade a mechanism. A lining hides the steel, so it prevails over the extent of thinning."""
    if mechanism != "thinning":
        return mechanism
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


def is_small_bore(geometry: str, inside_diameter_mm: float) -> bool:
    """Whether an ordinary ultrasonic probe cannot sit on the wall, which then takes radiography or a micro-probe."""
    return geometry in ("nozzle", "pipe") and inside_diameter_mm <= _WIDEST_SMALL_BORE_MM


def _condition(row: Row) -> Json:
    return {
        "measure": row["measure"].removesuffix("_percent"),
        "operator": row["operator"],
        "percent": int(row["value"]),
    }
