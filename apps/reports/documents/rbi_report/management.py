"""Section 5. The audit is not stored with the assessment, but an adopted one never changes."""

from typing import Any

from django.utils.translation import gettext as _

from apps.audits.charts import radar_chart
from apps.audits.models import Audit
from apps.audits.results import audit_result
from apps.core.grids import Column, Grid
from apps.rbi.models import Assessment

_COSTLIEST = 5


def section(assessment: Assessment) -> dict[str, Any]:
    score = assessment.input.get("management_score")
    factor = assessment.result["components"][0]["probability"]["management_factor"]
    used = {"management_score": score, "management_factor": factor}
    adopted = Audit.objects.filter(site=assessment.equipment.site_id, adopted_at__lte=assessment.created_at)
    audit = adopted.order_by("adopted_at", "pk").last()
    if audit is None or audit.adopted_score_percent != score:
        return used
    result = audit_result(audit)
    scores = Grid(
        _("Management audit"),
        [
            *(Column(_("Section"), width=43), Column(_("Weight"), "weight_percent")),
            *(Column(_("Score"), "score_percent"), Column(_("Share of the score"), "points")),
        ],
        [
            [each.label, each.score.weight_percent, each.score.score_percent, each.contribution_percent]
            for each in result.sections
        ],
    )
    losses = Grid(
        _("Where most points were lost"),
        [
            *(Column(_("Section"), width=22), Column(_("Item"))),
            *(Column(_("Points"), "points", 9), Column(_("Out of"), "points", 9)),
        ],
        [
            [each.section_label, f"{each.item} {each.statement}", each.points, each.possible_points]
            for each in result.losses[:_COSTLIEST]
        ],
    )
    return used | {
        "audit": audit,
        "audit_result": result,
        "audit_scores": scores,
        "audit_losses": losses,
        "radar": radar_chart(result),
    }
