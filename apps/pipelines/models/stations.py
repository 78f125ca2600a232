"""Pump stations and their sets of identical pumps."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.records import Record
from apps.pipelines import labels
from apps.pipelines.models import ranges
from apps.pipelines.models.lines import Pipeline, are_numbers, beyond_the_end
from apps.pipelines.models.points import PointsField


class Station(Record):
    parent_field = "pipeline"
    unique_field = "name"
    descriptive_fields = frozenset({"notes"})

    pipeline = models.ForeignKey(Pipeline, models.CASCADE, "stations", verbose_name=_("pipeline"))
    name = fields.line(_("name"), required=True, length=60)
    distance_m = fields.required_quantity(_("distance"), ranges.DISTANCE, _("From the inlet. The first is at 0."))
    suction_pressure_mpa = fields.quantity(
        _("suction pressure"),
        ranges.of_station("suction_pressure_mpa"),
        _("What the section upstream must deliver. If left blank: 0."),
    )
    discharge_pressure_mpa = fields.quantity(
        _("discharge pressure"),
        ranges.of_station("discharge_pressure_mpa"),
        _("Measured or set. If left blank: the one that the flow needs."),
    )
    regulation = fields.choice(_("flow control"), labels.REGULATIONS, default="speed")
    efficiency = fields.quantity(
        _("efficiency"),
        ranges.of_station("efficiency"),
        _("For a first estimate of power. It is not used once main pumps are given."),
    )
    notes = fields.paragraph(_("notes"))

    class Meta:
        verbose_name = _("station")
        verbose_name_plural = _("stations")
        ordering = ["distance_m", "id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        if not self.pipeline_id or not are_numbers(self.distance_m):
            return
        if self.distance_m >= self.pipeline.length_m:
            raise ValidationError({"distance_m": beyond_the_end(self.pipeline)})
        if self.pipeline.stations.exclude(pk=self.pk).filter(distance_m=self.distance_m).exists():
            raise ValidationError({"distance_m": _("Another station stands at this distance.")})


class PumpSet(Record):
    """Identical pumps. The values are for one pump at its rated speed, on the liquid pumped."""

    parent_field = "station"
    unique_field = "duty"
    descriptive_fields = frozenset({"installed_count", "notes"})

    station = models.ForeignKey(Station, models.CASCADE, "pump_sets", verbose_name=_("station"))
    duty = fields.choice(_("duty"), labels.DUTIES, _("Boosters feed the main pumps."), default="main")
    count = fields.required_whole(_("pumps running"), ranges.of_pumps("count"), "", default=1)
    installed_count = fields.whole(_("pumps installed"), ranges.of_pumps("count"))
    arrangement = fields.choice(_("arrangement"), labels.ARRANGEMENTS, default="series")
    curve_points = PointsField(
        _("points of the curve"),
        axes={
            "flow_rate_m3_per_hour": ranges.of_pumps("curve_points", 0, "flow_rate_m3_per_hour"),
            "head_m": ranges.of_pumps("curve_points", 0, "head_m"),
        },
        help_text=_("A line for each point: the flow in m³/h, then the head in metres."),
        blank=True,
        default=list,
    )
    shutoff_head_m = fields.quantity(
        _("shut-off head"), ranges.of_pumps("shutoff_head_m"), _("a, in head = a − b × flow².")
    )
    curve_coefficient_h2_per_m5 = fields.quantity(
        _("curve coefficient"), ranges.of_pumps("curve_coefficient_h2_per_m5"), _("b, in head = a − b × flow².")
    )
    rated_speed_rpm = fields.quantity(_("rated speed"), ranges.of_pumps("rated_speed_rpm"))
    maximum_speed_ratio = fields.quantity(
        _("highest speed ratio"), ranges.of_pumps("maximum_speed_ratio"), _("Over the rated speed. If left blank: 1.")
    )
    best_efficiency = fields.quantity(
        _("best efficiency"), ranges.of_pumps("best_efficiency"), _("Without it, no power is computed.")
    )
    best_efficiency_flow_m3_per_hour = fields.quantity(
        _("flow at best efficiency"), ranges.of_pumps("best_efficiency_flow_m3_per_hour")
    )
    npsh_required_m = fields.quantity(_("NPSH required"), ranges.of_pumps("npsh_required_m"))
    driver_rating_kw = fields.quantity(_("driver rating"), ranges.of_pumps("driver_rating_kw"))
    notes = fields.paragraph(_("notes"))

    class Meta:
        verbose_name = _("pump set")
        verbose_name_plural = _("pump sets")
        ordering = ["-duty", "id"]

    def __str__(self) -> str:
        return f"{self.station} · {self.get_duty_display()}"

    def get_absolute_url(self) -> str:
        return self.station.get_absolute_url()

    def clean_fields(self, exclude: Any = None) -> None:
        self.curve_points = self.curve_points or []
        super().clean_fields(exclude)
        if "curve_points" not in (exclude or ()) and self.curve_points and not self._head_falls():
            raise ValidationError({"curve_points": _("The head must fall as the flow rises.")})

    def _head_falls(self) -> bool:
        """The sign of the least-squares slope of head against flow squared."""
        squares = [each["flow_rate_m3_per_hour"] ** 2 for each in self.curve_points]
        mean = sum(squares) / len(squares)
        return bool(sum((x - mean) * each["head_m"] for x, each in zip(squares, self.curve_points, strict=True)) < 0)

    def clean(self) -> None:
        super().clean()
        given = [each is not None for each in (self.shutoff_head_m, self.curve_coefficient_h2_per_m5)]
        if any(given) if self.curve_points else not all(given):
            message = _("Give either the points of the curve, or both its shut-off head and its coefficient.")
            raise ValidationError({"curve_points": message})
        if are_numbers(self.count, self.installed_count) and self.count > (self.installed_count or 0):
            raise ValidationError({"count": _("More pumps cannot run than are installed.")})
