"""What makes one operating case. The pipe, the ground and the pumps come from the registry."""

from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from apps.core import fields
from apps.core.display import show
from apps.core.records import Record
from apps.pipelines.hydraulics import labels
from apps.pipelines.hydraulics.loads import case_field
from apps.pipelines.models import Pipeline, Station
from apps.studies.parameters import Group
from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput

# Left blank, these are the line's, or the station's.
LIQUID = ("density_kg_per_m3", "kinematic_viscosity_mm2_per_s", "vapour_pressure_abs_mpa")
LEAST_PRESSURES = ("delivery_pressure_mpa", "minimum_line_pressure_mpa")
STATION_PRESSURES = ("suction_pressure_mpa", "discharge_pressure_mpa")
ASSUMPTIONS = ("friction_model", "minor_loss_fraction", "driver_margin", "npsh_margin_ratio")
_limits = partial(limits_of, HydraulicsInput)


def groups(line: Pipeline) -> list[Group]:
    reference = case_field(
        line,
        _("compared with"),
        _("Another case, such as the normal flow for a station trip. The report then compares the two."),
    )
    case = {
        "flow_rate_m3_per_hour": _instead(line, "flow_rate_m3_per_hour", label=_("flow rate")),
        **{key: _instead(line, key) for key in LEAST_PRESSURES},
        "reference": reference,
    }
    note = _("To study a station trip, stop the station below and lower the flow.")
    has_liquid = line.density_kg_per_m3 and line.kinematic_viscosity_mm2_per_s
    return [
        Group(_("Operating case"), case, note),
        Group(_("Liquid"), {key: _instead(line, key) for key in LIQUID}, folded=bool(has_liquid)),
        *map(_station, line.stations.prefetch_related("pump_sets")),
        Group(_("Assumptions"), _assumptions(), folded=True),
    ]


def _instead(record: Record, key: str, *above: str | int, label: str = "") -> Any:
    """A field that replaces, in this case alone, the record's field `key`."""
    own: Any = record._meta.get_field(key)
    help_text = own.help_text if (value := getattr(record, key)) is None else _if_blank(show(own, value), record)
    return fields.quantity(label or own.verbose_name, _limits(*above, key), help_text)


def _if_blank(value: object, record: Record) -> str:
    return _("If left blank: {value}, from {record}.").format(value=value, record=record)


def _station(station: Station) -> Group:
    own: dict[str, Any] = {}
    if station.distance_m:
        own["is_stopped"] = fields.flag(_("stopped"), _("The flow passes through, and gains no pressure."))
    own |= {key: _instead(station, key, "stations", 0) for key in STATION_PRESSURES}
    if station.discharge_pressure_mpa is not None:
        own["takes_required_discharge"] = fields.flag(_("discharge at the pressure that the flow needs"))
    running = {"main": _("main pumps running"), "booster": _("booster pumps running")}
    for pumps in station.pump_sets.all():
        allowed = _limits("stations", 0, "main_pumps", "count")
        most = Limits(allowed.low, pumps.installed_count or allowed.high)
        own[f"{pumps.duty}_pump_count"] = fields.whole(running[pumps.duty], most, _if_blank(pumps.count, station))
    for field in own.values():
        # The history and the list of errors show a label without its group.
        field.verbose_name = f"{station} · {field.verbose_name}"
    title = _("Station {name}").format(name=station)
    return Group(title, {f"stations.{station.pk}.{key}": field for key, field in own.items()}, folded=True)


def _assumptions() -> dict[str, Any]:
    def number(key: str, label: str, help_text: str) -> tuple[str, Any]:
        default = HydraulicsInput.model_fields[key].default
        return key, fields.required_quantity(label, _limits(key), help_text, default=default)

    model = fields.choice(
        _("friction model"),
        labels.FRICTION_MODELS,
        _("Blasius understates the pressure in a trunk line. Use it only to compare with existing studies."),
        default="colebrook",
    )
    return dict(
        [
            ("friction_model", model),
            number("minor_loss_fraction", _("minor losses"), _("Valves and bends, as a share of the friction loss.")),
            number("driver_margin", _("driver margin"), _("The driver's power over the power absorbed.")),
            number("npsh_margin_ratio", _("NPSH margin"), _("The NPSH available over the NPSH required.")),
        ]
    )
