"""The 22 loss control credits."""

from dataclasses import replace

from pressureguard.engine.safety.dow.inputs import PROCEDURES_TABLE, DowInput
from pressureguard.engine.safety.dow.items import CREDITS, Entry, Item, Line, Score
from pressureguard.engine.tables import read_table

_PROCEDURE_POINTS = 150
# The multiplier for a floor area above each figure, in m².
_SPRINKLER_AREAS = {929: 1.06, 1858: 1.09, 2787: 1.12}


def credit_lines(unit: DowInput) -> dict[str, Line]:
    lines = {}
    for key, item in CREDITS.items():
        entry = unit.credits.get(key)
        computed = _procedures(unit) if key == "operating_procedures" else None
        lines[key] = Line(item, entry, None if entry is None else _entered(item, entry, unit), computed)
    return lines


def _entered(item: Item, entry: Entry, unit: DowInput) -> Score:
    score, area = item.score(entry), unit.sprinkler_area_m2
    if item.key != "sprinklers" or not str(entry).startswith(("wet_", "dry_")):
        return score
    multiplier = max((each for above, each in _SPRINKLER_AREAS.items() if area > above), default=1.0)
    working = {"option_credit": score.value, "sprinkler_area_m2": area, "area_multiplier": multiplier}
    return replace(score, value=score.value * multiplier, working=working)


def _procedures(unit: DowInput) -> Score | None:
    if not unit.operating_procedures:
        return None
    rows = [row for row in read_table(PROCEDURES_TABLE) if row["procedure"] in unit.operating_procedures]
    points = sum(float(row["points"]) for row in rows)
    return Score(1 - points / _PROCEDURE_POINTS, {"procedures": [row["procedure"] for row in rows], "points": points})
