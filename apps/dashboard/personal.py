"""One member's view across all their sites."""

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.accounts.approvers import members_with
from apps.accounts.models import Organisation, Site
from apps.calendars.entries import entries_of
from apps.core.rights import Actor, Right, actor_of
from apps.dashboard.equipment_list import in_state
from apps.dashboard.views import SHORT_LIST
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.plans.models import Deferral, Plan
from apps.rbi.models import Assessment


def _approvals(actor: Actor) -> list[tuple[Organisation, int]]:
    """How many plans and deferrals wait, in each organisation where the actor may approve."""
    counts = [
        (
            each,
            Plan.objects.within(each).filter(state=Plan.State.SUBMITTED).count()
            + Deferral.objects.within(each).filter(state=Deferral.State.REQUESTED).count(),
        )
        for each in Organisation.objects.visible_to(actor)
        if members_with(each, Right.APPROVE).filter(pk=actor.pk).exists()
    ]
    return [(each, count) for each, count in counts if count]


def personal_dashboard(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    sites, assigned, assigned_count = [], [], 0
    for site in Site.objects.visible_to(actor):
        entries = entries_of(site)
        own = entries.where(assignee=actor.pk)
        assigned += own[:SHORT_LIST]
        assigned_count += len(own)
        states = {state: Count("pk", filter=in_state(state)) for state in ("stale", "unassessed")}
        equipment = Equipment.objects.within(site).filter(in_state(""))
        plans = Plan.objects.within(site).filter(equipment__retired_date=None).exclude(state=Plan.State.SUPERSEDED)
        by_state = plans.order_by("state").values_list("state").annotate(Count("pk"))
        sites.append(
            {
                "site": site,
                "equipment": equipment.aggregate(all=Count("pk"), **states),
                "dates": entries.counts,
                "plans": [(Plan.State(state), count) for state, count in by_state],
            }
        )
    assessments = Assessment.objects.visible_to(actor).filter(created_by=actor.pk).defer(*Assessment.DOCUMENTS)
    context = {
        "title": _("My dashboard"),
        "sites": sites,
        "approvals": _approvals(actor),
        "assigned": sorted(assigned, key=lambda each: each.date)[:SHORT_LIST],
        "more_assigned": max(assigned_count - SHORT_LIST, 0),
        "assessments": assessments.select_related("equipment", "standing").order_by("-pk")[:SHORT_LIST],
        "jobs": Job.objects.visible_to(actor).filter(created_by=actor.pk)[:SHORT_LIST],
    }
    return render(request, "dashboard/personal.html", context)
