"""The lines that the three mechanisms which eat the wall have in common."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.worksheet import Writer, table_row
from apps.equipment.labels.corrosion import CONFIDENCES
from apps.inspections.labels import GRADES

_STATES = (1, 2, 3)
_CREDITED_GRADES = "abcd"
FIGURES = (
    ("Cr", gettext_lazy("Corrosion rate"), "corrosion_rate_mm_per_year"),
    ("t0", gettext_lazy("Starting thickness"), "starting_thickness_mm"),
    ("Te", gettext_lazy("Time exposed"), "exposure_years"),
    ("Art", gettext_lazy("Share of the starting wall lost"), "art"),
    ("SR", gettext_lazy("Strength ratio"), "strength_ratio"),
    ("N A/B/C/D", gettext_lazy("Inspections credited"), "inspection_counts"),
    *((f"Po{k}", gettext_lazy("Posterior probability of each state"), f"posteriors.{k - 1}") for k in _STATES),
    *((f"β{k}", gettext_lazy("Reliability index of each state"), f"betas.{k - 1}") for k in _STATES),
    ("DFb", gettext_lazy("Base damage factor"), "base_value"),
)


def start(w: Writer) -> None:
    thickness, day = _("Starting thickness"), _("Starting date")
    if w["starting_basis"] == "mechanism_reading":
        w.given(
            "starting_thickness_mm",
            thickness,
            "t_0",
            _("The last survey that went with an inspection for this damage, or else the furnished wall."),
        )
        w.entered("starting_date", day, "d_0")
    elif w["starting_basis"] == "component_reading":
        w.derived("starting_thickness_mm", thickness, "t_0 = t_last", _("The last survey of the governing location."))
        w.derived("starting_date", day, "d_0 = max(d_last, d_s)")
    else:
        w.derived("starting_thickness_mm", thickness, "t_0 = t_f", _("Never measured: the furnished wall."))
        w.derived("starting_date", day, "d_0 = d_s")
    w.derived("age_years", _("Time since the start"), "T = (d − d_0) / 365.25")


def exposure(w: Writer, protection: str, source: str = "") -> None:
    w.derived("protection_years", _("Time protected"), f"T_p = {protection}", source)
    w.derived("exposure_years", _("Time exposed"), "T_e = T − T_p")


def limit_state(w: Writer, suffix: str, confidence_source: str = "") -> None:
    """From the rate C_r and the exposure to the base factor DF_b."""
    w.derived("wall_loss_mm", _("Wall lost since the start"), f"Δt_{suffix} = C_r × T_e")
    w.derived("art", _("Share of the starting wall lost"), f"A_rt = Δt_{suffix} / t_0")
    ratio = "P × D / (α × FS × t_0)" if w.known("α") else "S × E × t_min / (FS × t_0)"
    w.derived("strength_ratio", _("Strength ratio"), f"SR = {ratio}")
    _priors(w, confidence_source)
    _posteriors(w, _inspections(w))
    _states(w)
    weighted = " + ".join(f"Po_{k} × Pf_{k}" for k in _STATES)
    w.derived("base_value", _("Base damage factor"), f"DF_b = ({weighted}) / 1.56e-4")


def _by_state(symbol: str, values: list[float]) -> dict[str, float]:
    return {f"{symbol}{k}": value for k, value in zip(_STATES, values, strict=True)}


def _priors(w: Writer, confidence_source: str) -> None:
    if confidence := w["confidence"]:
        source = confidence_source or (_("From the records.") if w["input.confidence"] else _("The method's default."))
        w.word("confidence", _("Confidence in the rate"), CONFIDENCES[confidence], source)
    source = table_row("priors", confidence) if confidence else _("From the records.")
    w.row("priors", _("Prior probabilities of the three states"), _by_state("Pr_", w["priors"]), source)


def list_inspections(w: Writer) -> None:
    inspections = sorted(w["input.inspections"] or [], key=lambda each: each["date"])
    for number, each in enumerate(inspections, 1):
        remark = "" if each["effectiveness"] in _CREDITED_GRADES else _("This grade earns no credit.")
        if each["date"] < w["component.in_service_date"]:
            remark = _("Before the start of service, so not counted.")
        label = _("Inspection of {date}").format(date=formats.day(each["date"]))
        w.word(f"inspection.{number}", label, GRADES[each["effectiveness"]], remark)


def _inspections(w: Writer) -> list[str]:
    """Returns the grades that earned credit."""
    list_inspections(w)
    credited = [grade for grade in _CREDITED_GRADES if w["inspection_counts"][grade]]
    for grade in credited:
        letter = grade.upper()
        count = _("Inspections of grade {grade}").format(grade=letter)
        w.given(f"inspection_counts.{grade}", count, f"N_{letter}", _("Counted from the list above."))
        label = _("Likelihoods for grade {grade}").format(grade=letter)
        likelihoods = _by_state(f"Co_{letter}", w["likelihoods"][grade])
        w.row(f"likelihoods.{grade}", label, likelihoods, table_row("inspection_likelihoods", grade))
    if not credited:
        w.word("inspections", _("Inspections credited"), "0")
    return [grade.upper() for grade in credited]


def _posteriors(w: Writer, grades: list[str]) -> None:
    for k in _STATES:
        factors = "".join(f" × Co_{grade}{k}^N_{grade}" for grade in grades)
        label = _("Inspection effectiveness factor, state {state}").format(state=k)
        w.derived(f"joint_probabilities.{k - 1}", label, f"I_{k} = Pr_{k}{factors}")
    for k in _STATES:
        label = _("Posterior probability, state {state}").format(state=k)
        w.derived(f"posteriors.{k - 1}", label, f"Po_{k} = I_{k} / (I_1 + I_2 + I_3)")


def _states(w: Writer) -> None:
    why = _("Beyond it the formula would make more loss look safer. The standard has no such cap.")
    w.derived("damage_state_cap", _("Cap on the share lost"), "x_max = (SR + SR² / 16) / (2 × SR − 1)", why)
    for k, times in zip(_STATES, (1, 2, 4), strict=True):
        lost = f"min({times} × A_rt, x_max)" if w.known("x_max") else f"{times} × A_rt"
        meaning = _("The true rate is {times} × the stated one.").format(times=times)
        w.derived(f"damage_states.{k - 1}", _("Share lost, state {state}").format(state=k), f"x_{k} = {lost}", meaning)
    for k in _STATES:
        beta = f"β_{k} = (1 − x_{k} − SR) / √((0.2 × x_{k})² + (0.2 × (1 − x_{k}))² + (0.05 × SR)²)"
        w.derived(f"betas.{k - 1}", _("Reliability index, state {state}").format(state=k), beta)
    for k in _STATES:
        label = _("Failure probability, state {state}").format(state=k)
        source = _("Φ is the standard normal cumulative distribution.") if k == 1 else ""
        w.derived(f"failure_probabilities.{k - 1}", label, f"Pf_{k} = Φ(−β_{k})", source)
