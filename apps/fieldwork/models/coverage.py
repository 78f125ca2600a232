from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.labels.corrosion import GRADED
from apps.equipment.models import Component
from apps.fieldwork.labels import MEASURE_HELP, MEASURES
from apps.fieldwork.layouts.parts import PERCENT
from apps.inspections.labels import GRADES
from apps.inspections.models import Inspection


def _share(measure: str) -> Any:
    return fields.quantity(MEASURES[measure], PERCENT, MEASURE_HELP.get(measure, ""))


class Coverage(Record):
    """How much an inspection examined, for the measures that none of its sheets records."""

    parent_field = "inspection"
    write_right = Right.INSPECT

    inspection = models.OneToOneField(Inspection, models.CASCADE, related_name="coverage", verbose_name=_("inspection"))
    visual_percent = _share("visual_percent")
    external_visual_percent = _share("external_visual_percent")
    spot_ut_percent = _share("spot_ut_percent")
    ut_scan_percent = _share("ut_scan_percent")
    profile_rt_percent = _share("profile_rt_percent")
    cml_scan_percent = _share("cml_scan_percent")
    holiday_percent = _share("holiday_percent")
    disbond_percent = _share("disbond_percent")
    suspect_stripped_percent = _share("suspect_stripped_percent")
    total_stripped_percent = _share("total_stripped_percent")
    suspect_rt_percent = _share("suspect_rt_percent")
    total_rt_percent = _share("total_rt_percent")
    surface_crack_test_percent = _share("surface_crack_test_percent")
    crack_ut_percent = _share("crack_ut_percent")
    crack_rt_percent = _share("crack_rt_percent")
    acoustic_emission_percent = _share("acoustic_emission_percent")
    follow_up_percent = _share("follow_up_percent")

    class Meta:
        verbose_name = _("coverage")
        verbose_name_plural = _("coverages")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.inspection)

    def get_absolute_url(self) -> str:
        return self.inspection.url("grades")

    def measures(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in MEASURES if getattr(self, name) is not None}

    def clean(self) -> None:
        if self._state.adding and not self.measures():
            raise ValidationError(_("Enter at least one share."))
        _check_stays(self)

    def check_deletion(self) -> None:
        # Without it, any grade could be typed again with no reason.
        raise ValidationError(_("Coverage is corrected, not deleted."))


class GradeOverride(Record):
    """An engineer's grade in the place of the one that the coverage earns."""

    parent_field = "inspection"

    inspection = models.ForeignKey(Inspection, models.PROTECT, "overrides", verbose_name=_("inspection"))
    mechanism = fields.choice(_("mechanism"), GRADED, required=True)
    component = models.ForeignKey(
        Component,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("component"),
        help_text=_("If left blank: every component that the inspection covers."),
    )
    grade = fields.choice(_("grade"), GRADES, required=True)
    reason = fields.line(_("reason"), _("Shown beside the grade."), required=True, length=500)

    class Meta:
        verbose_name = _("grade override")
        verbose_name_plural = _("grade overrides")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{GRADED.get(self.mechanism, '')} {self.grade.upper()}"

    def get_absolute_url(self) -> str:
        return self.inspection.url("grades")

    def clean(self) -> None:
        _check_stays(self)
        if not self.reason.strip():
            raise ValidationError({"reason": _("This field is required.")})
        same = {"inspection": self.inspection_id, "mechanism": self.mechanism, "component": self.component_id}
        if GradeOverride.objects.filter(**same).exclude(pk=self.pk).exists():
            raise ValidationError({"mechanism": _("This grade is already overridden. Edit that override.")})


def _check_stays(record: Coverage | GradeOverride) -> None:
    if type(record).objects.filter(pk=record.pk).exclude(inspection=record.inspection_id).exists():
        raise ValidationError({"inspection": _("A record cannot be moved there.")})
