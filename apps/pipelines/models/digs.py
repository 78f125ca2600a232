"""A dig is opened from a study's dig list. Inspectors record in it what they measure and what is repaired."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import fields, formats
from apps.core.display import is_blank
from apps.core.records import Record
from apps.core.rights import Right
from apps.core.spreadsheets.understanding import CellError
from apps.pipelines.digs import labels
from apps.pipelines.models.lines import Pipeline, are_numbers
from apps.pipelines.models.points import PointsField
from apps.pipelines.models.runs import InspectionRun
from apps.pipelines.runs.reading.clocks import hours_of
from apps.studies.models import StudyRevision
from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.pipelines.digs.field_work import CUT_OUT, MEASURED, SOUND_WALL
from pressureguard.engine.pipelines.digs.grouping import LONGEST_JOINT_M
from pressureguard.engine.pipelines.metal_loss.inputs import LONGEST_MM, Defect, ProfilePoint, RiverBottom

_OFFSET = Limits(-10_000, 10_000)
_SIZES = ("depth_mm", "length_mm", "width_mm", "profile", "surface")
# Beyond these a figure is taken for a slip of the pen, or for the wrong joint or weld.
_WALL_RATIO, _SOUND_WALL_RATIO, _LONGEST_REINFORCEMENT_M, _REPAIR_REACH_M = 1.5, 0.875, 30, 1
_DEPTH_ROUNDING_MM, _LENGTH_ROUNDING_MM = 0.05, 1


class Dig(Record):
    """One excavation. Its distances are on the odometer of its run."""

    parent_field = "pipeline"
    history_labels = {"defect_ids": _("Defects")}
    UNFINISHED = ("open", "started")

    pipeline = models.ForeignKey(Pipeline, models.PROTECT, "digs", verbose_name=_("pipeline"), editable=False)
    run = models.ForeignKey(InspectionRun, models.PROTECT, "digs", verbose_name=_("inspection run"), editable=False)
    revision = models.ForeignKey(
        StudyRevision, models.PROTECT, "digs", null=True, editable=False, help_text="Whose dig list it came from."
    )
    number = models.PositiveIntegerField(editable=False, help_text="Counted along each line.")
    priority = models.CharField(max_length=40, editable=False, help_text="immediate, scheduled or monitor.")
    state = models.CharField(max_length=40, editable=False, help_text="open, started, closed or cancelled.")
    start_m = models.FloatField(editable=False)
    end_m = models.FloatField(editable=False)
    joint = models.TextField(blank=True, editable=False)
    reference_m = models.FloatField(editable=False, help_text="From where offsets are measured, downstream.")
    is_reference_a_weld = models.BooleanField(editable=False, help_text="If not, it is the edge of a defect.")
    deepest_percent = models.FloatField(editable=False, help_text="As reported.")
    defects = models.JSONField(
        editable=False, help_text="As reported. Those that are not `is_listed` merely lie in the same excavation."
    )

    due_date = fields.day(_("due date"), future=True)
    is_cancelled = fields.flag(_("cancelled"), _("Its defects stay in the studies, and can be dug later."))
    notes = fields.paragraph(_("notes"), _("Such as access, permits and contacts. They are printed on the sheet."))

    class Meta:
        verbose_name = _("dig")
        verbose_name_plural = _("digs")
        ordering = ["number", "id"]
        constraints = [models.UniqueConstraint(fields=["pipeline", "number"], name="unique_dig_number")]

    def __str__(self) -> str:
        # Stored in the history, so the same in every language.
        return dig_name(self.number)

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.state = self.state_now()
        super().save(*args, **kwargs)

    @property
    def listed_defects(self) -> list[Json]:
        return [each for each in self.defects if each["is_listed"]]

    @property
    def state_label(self) -> str:
        return str(labels.STATES[self.state])

    @property
    def priority_label(self) -> str:
        return str(labels.PRIORITIES[self.priority])

    @property
    def is_unfinished(self) -> bool:
        return self.state in self.UNFINISHED

    @property
    def reference_text(self) -> str:
        weld = gettext("Positions are measured downstream from the girth weld at {distance}.")
        edge = gettext("The run gives no weld here. Positions are measured downstream from the defect at {distance}.")
        distance = formats.quantity(self.reference_m, "distance_m", None)
        return (weld if self.is_reference_a_weld else edge).format(distance=distance)

    def offset_of(self, distance_m: float) -> float:
        return round(distance_m - self.reference_m, 3)

    def defect(self, defect_id: str) -> Json | None:
        return next((each for each in self.defects if each["id"] == defect_id), None)

    def unreported_defects(self) -> list[Json]:
        found = (each for each in self.measurements.all() if not each.reported)
        return [{"distance_m": each.distance_m, "length_mm": each.extent_mm} for each in found]

    def span_m(self) -> tuple[float, float]:
        """Of the listed defects and the unreported ones."""
        found = [(each["distance_m"], each["length_mm"] / 1000) for each in self.unreported_defects()]
        return min([self.start_m, *(start for start, _length in found)]), max([self.end_m, *map(sum, found)])

    def state_now(self) -> str:
        """Closed once each listed or unreported defect lies under a repair, recoating included, or was not found."""
        if self.is_cancelled or not self.pk:
            return "cancelled" if self.is_cancelled else "open"
        measurements, repairs = list(self.measurements.all()), list(self.repairs.all())
        absent = {each.defect for each in measurements if each.outcome != MEASURED}
        left = [each for each in self.listed_defects if each["id"] not in absent] + self.unreported_defects()
        if all(any(one.covers(each) for one in repairs) for each in left):
            return "closed"
        return "started" if measurements or repairs else "open"

    def clean(self) -> None:
        if self.is_cancelled and self.pk and (self.measurements.exists() or self.repairs.exists()):
            raise ValidationError({"is_cancelled": _("A dig with a measurement or a repair cannot be cancelled.")})


def dig_name(number: int) -> str:
    return f"DIG-{number:03}"


def _far_from(dig: Dig, span_m: tuple[float, float]) -> str:
    first, last = (formats.quantity(dig.offset_of(each), "offset_m", None) for each in span_m)
    return gettext("This is far from the defects, which lie from {first} to {last}.").format(first=first, last=last)


class _FieldWork(Record):
    parent_field = "dig"
    write_right = Right.INSPECT
    descriptive_fields = frozenset({"notes"})

    dig: Any
    dig_id: Any
    date: Any

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return str(self.dig.get_absolute_url())

    def clean(self) -> None:
        if not self.dig_id:
            return
        errors = self.errors()
        if self.dig.is_cancelled:
            errors["dig"] = _("This dig is cancelled.")
        elif self.pk and type(self).objects.filter(pk=self.pk).exclude(**{"dig": self.dig}).exists():
            errors["dig"] = _("A record cannot be moved there.")
        if self.date and self.date < (day := self.dig.run.inspection_date):
            errors["date"] = gettext("This must not be before the run, which is of {date}.").format(
                date=formats.day(day)
            )
        if errors:
            raise ValidationError(errors)

    def errors(self) -> dict[str, Any]:
        raise NotImplementedError


class DigMeasurement(_FieldWork):
    """One defect, as it was found in the ditch. One that the tool did not report has a position of its own."""

    dig = models.ForeignKey(Dig, models.PROTECT, "measurements", verbose_name=_("dig"))
    defect = fields.line(_("defect"), _("Its id in the run, or a name for one that was not reported."), required=True)
    date = fields.required_day(_("date"))
    outcome = fields.choice(
        _("outcome"),
        labels.OUTCOMES,
        _("A defect that was not found stays in the studies, unless the joint was confirmed and its wall scanned."),
        default=MEASURED,
    )
    offset_m = fields.quantity(
        _("position"), _OFFSET, _("Of its upstream edge. Negative if upstream of the reference.")
    )
    clock_position = fields.line(_("clock position"), _("Looking downstream, such as 04:30."), length=20)
    depth_mm = fields.quantity(_("depth"), limits_of(Defect, "depth_mm"), _("At the deepest point."))
    length_mm = fields.quantity(_("length"), limits_of(Defect, "length_mm"), _("Along the pipe."))
    width_mm = fields.quantity(_("width"), limits_of(Defect, "width_mm"), _("Round the pipe."))
    wall_thickness_mm = fields.quantity(
        _("sound wall"),
        limits_of(Defect, "wall_thickness_mm"),
        _("Beside the defect. If nothing was found, the thinnest wall scanned."),
    )
    surface = fields.choice(_("surface"), labels.SURFACES, _("If left blank: as reported."))
    profile = PointsField(
        _("river-bottom profile"),
        axes={
            "position_mm": replace(limits_of(ProfilePoint, "position_mm"), low=-LONGEST_MM, high=LONGEST_MM),
            "depth_mm": limits_of(ProfilePoint, "depth_mm"),
        },
        help_text=_("Paste two columns, in mm: position along the pipe, and depth. It gives the depth and the length."),
        blank=True,
        default=list,
    )
    notes = fields.paragraph(_("notes"))

    class Meta:
        verbose_name = _("measurement in a dig")
        verbose_name_plural = _("measurements in digs")
        ordering = ["date", "id"]
        constraints = [models.UniqueConstraint(fields=["dig", "defect"], name="one_measurement_a_defect")]

    def __str__(self) -> str:
        return f"{self.dig} · {self.defect}"

    @property
    def reported(self) -> Json:
        return self.dig.defect(self.defect) or {}

    @property
    def distance_m(self) -> float:
        """On the odometer of the dig's run."""
        return float(self.reported.get("distance_m", round(self.dig.reference_m + (self.offset_m or 0), 4)))

    @property
    def clock_hours(self) -> float | None:
        return hours_of(self.clock_position, "hours") if self.clock_position else None

    @property
    def deepest_mm(self) -> float | None:
        depths = [self.depth_mm, *(each["depth_mm"] for each in self.profile)]
        return max((each for each in depths if each is not None), default=None)

    @property
    def extent_mm(self) -> float | None:
        if self.length_mm is not None or not self.profile:
            return self.length_mm
        return float(round(self.profile[-1]["position_mm"] - self.profile[0]["position_mm"], 6))

    @property
    def depth_percent(self) -> float | None:
        depth, wall = self.deepest_mm, self.wall_thickness_mm
        return None if depth is None or wall is None else 100 * depth / wall

    def clean_fields(self, exclude: Any = None) -> None:
        if is_blank(self.profile):
            self.profile = []
        super().clean_fields(exclude)

    def errors(self) -> dict[str, Any]:
        errors = self._place_errors() if self.defect else {}
        if self.dig.measurements.filter(defect=self.defect).exclude(pk=self.pk).exists():
            errors["defect"] = _("This defect is already recorded. Edit its measurement.")
        if self.outcome == MEASURED:
            errors |= self._size_errors()
        else:
            unwanted = _("Leave this blank when nothing was found.")
            errors |= {name: unwanted for name in _SIZES if not is_blank(getattr(self, name))}
        nearest = self.reported or min(self.dig.defects, key=lambda each: abs(each["distance_m"] - self.distance_m))
        wall, nominal = self.wall_thickness_mm, nearest["wall_thickness_mm"]
        if wall is None and self.outcome in (MEASURED, SOUND_WALL):
            errors["wall_thickness_mm"] = _("This field is required.")
        elif wall and nominal:
            expected = formats.quantity(nominal, "wall_thickness_mm", None)
            if self.outcome == SOUND_WALL and wall < _SOUND_WALL_RATIO * nominal:
                message = gettext("The nominal wall is {wall}, so this is metal loss. Record its size.")
                errors["wall_thickness_mm"] = message.format(wall=expected)
            elif not nominal / _WALL_RATIO <= wall <= nominal * _WALL_RATIO:
                message = gettext("The nominal wall is {wall}. Check the figure, and that this is the right joint.")
                errors["wall_thickness_mm"] = message.format(wall=expected)
        return errors

    def _place_errors(self) -> dict[str, Any]:
        if self.reported:
            unwanted = _("Leave this blank for a defect that the tool reported.")
            return {name: unwanted for name in ("offset_m", "clock_position") if not is_blank(getattr(self, name))}
        errors: dict[str, Any] = {}
        dig = self.dig
        if self.offset_m is None:
            errors["offset_m"] = _("The tool reported no such defect in this dig, so give its position.")
        elif not max(dig.start_m - LONGEST_JOINT_M, 0) <= self.distance_m <= dig.end_m + LONGEST_JOINT_M:
            errors["offset_m"] = _far_from(dig, (dig.start_m, dig.end_m))
        if self.outcome != MEASURED:
            errors["outcome"] = _("A defect that the tool did not report must be measured.")
        try:
            _hours = self.clock_hours
        except CellError as error:
            errors["clock_position"] = str(error)
        return errors

    def _size_errors(self) -> dict[str, Any]:
        try:
            points = RiverBottom.parse({"profile": self.profile or None}).profile
        except InputError:
            return {"profile": _("Give 2 to 2000 points, whose positions increase over at most 100 m.")}
        errors: dict[str, Any] = {}
        if points is None:
            missing = (name for name in ("depth_mm", "length_mm") if getattr(self, name) is None)
            errors |= dict.fromkeys(missing, _("This is required, unless a profile is given."))
        elif (self.depth_mm or 0) > max(each.depth_mm for each in points) + _DEPTH_ROUNDING_MM:
            errors["profile"] = _("The profile must go through the deepest point.")
        elif (self.length_mm or 0) > points[-1].position_mm - points[0].position_mm + _LENGTH_ROUNDING_MM:
            errors["profile"] = _("The profile must cover the whole length.")
        if self.wall_thickness_mm and (self.deepest_mm or 0) > self.wall_thickness_mm:
            errors["profile" if points else "depth_mm"] = _("The depth must not exceed the wall.")
        if (self.width_mm or 0) > 3.1415 * self.dig.pipeline.outside_diameter_mm:
            errors["width_mm"] = _("The width must not exceed the circumference.")
        return errors


class DigRepair(_FieldWork):
    """All round the pipe, between two offsets from the dig's reference."""

    dig = models.ForeignKey(Dig, models.PROTECT, "repairs", verbose_name=_("dig"))
    kind = fields.choice(_("kind"), labels.REPAIRS, required=True)
    date = fields.required_day(_("date"))
    start_offset_m = fields.required_quantity(_("upstream end"), _OFFSET, _("Negative if upstream of the reference."))
    end_offset_m = fields.required_quantity(_("downstream end"), _OFFSET)
    notes = fields.paragraph(_("notes"), _("Such as the product, the procedure and the work order."))

    class Meta:
        verbose_name = _("repair in a dig")
        verbose_name_plural = _("repairs in digs")
        ordering = ["date", "id"]

    def __str__(self) -> str:
        return f"{self.dig} · {self.start_m:.10g}–{self.end_m:.10g} m"

    @property
    def start_m(self) -> float:
        return round(self.dig.reference_m + self.start_offset_m, 4)

    @property
    def end_m(self) -> float:
        return round(self.dig.reference_m + self.end_offset_m, 4)

    def covers(self, defect: Json) -> bool:
        """As it was reported."""
        end = round(defect["distance_m"] + defect["length_mm"] / 1000, 6)
        return bool(self.start_m <= defect["distance_m"] and end <= self.end_m)

    def errors(self) -> dict[str, Any]:
        if not are_numbers(self.start_offset_m, self.end_offset_m):
            return {}
        dig, length = self.dig, self.end_offset_m - self.start_offset_m
        if length <= 0:
            return {"end_offset_m": _("The end must come after the start.")}
        if self.kind != CUT_OUT and length > _LONGEST_REINFORCEMENT_M + dig.end_m - dig.start_m:
            return {"end_offset_m": _("This is longer than the excavation. Give both ends in metres.")}
        first, last = dig.span_m()
        if self.start_m > last + _REPAIR_REACH_M or self.end_m < first - _REPAIR_REACH_M:
            return {"start_offset_m": _far_from(dig, (first, last))}
        return {}
