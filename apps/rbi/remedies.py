"""What inspection cannot cure, and by when something else must."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from pressureguard.engine.inputs import Json

_LOWER_LIKELIHOOD = _("Inspect again where that helps, or repair, replace, reline or derate.")
_LOWER_RISK = _(
    "Inspect again where that helps, or repair, replace, reline, derate, "
    "or cut the consequence with better leak detection, isolation or fire protection."
)
# By the criterion that is passed: a remedy that cannot act on it is not offered.
REMEDIES = {
    "thickness": _("Repair, replace or derate, or reline while enough wall is left. Inspection adds no metal."),
    **dict.fromkeys(("damage_factor", "pof"), _LOWER_LIKELIHOOD),
    **dict.fromkeys(("area_risk", "safety_risk", "financial_risk"), _LOWER_RISK),
}
_KEEP_WARM = _("Keep the metal warm while it is under pressure, or fit a tougher steel.")
# For the mechanisms that no inspection helps.
_CURES = {
    "htha": _("Fit a more resistant alloy, or lower the temperature or the hydrogen pressure."),
    "brittle_fracture": _(
        "Keep the metal warm while it is under pressure, prove its toughness by tests, heat treat its welds, "
        "or fit a tougher steel."
    ),
    **dict.fromkeys(("low_alloy_embrittlement", "embrittlement_885f", "sigma_embrittlement"), _KEEP_WARM),
    "mechanical_fatigue": _("Mend the supports, remove the source of vibration, or redesign the small branches."),
}


def advice(criterion: str, lasting: Sequence[str]) -> str:
    """`lasting` are the mechanisms to blame that no inspection helps. A thin wall needs its own remedy as well."""
    general = [REMEDIES[criterion]] if criterion == "thickness" or not lasting else []
    return " ".join(dict.fromkeys(map(str, [*(_CURES[name] for name in lasting), *general])))


def lasting_mechanisms(result: Json, component: str) -> list[str]:
    blamed = (each for each in result["warnings"] if each["code"] == "no_inspection_credit")
    return [each["mechanism"] for each in blamed if each["component"] == component]


class Remedy(NamedTuple):
    """Dates are ISO. `wall_sound_until` is the plan's last date with the wall at its minimum, if it runs out later."""

    component: str
    criterion: str
    date: str
    is_before_inspection: bool
    wall_sound_until: str | None


def remedies(result: Json) -> list[Remedy]:
    """One for each component whose outcome is `mitigate`, earliest first."""
    found = [_remedy(result, each) for each in result["components"] if each["outcome"] == "mitigate"]
    return sorted(found, key=lambda each: each.date)


def _remedy(result: Json, component: Json) -> Remedy:
    holds_until, criterion, crossed = (
        component[key] for key in ("holds_until", "holds_until_criterion", "target_date")
    )
    # The engine looks only from the planned day on, so a late inspection would put off the remedy with it.
    is_before = holds_until == result["planned_date"] and bool(crossed) and crossed < holds_until
    # A risk passed first must not hide that the wall runs out too, which no lesser consequence mends.
    walls = zip(result["dates"], component["without_plan"]["remaining_thickness_mm"], strict=True)
    sound = [day for day, wall in walls if wall >= component["probability"]["minimum_thickness_mm"]]
    runs_out = criterion != "thickness" and 0 < len(sound) < len(result["dates"])
    return Remedy(
        component["name"], criterion, crossed if is_before else holds_until, is_before, sound[-1] if runs_out else None
    )
