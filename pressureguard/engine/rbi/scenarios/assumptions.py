"""What a scenario takes for granted, by code."""

from pressureguard.engine.messages import gettext_noop

ASSUMPTIONS = {
    "rate_since_reading": gettext_noop(
        "The new rate holds since the last reading. It corrects the rate: a treatment that "
        "starts now would not give back the metal already lost. Measurement dates still follow the readings."
    ),
    "inspection_confirms": gettext_noop(
        "The inspection confirms the present rate and finds no crack: it lowers the doubt, not the damage. It comes on "
        "top of the planned one, and moves neither a legal date nor a thickness measurement."
    ),
    "inspected_twice": gettext_noop(
        "The planned inspection falls on the day of the added one, and both are credited. "
        "In the records, one visit earns its grade once."
    ),
    "new_wall_not_inspected": gettext_noop("A wall that was just fitted has no damage to find: it earns no credit."),
    "replaced": gettext_noop(
        "The new wall is of the same steel, in the same service, with new paint, lining and cladding where it had "
        "them. Its age, readings and inspections start again for every mechanism. It keeps the old rates, with low "
        "confidence, unless you change them."
    ),
    "cracked_before": gettext_noop("The old wall cracked, so the new one is taken as highly susceptible."),
    "lasting_damage_stays": gettext_noop(
        "Hydrogen attack, brittleness and fatigue come from the steel, the design and the service: a new wall of the "
        "same kind keeps their factors."
    ),
    "major_repair": gettext_noop(
        "Under decree 21-261 a replacement is a major repair: ARH receives a file first, and a requalification is due "
        "at once. The legal periods start again only when it is recorded."
    ),
    "relined": gettext_noop(
        "The lining is in good condition and protects against thinning only. It adds no metal. API RP 581 credits no "
        "more than its remaining life, so the gain fades as it ages and is nil at its end."
    ),
    "lining_on_measured_wall": gettext_noop(
        "An assessment credits a lining only where the rate is estimated. On a measured wall, it will show this gain "
        "only when new readings, or a rate chosen by the engineer, lower the rate."
    ),
    "old_lining_dropped": gettext_noop("The old lining loses its credit, for past years too."),
    "derated": gettext_noop(
        "The new design pressure includes the static head, and the relief devices are reset to it. The operating "
        "pressure falls in proportion unless you give it. Masses, temperatures, rates and legal dates stay as they are."
    ),
    "minimum_lowered": gettext_noop(
        "The minimum thickness falls with the pressure, down to the structural minimum. The thickness measurements are "
        "worked out again from the readings. A minimum that was entered in the records must then be entered anew."
    ),
    "minimum_kept": gettext_noop(
        "The minimum thickness is structural, or was entered and does not follow from the pressure: it stays as it is."
    ),
    "protection": gettext_noop(
        "Detection, isolation and fire protection change the consequence only. The probability, the wall and the legal "
        "dates stay as they are."
    ),
    "work_is_later": gettext_noop(
        "Until {date} the equipment stays as it is, and what falls due before then stays due. After it, an inspection "
        "planned earlier is not counted. Values between two half years are interpolated."
    ),
}
