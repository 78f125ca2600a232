from collections import Counter
from functools import reduce
from operator import add
from typing import Any

from django.db.models import Case, F, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.accounts.navigation import Places
from apps.accounts.roles import Role
from apps.compliance.dues import missed_legal_dates
from apps.compliance.listing import listing_refresh
from apps.core.models import Change
from apps.core.rights import actor_of
from apps.core.tables import text_search
from apps.core.views.base import RecordPage
from apps.dashboard.equipment_list import CURRENT, in_state, with_missed_date, with_standing
from apps.equipment.models import Equipment
from apps.fieldwork.findings import pressing_findings
from apps.jobs.models import Job
from apps.pipelines.models import Pipeline
from apps.plans.queries import open_tasks
from apps.rbi.evidence import FINDING_CODES
from apps.rbi.inputs.study import obstacles_of
from apps.rbi.matrix import site_matrix
from apps.rbi.summary import headlines
from apps.rbi.to_review import may_have_causes
from apps.windows.models import Window
from apps.windows.queries import status_counts
from pressureguard.engine.rbi.planning.batches import collector_paused

SHORT_LIST = 8
MOST_MATCHES = 50
_BY_DATE = (F("standing__due_date").asc(nulls_first=True), "tag")


def home(request: HttpRequest) -> HttpResponse:
    """An inspector starts from their own list, once an approved plan has given work."""
    places = Places(request)
    organisation = places.organisation
    is_inspector = organisation and getattr(request.user, "roles", {}).get(organisation.pk) == Role.INSPECTOR
    if organisation and is_inspector and open_tasks(organisation).exists():
        return redirect(organisation.url("work"))
    return redirect(places.site or places.organisation or "organisation-add")


def search(request: HttpRequest) -> HttpResponse:
    """Equipment and pipelines by tag or name, on all the user's sites."""
    text = request.GET.get("q", "").replace("\0", "").strip()
    visible = with_standing(Equipment.objects.visible_to(actor_of(request))).select_related("site")
    matches = list(text_search(visible, ["tag", "name"], text)[: MOST_MATCHES + 1]) if text else []
    pipelines = Pipeline.objects.visible_to(actor_of(request)).select_related("site")
    lines = list(text_search(pipelines, ["tag", "name"], text)[: MOST_MATCHES + 1]) if text else []
    if len(matches) + len(lines) == 1:
        return redirect((matches or lines)[0].get_absolute_url())
    context = {
        "title": _("Search"),
        "text": text,
        "matches": matches[:MOST_MATCHES],
        "pipelines": lines[:MOST_MATCHES],
        "more": max(len(matches), len(lines)) > MOST_MATCHES,
    }
    return render(request, "dashboard/search.html", context)


@collector_paused()
def _by_state(equipment: QuerySet[Equipment]) -> tuple[dict[str, list[int]], Counter[tuple[Any, ...]]]:
    """The ids in each state, earliest first, and how many are in each cell: all in one pass over the site."""
    cell = [f"{CURRENT}{name}" for name in ("probability_category", "consequence_category", "risk_level")]
    conditions = {state: in_state(state) for state in ("unassessed", "overdue", "stale", "thin")}
    conditions["review"] = may_have_causes() & in_state("review")
    bits = {state: 1 << place for place, state in enumerate(conditions)}
    states = reduce(add, (Case(When(conditions[state], bit), default=0) for state, bit in bits.items()))
    rows = list(equipment.order_by(*_BY_DATE).values_list("pk", states, *cell))
    in_some_state = [row for row in rows if row[1]]
    ids = {state: [row[0] for row in in_some_state if row[1] & bit] for state, bit in bits.items()}
    assessed = [row for row in rows if not row[1] & bits["unassessed"]]
    ids |= {"all": [row[0] for row in rows], "due_next": [row[0] for row in assessed if not row[1] & bits["overdue"]]}
    return ids, Counter(row[2:] for row in assessed)


class Dashboard(RecordPage[Site]):
    template_name = "dashboard/site.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # While a job runs, the page asks for itself every two seconds and keeps only the jobs.
        if "HX-Request" not in self.request.headers:
            listing_refresh(self.record)
        equipment = Equipment.objects.visible_to(self.actor).within(self.record).filter(in_state(""))
        found, by_cell = _by_state(equipment)
        lists = {name: found[name][:SHORT_LIST] for name in ("overdue", "due_next", "stale")}
        lists["to_review"] = found["review"][:SHORT_LIST]
        shown = with_missed_date(with_standing(equipment)).in_bulk([pk for ids in lists.values() for pk in ids])
        cells: list[Any] = [(*cell, count) for cell, count in by_cell.items()]
        return super().get_context_data(
            **{name: [shown[pk] for pk in ids if pk in shown] for name, ids in lists.items()},
            to_review_count=len(found["review"]),
            windows=status_counts(Window.objects.visible_to(self.actor).within(self.record)),
            counts={name: len(found[name]) for name in ("all", "overdue", "stale", "unassessed")},
            thin=equipment.filter(pk__in=found["thin"]).only("tag"),
            **site_matrix(cells, self.record.organisation.risk_matrix),
            jobs=Job.objects.visible_to(self.actor).within(self.record).filter(state__in=Job.ACTIVE)[:SHORT_LIST],
            changes=Change.objects.visible_to(self.actor).within(self.record)[:SHORT_LIST],
            **kwargs,
        )


class Overview(RecordPage[Equipment]):
    template_name = "dashboard/equipment.html"
    is_tab = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if assessment := self.record.standing.assessment:
            kwargs |= headlines(assessment)
            # This page shows the findings as they stand today.
            kwargs["notices"] = [each for each in kwargs["notices"] if each.code not in FINDING_CODES]
        if not self.record.retired_date:
            kwargs["pressing_findings"] = pressing_findings(self.record, timezone.localdate())
            kwargs["missed_dates"] = missed_legal_dates(self.record)
        obstacles = [] if self.record.retired_date else obstacles_of(self.record, timezone.localdate())
        return super().get_context_data(obstacles=[each.described() for each in obstacles], **kwargs)
