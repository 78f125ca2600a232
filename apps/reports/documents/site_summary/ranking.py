"""The equipment in service, ranked by risk, with where each stands."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from django.db.models import Exists, F, OuterRef, Subquery
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.models import Site
from apps.core.grids import Column, Grid, Styled, alarm
from apps.equipment.models import Equipment
from apps.plans.models import Plan
from apps.rbi.deadlines import is_overdue
from apps.rbi.labels import CRITERIA, DUE_BASES, OUTCOMES, RISK_LEVELS
from apps.rbi.to_review import with_mark
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

# The first that every assessment has gives the ranking.
_MEASURES = ("financial_risk", "area_risk", "safety_risk", "pof")
_OF_ASSESSMENT = (
    *("risk_level", "outcome", "probability_category", "consequence_category"),
    *("riskiest_component", "rbi_date"),
)


@dataclass(frozen=True)
class Ranking:
    """`assessed` is in the order of `measure`, the riskiest first. Each has its `share_percent` of the sum."""

    measure: str
    assessed: list[Json]
    unassessed: list[Json]
    total: float

    @property
    def key(self) -> str:
        return UPPER_LIMITS[self.measure]

    def carrying(self, percent: float) -> int:
        """How few of the equipment carry this share of the risk."""
        running = enumerate(accumulate(each[self.measure] for each in self.assessed), 1)
        return next((count for count, carried in running if self.total and 100 * carried >= percent * self.total), 0)

    def top(self, count: int) -> Grid:
        columns = [
            *(Column(_("Rank"), "rank", 5), Column(_("Equipment"), width=25), Column(_("Risk"), width=16)),
            *(Column(CRITERIA[self.measure], self.key, 11, 3), Column(_("Share"), "share_percent", 8, 3)),
            *(Column(_("Due next"), width=11), Column(_("State"))),
        ]
        rows = [
            [
                *(rank, Truncator(" · ".join(filter(None, [each["tag"], each["name"]]))).chars(60)),
                Styled(f"{_cell(each)} {RISK_LEVELS[each['risk_level']]}", f"level {each['risk_level']}"),
                *(each[self.measure], _rounded(each["share_percent"]), _due(each), _state(each)),
            ]
            for rank, each in enumerate(self.assessed[:count], 1)
        ]
        return Grid(_("Ranking"), columns, rows)

    def whole(self) -> Grid:
        columns = [
            Column(_("Rank"), "rank"),
            *map(Column, (_("Tag"), _("Name"), _("Unit"), _("Risk"), _("Cell"), _("Component"))),
            *(Column(CRITERIA[name], UPPER_LIMITS[name]) for name in _MEASURES),
            Column(_("Share"), "share_percent"),
            *map(Column, (_("Assessed on"), _("Due next"), _("Ruled by"), _("Inspection plan"), _("State"))),
        ]
        plans = dict(Plan.State.choices)
        rows: list[list[Any]] = [
            [
                *(rank, each["tag"], each["name"], each["unit_name"], RISK_LEVELS[each["risk_level"]], _cell(each)),
                *(each["riskiest_component"], *(each[name] for name in _MEASURES), each["share_percent"]),
                *(each["rbi_date"], each["due_date"], DUE_BASES[each["due_basis"]], plans.get(each["plan_state"])),
                _state(each),
            ]
            for rank, each in enumerate(self.assessed, 1)
        ]
        blanks = [None] * (len(columns) - 5)
        rows += [
            [None, *(each[key] for key in ("tag", "name", "unit_name")), *blanks, _state(each)]
            for each in self.unassessed
        ]
        return Grid(_("Ranking"), columns, rows)


def ranking_of(site: Site) -> Ranking:
    in_service = with_mark(Equipment.objects.filter(site=site, retired_date=None)).order_by("tag")
    plans = Plan.objects.filter(equipment=OuterRef("pk")).exclude(state=Plan.State.SUPERSEDED)
    rows = list(
        in_service.values(
            *("tag", "name", "is_to_review"),
            unit_name=F("unit__name"),
            current=F("standing__assessment"),
            is_stale=F("standing__is_stale"),
            due_date=F("standing__due_date"),
            due_basis=F("standing__due_basis"),
            has_thin_wall=F("standing__has_thin_wall"),
            plan_state=Subquery(plans.order_by("-pk").values("state")[:1]),
            has_approved_plan=Exists(plans.filter(state=Plan.State.APPROVED)),
            **{name: F(f"standing__assessment__{name}") for name in _OF_ASSESSMENT},
            **{name: F(f"standing__assessment__worst_{UPPER_LIMITS[name]}") for name in _MEASURES},
        )
    )
    assessed: list[Json] = [each for each in rows if each["current"]]
    measure = next(name for name in _MEASURES if all(each[name] is not None for each in assessed))
    assessed.sort(key=lambda each: -each[measure])
    total = sum(each[measure] for each in assessed)
    for each in assessed:
        each["share_percent"] = 100 * each[measure] / total if total else None
    return Ranking(measure, assessed, [each for each in rows if not each["current"]], total)


def _cell(row: Json) -> str:
    return f"{row['probability_category']}{row['consequence_category'].upper()}"


def _due(row: Json) -> Styled:
    return alarm(row["due_date"], is_overdue(row["due_basis"], row["due_date"], row["rbi_date"]))


def _rounded(percent: float | None) -> float | None:
    return None if percent is None else round(percent, 1)


def _state(row: Json) -> str:
    states = {
        _("Below minimum"): row["has_thin_wall"],
        str(OUTCOMES[row["outcome"]]) if row["current"] else _("Not assessed"): True,
        _("To review"): row["is_to_review"],
        _("Stale"): row["is_stale"],
    }
    return ", ".join(state for state, applies in states.items() if applies)
