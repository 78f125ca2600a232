from hashlib import sha256
from typing import Any

from django.db import models

from apps.equipment.models import Equipment
from apps.rbi.models import Assessment
from apps.risk.curves import packed


class CurvesDigest(models.CharField[str, str]):
    """Worked out at each save from the record's `curves`."""

    def pre_save(self, model_instance: Any, add: bool) -> str:
        digest = sha256(model_instance.curves).hexdigest()[: self.max_length]
        setattr(model_instance, self.attname, digest)
        return digest


class RiskProfile(models.Model):
    """What a site's risk needs of an equipment's current assessment, so that no page unpacks its documents."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, primary_key=True, related_name="risk_profile")
    assessment = models.ForeignKey(Assessment, models.CASCADE, "+")
    plan_years = models.PositiveSmallIntegerField()
    colours = models.CharField(max_length=25)
    curves = models.BinaryField()
    digest = CurvesDigest(max_length=32, default="")
    components = models.JSONField(help_text="The name of each curve's component.")
    mechanisms = models.TextField(help_text="For each curve, those that govern at the two ends of the period.")

    def __str__(self) -> str:
        return str(self.equipment)


def on_assessments(assessments: list[Assessment], **_signal: Any) -> None:
    RiskProfile.objects.bulk_create(
        [RiskProfile(equipment_id=each.equipment_id, assessment=each, **packed(each.result)) for each in assessments],
        update_conflicts=True,
        unique_fields=["equipment"],
        update_fields=[each.name for each in RiskProfile._meta.concrete_fields if not each.primary_key],
    )
