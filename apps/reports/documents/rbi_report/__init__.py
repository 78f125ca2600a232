"""The RBI report: one assessment in twelve sections, from what it froze."""

from hashlib import sha256
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.grids import Grid
from apps.rbi.models import Assessment
from apps.rbi.series import half_year_export
from apps.rbi.summary import component_rows
from apps.rbi.to_review import causes_of
from apps.rbi.worksheets import component_sheets
from apps.reports.catalogue import DocumentKind
from apps.reports.claims import Claims
from apps.reports.documents.rbi_report import consequence, damage, history, management, probability, risk, scope, work
from apps.reports.inputs import input_json
from apps.reports.rendering import Document, Header, Signature, Tables


def rbi_report(assessment: Assessment) -> Document:
    records, rows, causes = assessment.records, component_rows(assessment), causes_of(assessment)
    leader = assessment.result["governing_component"] or assessment.riskiest_component
    governing = next(row for row in rows if row["name"] == leader)
    sections = {
        **scope.section(assessment),
        **damage.section(assessment),
        **history.section(assessment),
        **management.section(assessment),
        **probability.section(assessment),
        **consequence.section(assessment),
        **risk.section(assessment, rows, governing),
        **work.section(assessment),
    }
    # The site may have been declared invented since.
    is_invented = records["site"]["is_invented"] or assessment.equipment.site.is_invented
    context = {
        "assessment": assessment,
        "governing": governing,
        "causes": causes,
        "is_invented": is_invented,
        "sheets": component_sheets(assessment.input, assessment.result, assessment.thickness, governing["number"] - 1),
        "input_sha256": sha256(input_json(assessment)).hexdigest(),
    }
    marks = {
        _("Stale"): assessment.is_stale,
        _("To review"): bool(causes),
        _("Superseded"): not assessment.is_current,
        _("Invented data"): is_invented,
    }
    header = Header(
        title=_("RBI report"),
        name=records["equipment"]["name"],
        tag=records["equipment"]["tag"],
        site=records["site"]["name"],
        date=formats.day(assessment.rbi_date),
        inspector="",
        revision=None,
        marks=[mark for mark, applies in marks.items() if applies],
    )
    return Document(
        "reports/rbi_report/report.html",
        _("{tag} RBI report {date}").format(tag=header.tag, date=assessment.rbi_date.isoformat()),
        header,
        sections | context,
        signatures=[
            Signature(_("Assessed by"), assessment.created_by.name, formats.moment(assessment.created_at)),
            Signature(_("Checked by")),
            Signature(_("Validated by")),
        ],
        tables=lambda: _tables(assessment, sections),
        has_contents=True,
        stylesheets=["grids.css", "rbi_report.css"],
    )


def _tables(assessment: Assessment, sections: dict[str, Any]) -> Tables:
    """Every table of the report, then for all components what it prints for the governing one."""
    for value in sections.values():
        yield from (each.table() for each in (value if isinstance(value, list) else [value]) if isinstance(each, Grid))
    given, result = assessment.input, assessment.result
    yield _("Every half year"), half_year_export(given, result)
    steps = [
        [component["name"], sheet.title, step.label, step.symbol, step.equation, step.working, step.value, step.source]
        for index, component in enumerate(result["components"])
        for sheet in component_sheets(given, result, assessment.thickness, index)
        for step in sheet.steps
    ]
    headings = [_("Component"), _("Section"), _("Quantity"), _("Symbol"), _("Equation")]
    yield _("Calculation sheets"), [[*headings, _("With the numbers"), _("Value"), _("Source")], *steps]


def _why_not_current(assessment: Assessment) -> str:
    if not assessment.is_current:
        return _("Another assessment has taken the place of this one.")
    if assessment.is_stale:
        return _("Stale: the records have changed since this assessment. Assess again before relying on it.")
    if causes_of(assessment):
        return _("This assessment is to review, and awaits an engineer's answer.")
    return Claims(assessment).refusal


KINDS = {
    "rbi_report": DocumentKind(
        gettext_lazy("RBI report"),
        Assessment,
        rbi_report,
        lambda equipment: equipment.assessments.filter(standing__isnull=False),
        outdated=lambda assessment, _issued_at: _why_not_current(assessment),
        refusal=_why_not_current,
        is_frozen=True,
    )
}
