"""What the damage factors other than corrosion read, and the CO₂ rate estimate."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import fields, formats
from apps.core.display import is_blank
from apps.core.records import Record
from apps.equipment.labels import corrosion
from apps.equipment.labels import damage as words
from apps.equipment.models.components import Component
from apps.equipment.models.equipment import Equipment
from apps.equipment.models.loops import answer
from pressureguard.engine.inputs import InputModel
from pressureguard.engine.limits import Limits, choices_of, limits_of
from pressureguard.engine.rbi.probability.mechanisms.co2 import Co2
from pressureguard.engine.rbi.probability.mechanisms.registry import KINDS

CO2 = "co2"
SUBJECTS = {
    **{name: label for name, label in corrosion.MECHANISMS.items() if name not in corrosion.WALL_LOSS},
    CO2: _("CO₂ corrosion rate"),
}
INPUTS: dict[str, type[InputModel]] = {name: Co2 if name == CO2 else KINDS[name] for name in SUBJECTS}
# Other records hold these keys of the input. In the place of the coating, `coated` says whether the paint counts.
_NOT_STATED = ("inspections", "pressure_mpa")
_FINDINGS = ("cracks", "susceptibility")
FIELDS = {
    name: sorted(
        ("coated" if key == "coating" else key for key in model.model_fields if key not in _NOT_STATED),
        key=lambda key: key in _FINDINGS,
    )
    for name, model in INPUTS.items()
}
_ALL_FIELDS = list(dict.fromkeys(key for keys in FIELDS.values() for key in keys))


READING_PWHT = frozenset(
    {
        *("caustic_cracking", "amine_cracking", "carbonate_cracking", "sulfide_stress_cracking", "hic_sohic_h2s"),
        *("hsc_hf", "hic_sohic_hf", "brittle_fracture", "low_alloy_embrittlement"),
    }
)


def offered(equipment: Equipment) -> list[str]:
    return [name for name in SUBJECTS if name != "mechanical_fatigue" or equipment.is_piping]


def default_of(mechanism: str, name: str) -> Any:
    """The method's value for a blank; None where it has none."""
    if name == "coated":
        return False
    field = INPUTS[mechanism].model_fields[name]
    return None if field.is_required() else field.default


def is_needed(mechanism: str, name: str) -> bool:
    model = INPUTS[mechanism]
    return name in getattr(model, "needs", ()) or model.model_fields[name].is_required()


def _limits(key: str) -> Limits:
    """The CO₂ estimate comes last, and narrows the ranges that it shares."""
    return limits_of(next(model for model in INPUTS.values() if key in model.model_fields), key)


def _number(key: str, label: StrOrPromise, help_text: StrOrPromise = "") -> Any:
    return fields.quantity(label, _limits(key), help_text)


class DamageFacts(Record):
    """One mechanism's facts for a whole equipment, or those in which one of its components differs.

    The fields are named as the engine's keys. A mechanism takes only its own, which FIELDS lists.
    """

    parent_field = "equipment"
    descriptive_fields = frozenset({"note"})

    equipment = models.ForeignKey(Equipment, models.CASCADE, "damage_facts", verbose_name=_("equipment"))
    component = models.ForeignKey(
        Component, models.CASCADE, "damage_facts", null=True, blank=True, verbose_name=_("component")
    )
    mechanism = fields.choice(_("mechanism"), SUBJECTS, required=True)
    note = fields.line(_("source of these facts"), _("A report, an analysis or a specialist."), length=500)

    cracks = fields.choice(
        _("cracks"),
        words.CRACKS,
        _("Repaired cracks make the susceptibility high. Cracks that are still there stop the assessment."),
    )
    susceptibility = fields.choice(
        _("susceptibility set by a specialist"),
        words.SUSCEPTIBILITIES,
        _("It replaces the one that the other facts give, which are then not required."),
    )
    temperature_c = _number("temperature_c", _("metal temperature"), _("For traced, cyclic or idle service."))
    heat_traced = answer(_("heat traced"))
    steamed_out = answer(_("steamed out"), _("Before any water wash."))
    naoh_weight_percent = _number("naoh_weight_percent", _("caustic strength"), _("NaOH, by weight."))
    amine = fields.choice(_("kind of amine"), words.AMINES)
    solution = fields.choice(_("amine solution"), words.SOLUTIONS, _("Lean if the wall ever sees lean amine."))
    ph = _number("ph", _("water pH"))
    h2s_in_water_ppm = _number("h2s_in_water_ppm", _("H₂S dissolved in the water"))
    cyanides = answer(_("cyanides in the water"))
    carbonate_ppm = _number("carbonate_ppm", _("carbonate in the water"))
    chloride_ppm = _number("chloride_ppm", _("chloride"))
    weld_hardness_hb = _number("weld_hardness_hb", _("weld hardness"), _("Brinell: the highest measured."))
    steel = fields.choice(_("kind of steel"), words.STEELS)
    hydrogen_probes = answer(_("hydrogen probes"))
    process_variables = answer(_("key process variables are watched"))
    alloy = fields.choice(_("alloy"), words.ALLOYS)
    heat_treatment = fields.choice(_("heat treatment"), words.HEAT_TREATMENTS)
    shutdown_protection = answer(_("protected during shutdowns"), _("Such as by a soda ash wash or a dry purge."))

    driver = fields.choice(_("outside environment"), corrosion.DRIVERS, _("How often the steel is wet."))
    coated = answer(_("the equipment's paint covers it"), _("Its quality and dates are on the data sheet."))
    extent = fields.choice(_("extent of cracking"), corrosion.EXTENTS, _("It adds to thinning, unless both are local."))
    complexity = fields.choice(_("insulation complexity"), corrosion.RATINGS, _("Branches and supports that break it."))
    insulation_condition = fields.choice(_("insulation condition"), corrosion.RATINGS)
    chloride_free_insulation = answer(_("chloride-free insulation"))

    hydrogen_partial_pressure_abs_mpa = _number(
        "hydrogen_partial_pressure_abs_mpa", _("partial pressure of hydrogen"), _("Absolute, in MPa and not in bar.")
    )
    nelson_temperature_c = _number(
        "nelson_temperature_c",
        _("Nelson curve temperature"),
        _("Required for Cr-Mo steel: its API 941 limit at this hydrogen pressure."),
    )
    damage = fields.choice(
        _("hydrogen attack"), words.ATTACKS, _("Any attack that was found makes the susceptibility high.")
    )
    minimum_temperature_c = _number(
        "minimum_temperature_c",
        _("lowest metal temperature"),
        _("The coldest metal under pressure: start-up, blowdown, winter."),
    )
    exemption_curve = fields.choice(
        _("exemption curve"), words.EXEMPTION_CURVES, _("Of ASME VIII, figure UCS-66. A is the least tough.")
    )
    reference_temperature_c = _number(
        "reference_temperature_c", _("reference temperature"), _("The new steel's transition temperature, from tests.")
    )
    governing_thickness_mm = _number(
        "governing_thickness_mm", _("governing thickness"), _("If left blank: the furnished thickness.")
    )
    proven_service = answer(
        _("proven in service"),
        _(
            "Yes only if all of these hold: P-1 or P-3 steel designed for at most 343 °C; built to a recognized code; "
            "stable service that will not become more severe; never below −29 °C (vessels) or −104 °C (piping) at the "
            "maximum allowable pressure; no cyclic service, environmental cracking or shock chilling."
        ),
    )
    transition_shift_c = _number(
        "transition_shift_c", _("shift of the transition temperature"), _("From tests or a specialist.")
    )
    sigma_percent = _number("sigma_percent", _("sigma phase"), _("Its share of the metal, by metallography."))

    fittings = fields.whole(_("number of fittings"), _limits("fittings"), _("Branches and fittings on this length."))
    previous_failures = fields.whole(_("past fatigue failures"), _limits("previous_failures"))
    shaking = fields.choice(_("shaking"), words.SHAKINGS, _("As seen or heard."))
    shaking_weeks = _number("shaking_weeks", _("time spent shaking"), _("Without a failure."))
    cyclic_source = fields.choice(_("source of vibration"), words.CYCLIC_SOURCES, _("Connected within 15 m."))
    corrective_action = fields.choice(_("action against vibration"), words.CORRECTIVE_ACTIONS)
    supports_damaged = answer(_("damaged supports"), _("Or gussets that are broken, or welded to the pipe."))
    branch_design = fields.choice(_("design of the branches"), words.BRANCH_DESIGNS)
    branch_above_nps_2 = answer(
        _("every branch is above NPS 2"), _("Assess a small-bore branch as a component of its own.")
    )

    co2_mole_percent = _number("co2_mole_percent", _("CO₂ in the gas"))
    wall_shear_stress_pa = _number(
        "wall_shear_stress_pa", _("wall shear stress"), _("If left blank: from the velocity, density and viscosity.")
    )
    velocity_m_per_s = _number("velocity_m_per_s", _("flow velocity"))
    density_kg_per_m3 = _number("density_kg_per_m3", _("density of the mixture"))
    viscosity_pa_s = _number("viscosity_pa_s", _("viscosity of the mixture"), _("1 cP is 0.001 Pa·s."))
    roughness_mm = _number("roughness_mm", _("wall roughness"))
    glycol_weight_percent = _number("glycol_weight_percent", _("glycol in the water"), _("By weight."))
    inhibitor_efficiency_percent = _number(
        "inhibitor_efficiency_percent", _("inhibitor efficiency"), _("With its availability included.")
    )

    class Meta:
        verbose_name = _("damage facts")
        verbose_name_plural = _("damage facts")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["component", "mechanism"], name="damage_facts_once_a_component"),
            models.UniqueConstraint(
                fields=["equipment", "mechanism"],
                condition=models.Q(component=None),
                name="damage_facts_once_an_equipment",
            ),
        ]

    def __str__(self) -> str:
        label = str(SUBJECTS.get(self.mechanism, ""))
        return f"{label} · {self.component}" if self.component_id else label

    def stated(self) -> dict[str, Any]:
        return {name: value for name in FIELDS[self.mechanism] if not is_blank(value := getattr(self, name))}

    def clean(self) -> None:
        if self.mechanism not in FIELDS:
            return
        foreign = [name for name in _ALL_FIELDS if name not in FIELDS[self.mechanism]]
        errors: dict[str, StrOrPromise] = {
            name: _("This mechanism does not read this.") for name in foreign if not is_blank(getattr(self, name))
        }
        if self.equipment_id and self.mechanism not in offered(self.equipment):
            errors["mechanism"] = _("This damage factor is for piping only.")
        if errors := errors | self._narrower_errors():
            raise ValidationError(errors)

    def _narrower_errors(self) -> dict[str, StrOrPromise]:
        """A field serves several mechanisms, and this one may allow less."""
        model, errors = INPUTS[self.mechanism], dict[str, StrOrPromise]()
        for name, value in self.stated().items():
            if name == "steel" and value not in (steels := choices_of(model, name)):
                errors[name] = _("Choose among: {codes}.").format(codes=", ".join(steels))
            elif isinstance(value, int | float) and name != "coated":
                limits = limits_of(model, name)
                if limits != _limits(name) and not limits.admit(value):
                    errors[name] = formats.sentence(formats.fill(limits.template, vars(limits)))
        return errors

    def validate_constraints(self, exclude: Any = None) -> None:
        same = {"equipment": self.equipment_id, "component": self.component_id, "mechanism": self.mechanism}
        if DamageFacts.objects.filter(**same).exclude(pk=self.pk).exists():
            raise ValidationError({"mechanism": _("Its facts are already on record. Change those.")})


def facts_on(component: Component) -> dict[str, list[DamageFacts]]:
    """By mechanism, the component's own record and then its equipment's. Reads the prefetched `damage_facts`."""
    found: dict[str, list[DamageFacts]] = {}
    for record in sorted(component.equipment.damage_facts.all(), key=lambda each: each.component_id is None):
        if record.component_id in (None, component.pk):
            found.setdefault(record.mechanism, []).append(record)
    return found
