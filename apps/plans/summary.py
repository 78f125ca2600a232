"""What the page and the PDF both say of a whole plan."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.plans.differences import revision_changes
from apps.plans.models import Plan
from apps.plans.visits import is_adjusted_by_hand
from apps.plans.wording import Wording
from apps.rbi.deadlines import code_intervals, deadlines
from apps.rbi.models import Assessment


def plan_summary(plan: Plan) -> dict[str, Any]:
    assessment, tasks = plan.assessment, [Wording(task) for task in plan.tasks.select_related("assignee")]
    found, kept = assessment.notices(), [words for words in tasks if not words.task.is_dropped]
    return {
        "plan": plan,
        "assessment": assessment,
        "tasks": sorted(kept, key=lambda words: (words.task.due_date, words.task.number)),
        "adjusted": [words for words in tasks if is_adjusted_by_hand(words.task)],
        "changes": revision_changes(plan),
        "deadlines": deadlines(assessment.result, assessment.thickness),
        "basis": basis_of(assessment),
        "pressing_notices": [each for each in found if each.urgent] + plan.notices(),
        "other_notices": [each for each in found if not each.urgent],
    }


def basis_of(assessment: Assessment) -> list[str]:
    """The rules that set the plan's dates, as sentences."""
    code = "API 570" if assessment.records["equipment"]["kind"] == "piping" else "API 510"
    sentences = [
        _("Risk-based dates follow API RP 581, and thickness measurements follow {code}.").format(code=code),
        *_legal_basis(assessment),
    ]
    if years := code_intervals(assessment.thickness[0]).external_years:
        text = _("{code} also asks for an external visual inspection every {years} years, which is not scheduled here.")
        sentences.append(text.format(code=code, years=formats.number(years)))
    return sentences


def _legal_basis(assessment: Assessment) -> list[str]:
    legal, records = assessment.result["regulation"], assessment.records
    if records["site"]["rules"] != "decree_21_261":
        return [_("The site's rules set no legal date.")]
    if records["equipment"]["kind"] == "piping":
        return [_("Decree 21-261 leaves the intervals of piping to the operator, so the plan holds no legal date.")]
    if not legal:
        return [_("The equipment is recorded as outside decree 21-261, so the plan holds no legal date.")]
    if not assessment.input["regulation"]["article_46"]:
        extension = _("Article 46 is not claimed, so its longer intervals are not used.")
    elif legal["inspection_extended"]:
        extension = _("Article 46 is claimed. Its longer intervals hold only while its conditions are on record.")
    else:
        extension = _(
            "Article 46 is claimed. While its conditions are on record, "
            "they lengthen the requalification period, but never the time to the first inspection."
        )
    return [
        _("Article 33 of executive decree 21-261 requires this plan, and the decree sets its legal dates."),
        extension,
    ]
