"""A line, the pipe that it is made of, and the ground that it follows."""

from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core import fields, formats
from apps.core.records import Record
from apps.pipelines import labels
from apps.pipelines.models import ranges
from apps.pipelines.models.points import PointsField

# A survey and a pipe tally seldom end on the same millimetre.
END_TOLERANCE_M = 1.0
_MILLIMETRE = 0.001


def metres(distance_m: float) -> str:
    return formats.quantity(distance_m, "distance_m", None)


def are_numbers(*values: object) -> bool:
    """`clean` also runs when a field is blank or was refused."""
    return all(isinstance(each, int | float) for each in values)


def beyond_the_end(pipeline: "Pipeline") -> str:
    return gettext("The line ends at {length}.").format(length=metres(pipeline.length_m))


class Pipe(Record):
    """What a line states for all its length, and a segment for its own."""

    grade = fields.choice(_("steel grade"), labels.GRADES, _("By API 5L. It gives both strengths."))
    smys_mpa = fields.quantity(
        _("specified yield strength"), ranges.of_assessment("smys_mpa"), _("SMYS. It replaces that of the grade.")
    )
    smts_mpa = fields.quantity(
        _("specified tensile strength"), ranges.of_assessment("smts_mpa"), _("SMTS. It replaces that of the grade.")
    )
    design_factor = fields.quantity(
        _("design factor"), ranges.of_assessment("design_factor"), _("On the yield strength, such as 0.72.")
    )
    zone = fields.choice(_("safety zone"), labels.ZONES, _("It sets the allowable pressure of a liquid line."))
    roughness_mm = fields.quantity(_("roughness"), ranges.of_flow("roughness_mm"), _("If left blank: 0.046 mm."))

    class Meta:
        abstract = True

    def pipe_errors(self, product: str) -> dict[str, Any]:
        errors: dict[str, Any] = {}
        wall, diameter = self.fact("wall_thickness_mm"), self.fact("outside_diameter_mm")
        if are_numbers(wall, diameter) and wall > diameter / 4:
            errors["wall_thickness_mm"] = _("The wall must not exceed a quarter of the outside diameter.")
        if are_numbers(self.smys_mpa, self.smts_mpa) and (self.smts_mpa or 0) < (self.smys_mpa or 0):
            errors["smts_mpa"] = _("The tensile strength must not be below the yield strength.")
        if self.zone == "iii" and product == "liquefied_gas":
            errors["zone"] = _("A liquefied gas has no zone III.")
        return errors


class Pipeline(Pipe):
    """A cross-country line. It is no equipment: no interval for vessels, of a decree or a code, applies to it."""

    parent_field = "site"
    unique_field = "tag"
    descriptive_fields = frozenset({"tag", "name", "fluid", "in_service_date", "coating", "notes"})

    site = models.ForeignKey(Site, models.PROTECT, "pipelines", verbose_name=_("site"))
    tag = fields.line(_("tag"), _("Such as OB1."), required=True, length=60)
    name = fields.line(_("name"), _("Where it runs from and to."))
    in_service_date = fields.day(_("in service since"))
    coating = fields.line(_("coating"))
    notes = fields.paragraph(_("notes"))

    length_m = fields.required_quantity(
        _("length"), ranges.LENGTH, _("Along the pipe. All distances start at the inlet.")
    )
    outside_diameter_mm = fields.required_quantity(_("outside diameter"), ranges.DIAMETER)
    wall_thickness_mm = fields.required_quantity(
        _("nominal wall"), ranges.of_assessment("wall_thickness_mm"), _("It applies wherever no segment gives another.")
    )
    wall_tolerance_percent = fields.quantity(
        _("mill under-tolerance"), ranges.of_flow("wall_tolerance_percent"), _("If left blank: 0.")
    )
    maop_mpa = fields.required_quantity(
        _("MAOP"), ranges.of_assessment("maop_mpa"), _("Maximum allowable operating pressure.")
    )
    temperature_c = fields.quantity(_("operating temperature"), ranges.of_assessment("temperature_c"))
    corrosion_rate_mm_per_year = fields.quantity(
        _("corrosion rate"),
        ranges.of_assessment("corrosion_rate_mm_per_year"),
        _("The growth in depth assumed for a defect with no rate of its own."),
    )

    product = fields.choice(_("product"), labels.PRODUCTS, default="liquid")
    fluid = fields.line(_("fluid"), _("Such as “Crude oil”."))
    flow_rate_m3_per_hour = fields.quantity(_("normal flow"), ranges.of_flow("flow_rate_m3_per_hour"))
    density_kg_per_m3 = fields.quantity(
        _("liquid density"), ranges.of_flow("density_kg_per_m3"), _("At the flowing temperature.")
    )
    kinematic_viscosity_mm2_per_s = fields.quantity(
        _("kinematic viscosity"), ranges.of_flow("kinematic_viscosity_mm2_per_s")
    )
    vapour_pressure_abs_mpa = fields.quantity(
        _("vapour pressure (absolute)"), ranges.of_flow("vapour_pressure_abs_mpa"), _("If left blank: atmospheric.")
    )
    atmospheric_pressure_abs_mpa = fields.quantity(
        _("atmospheric pressure (absolute)"),
        ranges.of_flow("atmospheric_pressure_abs_mpa"),
        _("If left blank: that of sea level."),
    )
    delivery_pressure_mpa = fields.quantity(
        _("delivery pressure"), ranges.of_flow("delivery_pressure_mpa"), _("The least at the end of the line.")
    )
    minimum_line_pressure_mpa = fields.quantity(
        _("least pressure in the line"),
        ranges.of_flow("minimum_line_pressure_mpa"),
        _("High points included. If left blank: 0."),
    )

    class Meta:
        verbose_name = _("pipeline")
        verbose_name_plural = _("pipelines")
        ordering = ["tag", "id"]
        constraints = [models.UniqueConstraint(fields=["site", "tag"], name="unique_pipeline_tag")]

    def __str__(self) -> str:
        return self.tag

    @property
    def elevation_points(self) -> list[dict[str, float]]:
        """As the engine takes them; none if the line has no profile."""
        return list(self.profiles.values_list("points", flat=True).first() or [])

    def clean(self) -> None:
        super().clean()
        errors = self.pipe_errors(self.product)
        if not self.grade and self.smys_mpa is None:
            errors["grade"] = _("Give the grade or the yield strength.")
        if self.pk and are_numbers(self.length_m):
            segments, stations = self.segments.filter(end_m__gt=self.length_m), self.stations.all()
            if beyond := segments.first() or stations.filter(distance_m__gte=self.length_m).first():
                errors["length_m"] = gettext("“{part}” would lie beyond the end of the line.").format(part=beyond)
        if errors:
            raise ValidationError(errors)


class Segment(Pipe):
    """A length of uniform pipe. What it leaves blank is the line's."""

    parent_field = "pipeline"
    descriptive_fields = frozenset({"name"})
    # The strengths are not among them: a segment's grade comes before the line's strengths.
    inherited_fields = frozenset({"outside_diameter_mm", "grade", "design_factor", "zone", "roughness_mm"})

    pipeline = models.ForeignKey(Pipeline, models.CASCADE, "segments", verbose_name=_("pipeline"))
    name = fields.line(_("name"))
    start_m = fields.required_quantity(_("start"), ranges.DISTANCE, _("From the inlet of the line."))
    end_m = fields.required_quantity(_("end"), ranges.LENGTH)
    wall_thickness_mm = fields.required_quantity(_("nominal wall"), ranges.of_assessment("wall_thickness_mm"))
    outside_diameter_mm = fields.quantity(_("outside diameter"), ranges.DIAMETER)
    loss_coefficient = fields.quantity(
        _("loss coefficient"),
        ranges.of_segment("loss_coefficient"),
        _("K, summed over its fittings. If left blank: 0."),
    )

    class Meta:
        verbose_name = _("segment")
        verbose_name_plural = _("segments")
        ordering = ["start_m", "id"]

    def __str__(self) -> str:
        # Stored in the history, so the same in every language.
        return self.name or f"{self.start_m:.10g}–{self.end_m:.10g} m"

    def get_absolute_url(self) -> str:
        return self.pipeline.url("segments")

    @property
    def length_m(self) -> float:
        return round(self.end_m - self.start_m, 3)

    def providers(self) -> list[Record]:
        return [self.pipeline] if self.pipeline_id else []

    def clean(self) -> None:
        if not self.pipeline_id:
            return
        errors = self.pipe_errors(self.pipeline.product)
        if are_numbers(self.start_m, self.end_m):
            others = self.pipeline.segments.exclude(pk=self.pk)
            if self.length_m < (ranges.LENGTH.low or 0):
                errors["end_m"] = _("The end must come after the start.")
            elif self.end_m > self.pipeline.length_m:
                errors["end_m"] = beyond_the_end(self.pipeline)
            elif other := others.filter(start_m__lt=self.end_m, end_m__gt=self.start_m).first():
                errors["start_m"] = gettext("This overlaps the segment “{segment}”.").format(segment=other)
        if errors:
            raise ValidationError(errors)


class ElevationProfile(Record):
    """A line has at most one. The elevation is linear between its points."""

    parent_field = "pipeline"
    descriptive_fields = frozenset({"survey"})

    pipeline = models.ForeignKey(Pipeline, models.CASCADE, "profiles", verbose_name=_("pipeline"))
    points = PointsField(
        _("points"),
        axes={"distance_m": ranges.DISTANCE, "elevation_m": ranges.of_flow("elevation_profile", 0, "elevation_m")},
        help_text=_("The distance from the inlet and the elevation, in metres, from one end of the line to the other."),
    )
    survey = fields.line(_("survey"), _("Where the points come from."))

    class Meta:
        verbose_name = _("elevation profile")
        verbose_name_plural = _("elevation profiles")
        constraints = [models.UniqueConstraint(fields=["pipeline"], name="one_profile_a_line")]

    def __str__(self) -> str:
        return str(self.pipeline)

    def get_absolute_url(self) -> str:
        return self.pipeline.url("elevation")

    def clean_fields(self, exclude: Any = None) -> None:
        super().clean_fields(exclude)
        if self.pipeline_id and "points" not in (exclude or ()) and (problem := self._misfit()):
            raise ValidationError({"points": problem})

    def _misfit(self) -> str:
        points = [(each["distance_m"], each["elevation_m"]) for each in self.points]
        for (before, height_before), (distance, height) in pairwise(points):
            if round(distance, 3) <= round(before, 3):
                return gettext("The distances must increase: see {distance}.").format(distance=metres(distance))
            if abs(height - height_before) > distance - before + _MILLIMETRE:
                message = gettext("The elevation changes by more than the length of pipe before {distance}.")
                return message.format(distance=metres(distance))
        if points[0][0] != 0 or abs(points[-1][0] - self.pipeline.length_m) > END_TOLERANCE_M:
            message = gettext("The profile runs from {first} to {last}. It must run from 0 to {length}.")
            return message.format(
                first=metres(points[0][0]), last=metres(points[-1][0]), length=metres(self.pipeline.length_m)
            )
        return ""
