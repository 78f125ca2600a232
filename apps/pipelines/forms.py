from django.utils.translation import gettext_lazy as _

from apps.core.forms import RecordForm, Section, fields_of
from apps.pipelines.models import Pipeline, PumpSet, Segment, Station

_STRENGTHS = ["grade", "smys_mpa", "smts_mpa"]
PIPELINE_SECTIONS = (
    Section(_("Identity"), ["tag", "name", "length_m", "in_service_date", "notes"]),
    Section(
        _("Pipe"),
        ["outside_diameter_mm", "wall_thickness_mm", *_STRENGTHS, "design_factor", "zone", "coating"],
        _("Where the wall or the grade changes along the line, add segments afterwards."),
    ),
    Section(_("Operation"), ["maop_mpa", "product", "fluid", "temperature_c", "corrosion_rate_mm_per_year"]),
    Section(
        _("Flow of a liquid"),
        [
            *("flow_rate_m3_per_hour", "density_kg_per_m3", "kinematic_viscosity_mm2_per_s", "delivery_pressure_mpa"),
            *("minimum_line_pressure_mpa", "vapour_pressure_abs_mpa", "atmospheric_pressure_abs_mpa"),
            *("roughness_mm", "wall_tolerance_percent"),
        ],
        _("Needed only for a hydraulic study."),
        folded=True,
    ),
)
STATION_SECTIONS = (
    Section(
        _("Station"),
        ["name", "distance_m", "suction_pressure_mpa", "discharge_pressure_mpa", "regulation", "efficiency", "notes"],
    ),
)
PUMP_SECTIONS = (
    Section(_("Pumps"), ["duty", "count", "installed_count", "arrangement", "notes"]),
    Section(
        _("Curve of one pump"),
        ["curve_points", "shutoff_head_m", "curve_coefficient_h2_per_m5", "rated_speed_rpm", "maximum_speed_ratio"],
        _("At the rated speed. Paste points from the maker's curve, or give its two coefficients."),
    ),
    Section(
        _("Power and suction"),
        ["best_efficiency", "best_efficiency_flow_m3_per_hour", "driver_rating_kw", "npsh_required_m"],
    ),
)


class PipelineForm(RecordForm):
    sections = PIPELINE_SECTIONS

    class Meta:
        model = Pipeline
        fields = fields_of(*PIPELINE_SECTIONS)


class SegmentForm(RecordForm):
    sections = (
        Section(_("Segment"), ["start_m", "end_m", "wall_thickness_mm", "grade", "zone", "name"]),
        Section(
            _("More facts"),
            ["smys_mpa", "smts_mpa", "design_factor", "outside_diameter_mm", "roughness_mm", "loss_coefficient"],
            folded=True,
        ),
    )

    class Meta:
        model = Segment
        fields = [each.name for each in Segment.stated_fields() if each.name != "pipeline"]


class StationForm(RecordForm):
    sections = STATION_SECTIONS

    class Meta:
        model = Station
        fields = fields_of(*STATION_SECTIONS)


class PumpSetForm(RecordForm):
    sections = PUMP_SECTIONS

    class Meta:
        model = PumpSet
        fields = fields_of(*PUMP_SECTIONS)
