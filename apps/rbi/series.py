"""A component's half-year table."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from apps.core.tables import heading
from apps.rbi.labels import CRITERIA, RISK_LEVELS
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_SIDES = ("without_plan", "with_plan")


def half_years(given: Json, result: Json, component: Json) -> Json:
    """Headings and rows. A cell says whether it is past its target."""
    keys = {name: key for name, key in reversed(UPPER_LIMITS.items()) if component["without_plan"][key][0] is not None}

    def side(series: Json, step: int) -> Json:
        cells = [
            {"value": series[key][step], "over": key in given["targets"] and series[key][step] > given["targets"][key]}
            for key in keys.values()
        ]
        return {"cells": cells, "level": series["risk_level"][step], "label": RISK_LEVELS[series["risk_level"][step]]}

    walls = component["without_plan"]["remaining_thickness_mm"]
    return {
        "headings": [heading(CRITERIA[name], key) for name, key in keys.items()],
        "rows": [
            {
                "date": day,
                "wall": {"value": walls[step], "over": walls[step] < component["thickness_limit_mm"]},
                "sides": [side(component[name], step) for name in _SIDES],
            }
            for step, day in enumerate(result["dates"])
        ],
    }


def half_year_export(given: Json, result: Json) -> Iterator[list[Any]]:
    """Every component's table, one under the other."""
    for position, component in enumerate(result["components"]):
        table = half_years(given, result, component)
        if position == 0:
            sides = (_("Without the plan"), _("With the plan"))
            figures = [f"{side}: {text}" for side in sides for text in (*table["headings"], _("Risk"))]
            yield [_("Component"), _("Date"), heading(CRITERIA["thickness"], "thickness_mm"), *figures]
        for row in table["rows"]:
            cells = [
                value for side in row["sides"] for value in (*(each["value"] for each in side["cells"]), side["label"])
            ]
            yield [component["name"], date.fromisoformat(row["date"]), row["wall"]["value"], *cells]
