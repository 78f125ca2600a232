"""An outlook as rows: one for each equipment, or for each unit, loop or mechanism."""

from collections.abc import Iterator
from datetime import date
from math import isnan
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models import CorrosionLoop, Unit
from apps.risk.curves import NUMBER, START_DAY
from apps.risk.outlook import SIDES, Outlook, cell_at
from pressureguard.engine.columns import Integers, Mask
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.matrix import RISK_LEVELS

_ROWS_A_READ = 2000
_DESCRIBED = ("tag", "name", "unit__name", "risk_profile__assessment", "risk_profile__components")


def _known(value: Any) -> float | None:
    return None if isnan(value) else float(value)


def _percent(part: float | None, total: float | None) -> float | None:
    return 100 * part / total if part is not None and total else None


def cell_name(index: int) -> str:
    return "{}{}".format(*cell_at(index)).upper()


class Ranking:
    """Ranks and shares are among all the outlook's equipment, whichever are kept. Only the rows asked for are built."""

    def __init__(self, outlook: Outlook, side: str = SIDES[0]) -> None:
        self.outlook, self.side = outlook, outlook.sides[side]
        self.order: Integers = self.side.ranking()
        self.places = np.argsort(self.order)
        self.running, self.total = self.side.running_percent(), self.side.total

    def keep(self, kept: Mask) -> None:
        self.order = self.order[kept[self.order]]

    def sort(self, column: str, *, descending: bool) -> None:
        """Blanks come last either way."""
        keys = np.asarray(self._keys(column))[self.order]
        if keys.dtype == object:
            keys = np.unique(keys.astype(str), return_inverse=True)[1]
        self.order = self.order[np.argsort(-keys if descending else keys, kind="stable")]

    def _keys(self, column: str) -> Any:
        outlook, (figure, _gap, side) = self.outlook, column.partition("_")
        if side in SIDES:
            found = outlook.sides[side]
            return found.risk if figure == "risk" else 25 * found.level + found.cell
        if column == "mechanism_name":
            labels = {name: str(label) for name, label in MECHANISMS.items()}
            return np.array([labels[name] for name in outlook.groups["mechanism"]], object)
        if column in ("tag", "unit_name"):
            texts = dict(outlook.equipment.values_list("pk", column.replace("_", "__")))
            return np.array([texts.get(pk, "") for pk in outlook.ids.tolist()], object)
        return self.side.risk if column == "share_percent" else self.places

    def __len__(self) -> int:
        return len(self.order)

    def __iter__(self) -> Iterator[Json]:
        for start in range(0, len(self), _ROWS_A_READ):
            yield from self[start : start + _ROWS_A_READ]

    def __getitem__(self, part: slice) -> list[Json]:
        chosen = self.order[part]
        ids = self.outlook.ids[chosen].tolist()
        described = {pk: rest for pk, *rest in self.outlook.equipment.filter(pk__in=ids).values_list("pk", *_DESCRIBED)}
        return [self._row(at, *described[pk]) for at, pk in zip(chosen, ids, strict=True) if pk in described]

    def _row(self, at: int, tag: str, name: str, unit: str, assessment: int, components: list[str]) -> Json:
        outlook, curve, place = self.outlook, self.side.curve[at], int(self.places[at])
        risk, mechanism = _known(self.side.risk[at]), outlook.groups["mechanism"][at]
        # It may have been assessed again since the curves were read.
        is_same = assessment == outlook.assessments[at]
        row = {
            "rank": None if risk is None else place + 1,
            "equipment": int(outlook.ids[at]),
            "tag": tag,
            "name": name,
            "unit_name": unit,
            "assessment": int(outlook.assessments[at]),
            "rbi_date": _day(outlook.moment.head[curve, START_DAY]),
            "component": components[curve - outlook.first_curves[at]] if is_same else "",
            "component_number": int(outlook.moment.head[curve, NUMBER]),
            "mechanism": mechanism,
            "mechanism_name": str(MECHANISMS[mechanism]),
            "share_percent": _percent(risk, self.total),
            "running_percent": float(self.running[place]) if place < len(self.running) else None,
            "reservations": [name for name, flags in outlook.flags.items() if flags[at]],
        }
        for label, side in outlook.sides.items():
            row[f"risk_{label}"] = _known(side.risk[at])
            row[f"cell_{label}"] = cell_name(side.cell[at])
            row[f"level_{label}"] = RISK_LEVELS[side.level[at]]
        return row


def _day(ordinal: float) -> date:
    return date.fromordinal(int(ordinal))


def group_rows(outlook: Outlook, by: str) -> list[Json]:
    """Riskiest first. Each equipment is in one group, so the groups add up to the total."""
    keys: dict[Any, int] = {}
    group = np.array([keys.setdefault(key, len(keys)) for key in outlook.groups[by].tolist()], int)
    names, first = _names(outlook, by), outlook.sides[SIDES[0]]

    def summed(values: Any) -> list[Any]:
        return list(np.bincount(group, np.nan_to_num(values), len(keys)).tolist())

    sizes, figures, total = summed(np.ones(len(group))), summed(~np.isnan(first.risk)), first.total
    risks = {label: summed(side.risk) for label, side in outlook.sides.items()}
    levels = {level: summed(first.level == rank) for rank, level in enumerate(RISK_LEVELS)}
    rows = [
        {
            "key": key,
            "name": str(names.get(key) or _("No corrosion loop")),
            "equipment_count": int(sizes[at]),
            **{f"risk_{label}": sums[at] if figures[at] else None for label, sums in risks.items()},
            "share_percent": _percent(risks[SIDES[0]][at] if figures[at] else None, total),
            **{f"{level}_count": int(counts[at]) for level, counts in levels.items()},
        }
        for key, at in keys.items()
    ]
    return sorted(rows, key=lambda row: (-(row["risk_without_plans"] or 0), row["name"]))


def _names(outlook: Outlook, by: str) -> dict[Any, Any]:
    if by == "mechanism":
        return dict(MECHANISMS)
    model = Unit if by == "unit" else CorrosionLoop
    return dict(model.objects.filter(site=outlook.site).values_list("pk", "name"))
