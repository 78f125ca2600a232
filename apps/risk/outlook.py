"""A site's risk at one date: each equipment's, without and with its plan, and what the figures leave out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from apps.accounts.models import Site
from apps.equipment.models import Equipment
from apps.plans.models import Plan, Task
from apps.plans.models.tasks import MOVED_OR_DROPPED
from apps.rbi.matrix import Cell, counted_matrix
from apps.risk import curves
from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.rbi.categories import POF
from pressureguard.engine.rbi.matrix import CONSEQUENCES
from pressureguard.engine.rbi.planning.batches import collector_paused

SIDES = ("without_plans", "with_plans")
MOST_PERCENT = 80
_INSPECTIONS = ("risk", "regulation", "maximum_interval")
_MOST_NAMED = 2000
# Each equipment's digest and curves as this process last read them: fetching them took a third of a large site's page.
_HELD_CURVES: dict[int, tuple[str | None, bytes | None]] = {}


@dataclass(frozen=True)
class Question:
    """`plans` is "approved" or "all". With no `measure` it is financial risk if all have costs, else area risk."""

    day: date
    measure: str = ""
    plans: str = "approved"
    unit: int | None = None
    loop: int | None = None
    mechanism: str = ""


class Side(NamedTuple):
    """One entry an equipment. `cell` counts from 0 for 1A to 24 for 5E, and `curve` is that of the worst `risk`."""

    cell: Integers
    level: Integers
    risk: Floats
    curve: Integers

    def only(self, kept: Mask) -> "Side":
        return Side(self.cell[kept], self.level[kept], self.risk[kept], self.curve[kept])

    @property
    def total(self) -> float | None:
        """None, and not 0, when no equipment has a figure."""
        return None if np.isnan(self.risk).all() else float(np.nansum(self.risk))

    def ranking(self) -> Integers:
        """Riskiest first; those with no figure last."""
        return np.argsort(-self.risk, kind="stable")

    def running_percent(self) -> Floats:
        """The share of the total that the first one, two, three ... carry. Empty if there is no risk to share."""
        if not self.total:
            return np.empty(0)
        running = np.cumsum(np.sort(self.risk[~np.isnan(self.risk)])[::-1])
        shares: Floats = 100 * running / running[-1]
        return shares

    def carrying(self, percent: float) -> int | None:
        """How few of the equipment carry this share of the total."""
        return int(np.searchsorted(self.running_percent(), percent)) + 1 if self.total else None


class Outlook:
    """Its arrays hold the equipment that is in the figures. `equipment` is what the reader may see."""

    @collector_paused()
    def __init__(self, site: Site, equipment: QuerySet[Equipment], question: Question) -> None:
        self.site, self.question, self.matrix = site, question, site.organisation.risk_matrix
        place = {name: pk for name in ("unit", "loop") if (pk := getattr(question, name))}
        self.equipment = equipment.filter(site=site, retired_date=None, **place).order_by()
        rows = _rows(self.equipment)
        assessed = [row for row in rows if row[1]]
        ids, assessments, units, loops, stale, approved, years, colours, mechanisms, packed = (
            list(zip(*assessed, strict=True)) or [()] * 10
        )
        self.moment = moment = curves.moment_of(packed, years, question.day)
        self._sizes = np.diff(moment.starts, append=len(moment.head))
        is_within = moment.is_within[moment.starts]
        self.measure = question.measure or self._usual_measure()

        is_approved, is_altered = np.array(approved, bool), np.isin(assessments, _altered(self.equipment))
        is_counted = (is_approved | (question.plans == "all")) & ~is_altered
        # Until it is recorded and assessed, an inspection has lowered nothing.
        is_ahead = question.day > timezone.localdate()
        is_credited = np.repeat(is_counted & is_ahead, self._sizes)
        without_plans = self._side(moment.without_plan)
        with_plans = self._side(np.where(is_credited, moment.with_plan, moment.without_plan))
        names = np.array(",".join(mechanisms).split(","), object)
        governing = names[2 * without_plans.curve + moment.is_nearer_end[without_plans.curve]]
        kept = is_within & (governing == question.mechanism) if question.mechanism else is_within

        self.sides = {"without_plans": without_plans.only(kept), "with_plans": with_plans.only(kept)}
        self.first_curves = moment.starts[kept]
        self.ids, self.assessments = np.array(ids, int)[kept], np.array(assessments, int)[kept]
        self.groups = {
            "unit": np.array(units, object)[kept],
            "loop": np.array(loops, object)[kept],
            "mechanism": governing[kept],
        }
        is_late = moment.head[moment.starts, curves.PLANNED_DAY] < timezone.localdate().toordinal()
        lowers = moment.head[:, curves.SHARE_LEFT] < 1
        flags = {
            "stale": np.array(stale, bool),
            "no_costs": np.isnan(without_plans.risk),
            "unapproved": ~is_approved,
            "altered": is_altered,
            "late": is_counted & is_late & self._greatest(lowers),
            "recoloured": np.array(colours, object) != curves.colours_of(self.matrix),
        }
        self.flags: dict[str, Mask] = {name: each[kept] for name, each in flags.items()}
        self.unassessed = len(rows) - len(assessed)
        self.outside_ids = np.array(ids, int)[~is_within]

    @cached_property
    def gaps(self) -> dict[str, int]:
        """How many equipment are left out of the figures, or are in them with a reservation."""
        flagged = {name: int(each.sum()) for name, each in self.flags.items()}
        return {"unassessed": self.unassessed, "outside_period": len(self.outside_ids), **flagged}

    def cells(self, side: str) -> list[list[Cell]]:
        counts = Counter(self.sides[side].cell.tolist())
        return counted_matrix({cell_at(index): count for index, count in counts.items()}, self.matrix)

    def _usual_measure(self) -> str:
        costs = self.moment.head[self.moment.is_within, curves.CONSEQUENCE_COLUMNS.start]
        return "area_risk" if np.isnan(costs).any() else "financial_risk"

    def _side(self, pof: Floats) -> Side:
        """An equipment takes the worst of its components, never their sum."""
        head, levels = self.moment.head, np.array(list(curves.colours_of(self.matrix)), int)
        category, probability = head[:, curves.CATEGORY].astype(int), POF.rank(pof)
        cell = 5 * probability + category
        # In the order of `risk_rank`, which places an assessment in the matrix.
        riskiest = cell[self._worst(25 * levels[cell] + 5 * category + probability)]
        risk = pof * head[:, curves.CONSEQUENCE_COLUMNS][:, curves.MEASURES.index(self.measure)]
        worst = self._worst(np.where(np.isnan(risk), pof, risk))
        return Side(riskiest, levels[riskiest], self._greatest(risk), worst)

    def _greatest(self, values: Any) -> Any:
        return np.maximum.reduceat(values, self.moment.starts)

    def _worst(self, values: Any) -> Integers:
        """For each equipment, its first curve with the greatest value."""
        is_greatest = values == np.repeat(self._greatest(values), self._sizes)
        curve: Integers = -self._greatest(np.where(is_greatest, -np.arange(len(values)), -len(values)))
        return curve


def cell_at(index: int) -> tuple[int, str]:
    return index // 5 + 1, CONSEQUENCES[index % 5]


def _rows(equipment: QuerySet[Equipment]) -> list[Any]:
    """In the order of the ids. The curves, which come last, are read again only where their digest has changed."""
    approved = Plan.objects.filter(assessment=OuterRef("risk_profile__assessment"), state=Plan.State.APPROVED)
    packed = (f"risk_profile__{name}" for name in ("plan_years", "colours", "mechanisms", "digest"))
    named = ("pk", "risk_profile__assessment", "unit", "loop", "standing__is_stale")
    about: tuple[Any, ...] = (*named, Exists(approved), *packed)
    rows, unread = {}, []
    for row in equipment.values_list(*about):
        digest, held = _HELD_CURVES.get(row[0], (None, None))
        if digest == row[-1]:
            rows[row[0]] = (*row[:-1], held)
        else:
            unread.append(row[0])
    if unread:
        # The whole row, since the equipment may have been assessed again meanwhile.
        again = equipment.filter(pk__in=unread) if len(unread) <= _MOST_NAMED else equipment
        for *start, digest, read in again.values_list(*about, "risk_profile__curves"):
            held = None if read is None else bytes(read)
            rows[start[0]], _HELD_CURVES[start[0]] = (*start, held), (digest, held)
    return [rows[pk] for pk in sorted(rows)]


def _altered(equipment: QuerySet[Equipment]) -> list[int]:
    """The assessments whose plan drops or puts off an inspection: their curve with the plan no longer holds."""
    put_off = Q(is_dropped=True) | Q(deferred_date__isnull=False) | Q(computed_date__lt=F("due_date"))
    tasks = Task.objects.filter(
        MOVED_OR_DROPPED, put_off, kind__in=_INSPECTIONS, plan__equipment__in=equipment.values("pk")
    )
    found: Iterable[int] = tasks.order_by().values_list("plan__assessment", flat=True)
    return list(found)
