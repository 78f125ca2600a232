"""The site summary for management: three pages at most whatever the site's size, with the whole lists in Excel."""

from collections import Counter
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import Site
from apps.audits.results import adopted_audit, score_departure
from apps.core import formats
from apps.core.grids import Grid
from apps.core.models import Change
from apps.plans.models import Plan
from apps.rbi.labels import CRITERIA, RISK_LEVELS
from apps.rbi.matrix import matrix_of
from apps.reports.catalogue import DocumentKind
from apps.reports.documents.site_summary import follow_up
from apps.reports.documents.site_summary.ranking import Ranking, ranking_of
from apps.reports.rendering import Document, Header, Signature, Tables
from pressureguard.engine.rbi.matrix import risk_level

_RANKED, _LISTED, _LEGAL_LISTED, _NAMED = 10, 5, 10, 6
_MOST_PERCENT = 80


def site_summary(site: Site) -> Document:
    today, ranking = timezone.localdate(), ranking_of(site)
    lists = follow_up.dues(site, today) | follow_up.findings(site, today) | follow_up.excursions(site, today)
    grids = {name: each for name, each in lists.items() if isinstance(each, Grid)}
    short = {name: follow_up.shortened(grid, _LISTED) for name, grid in grids.items() if name != "due_counts"}
    short["legal_overdue"] = follow_up.shortened(grids["legal_overdue"], _LEGAL_LISTED)
    context = {
        "site": site,
        "counts": {name: len(grid.rows) for name, grid in grids.items()},
        "attention": _attention(ranking),
        "audit": adopted_audit(site),
        "score_departure": score_departure(site),
        "plan_states": _plan_states(ranking),
        **_risk(ranking, site.organisation.risk_matrix),
    }

    def tables() -> Tables:
        return [grid.table() for grid in (ranking.whole(), *grids.values())]

    header = Header(
        title=_("Site summary"),
        name=str(site.organisation),
        tag=site.name,
        site=site.name,
        date=formats.day(today),
        inspector="",
        revision=None,
        marks=[_("Invented data")] if site.is_invented else [],
    )
    return Document(
        "reports/site_summary.html",
        _("{site} site summary {date}").format(site=site.name, date=today.isoformat()),
        header,
        lists | short | context,
        signatures=[Signature(_("Validated by"))],
        tables=tables,
        stylesheets=["grids.css", "site_summary.css"],
    )


def _risk(ranking: Ranking, colours: dict[str, str] | None) -> dict[str, Any]:
    assessed = ranking.assessed
    levels, shares = Counter(each["risk_level"] for each in assessed), dict.fromkeys(RISK_LEVELS, 0.0)
    for each in assessed:
        shares[each["risk_level"]] += each["share_percent"] or 0
    placed = [(each["probability_category"], each["consequence_category"], each["tag"]) for each in assessed]
    return {
        "ranking": ranking,
        "top": ranking.top(_RANKED),
        "measure": CRITERIA[ranking.measure],
        "in_service": len(assessed) + len(ranking.unassessed),
        "matrix": matrix_of(placed, colours),
        "recoloured": sum(
            risk_level(*each[:2], colours) != row["risk_level"] for each, row in zip(placed, assessed, strict=True)
        ),
        "levels": [
            (level, label, levels[level], round(shares[level], 1) if ranking.total else None)
            for level, label in reversed(RISK_LEVELS.items())
        ],
        "most_percent": _MOST_PERCENT,
        "carrying_most": ranking.carrying(_MOST_PERCENT),
        "oldest": min((each["rbi_date"] for each in assessed), default=None),
    }


def _attention(ranking: Ranking) -> list[dict[str, Any]]:
    """Each state that calls for a decision, with its riskiest equipment."""
    everything = ranking.assessed + ranking.unassessed
    states = (
        (
            *(_("Wall below minimum"), _("Measure it, and have its fitness for service assessed now.")),
            *(True, [each for each in everything if each["has_thin_wall"]]),
        ),
        (
            *(_("Inspection is not enough"), _("Decide on a repair, a replacement or another remedy.")),
            *(True, [each for each in everything if each["outcome"] == "mitigate"]),
        ),
        (
            *(_("To review"), _("Have an engineer say whether the assessment still holds.")),
            *(False, [each for each in everything if each["is_to_review"]]),
        ),
        (
            *(_("Stale"), _("The records have changed: have it assessed again.")),
            *(False, [each for each in ranking.assessed if each["is_stale"]]),
        ),
        (
            *(_("No approved plan"), _("Have its plan submitted, then approve or return it.")),
            *(False, [each for each in ranking.assessed if not each["has_approved_plan"]]),
        ),
        (_("Not assessed"), _("Its risk is unknown, and is in none of these figures."), False, ranking.unassessed),
    )
    return [
        {
            "label": label,
            "action": action,
            "is_urgent": is_urgent,
            "count": len(found),
            "tags": [each["tag"] for each in found[:_NAMED]],
            "has_more": len(found) > _NAMED,
        }
        for label, action, is_urgent, found in states
    ]


def _plan_states(ranking: Ranking) -> list[tuple[Any, int]]:
    counts = Counter(each["plan_state"] for each in ranking.assessed + ranking.unassessed)
    labels = [*Plan.State.choices, (None, _("No plan"))]
    return [(label, counts[state]) for state, label in labels if counts[state]]


def _outdated(site: Site, issued_at: datetime) -> str:
    """Issuing a document changes nothing that the summary says."""
    since = Change.objects.within(site).filter(created_at__gt=issued_at).exclude(record_type__startswith="reports.")
    if since.exists():
        return _("The site's records have changed since it was issued.")
    if timezone.localdate(issued_at) < timezone.localdate():
        return _("It shows the site on the day it was issued. More may have fallen due since.")
    return ""


KINDS = {
    "site_summary": DocumentKind(
        gettext_lazy("Site summary"), Site, site_summary, lambda site: [site], _outdated, is_of_site=True
    )
}
