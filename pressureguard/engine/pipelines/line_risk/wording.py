"""The sentences of `pipeline-risk`, by the codes that a result holds."""

from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.safety import effects

MODEL = gettext_noop("Event tree on a straight line, with jet fires for leaks and a crater fire for the rupture")

ASSUMPTIONS = {
    "foreign_criteria": gettext_noop(
        "The default criteria are British, French and Dutch practice: no Algerian limit was found."
    ),
    "plant_matrix": gettext_noop(
        "The matrix is the French one for fixed plant, applied to a frequency at a point. It is not GESIP's finer "
        "matrix for pipelines."
    ),
    "american_classes": gettext_noop(
        "The location classes are American. Algerian decree 21-314 has its own zones, whose factors must be entered "
        "as design factors."
    ),
    "not_modelled": gettext_noop(
        "A screening model. Not covered: bends, the wind rose, atmospheric stability, escape, deaths in the flash "
        "fire itself, building fires below 35 kW/m², sour gas, liquids and parallel lines."
    ),
}

WARNINGS = effects.WARNINGS | {
    "wall_too_thin": gettext_noop("The wall is thinner than its design factor requires."),
    "wall_not_checked": gettext_noop("No grade or yield strength was given, so the wall is not checked."),
    "generic_frequencies": gettext_noop(
        "The frequencies are generic: European, and older than 2008. They split every threat alike, although "
        "corrosion mostly leaks and ground movement often ruptures. Wall and depth change the risk only through a "
        "measure."
    ),
    "generic_breach_shares": gettext_noop(
        "A threat with no shares of its own is split into breaches as the generic frequencies are."
    ),
    "diameter_outside_frequency_table": gettext_noop(
        "The diameter is outside the table of generic frequencies, whose nearest row is taken."
    ),
    "frequency_far_below_generic": gettext_noop("The frequency is under a tenth of the generic one. Justify it."),
    "custom_measure": gettext_noop("A measure has a factor of your own. Justify it."),
    "corrosion_over_repair_limit": gettext_noop(
        "The frequency of corrosion failures is above the repair limit, 10⁻⁴ a kilometre and year."
    ),
    "forecast_over_repair_limit": gettext_noop(
        "In year {year}, the forecast of corrosion failures passes the repair limit, 10⁻⁴ a kilometre and year."
    ),
    "forecast_at_top_of_range": gettext_noop(
        "In year {year}, the forecast reaches the top of its range, one failure a kilometre and year. The risk may be "
        "higher than shown."
    ),
    "place_near_line_end": gettext_noop(
        "A rupture beyond the end of the line could reach this place. The line and plant beyond are not counted."
    ),
    "release_points_far_apart": gettext_noop(
        "The release points are too far apart for the size of the fires. Take a step of at most {step} m."
    ),
    "igem_ignition_unverified": gettext_noop("Unverified: the probability of immediate ignition after IGEM/TD/2."),
    "line_risk_unverified": gettext_noop(
        "Unverified in the risk: the formula for the wall, ignition by traffic, that 35 kW/m² kills indoors and out, "
        "the societal criterion, the frequency at a point and the classes of the matrix."
    ),
}
URGENT = frozenset({"wall_too_thin", "corrosion_over_repair_limit", "forecast_at_top_of_range"})
