"""The words shown for the codes of a plan. They are for an inspector, so none speaks of damage factors."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from apps.rbi.labels import DUE_BASES

# In the order of tasks that fall on the same day.
TASK_KINDS = {
    "fitness": _("Fitness-for-service assessment"),
    "wall_check": _("Urgent thickness check"),
    "regulation": DUE_BASES["regulation"],
    "requalification": DUE_BASES["requalification"],
    "risk": DUE_BASES["risk"],
    "maximum_interval": _("Inspection at the site's longest interval"),
    "thickness": DUE_BASES["thickness"],
    "first_measurement": _("First thickness measurement"),
    "mitigation": _("Remedy beyond inspection"),
    "shutdown_regulation": _("Regulatory inspection in a shutdown"),
    "shutdown_requalification": _("Requalification in a shutdown"),
    "shutdown": _("Inspection in a shutdown"),
    "added": _("Task added by the engineer"),
    "plan_end": _("New assessment"),
}
# The legal duty that a scheduled visit meets.
VISIT_DUTIES = {"shutdown_regulation": "regulation", "shutdown_requalification": "requalification"}

_MEASURE = _("Measure the wall by ultrasonics at every location listed. Read a nozzle at 12, 3, 6 and 9 o'clock.")
INSTRUCTIONS = {
    "fitness": _(
        "Confirm the reading, map the thin area and have it assessed by API 579. "
        "An engineer decides whether the equipment may stay in service."
    ),
    "wall_check": _("Measure the wall at every location listed, and report the readings to the engineer the same day."),
    "regulation": _(
        "Examine the equipment in detail, inside and outside, with thickness readings where needed. "
        "Check its safety devices. Write a dated and signed report."
    ),
    "requalification": _(
        "Review the operating file, inspect inside and outside, and send the signed report to ARH. "
        "Then carry out the hydrostatic test."
    ),
    "thickness": _MEASURE,
    "first_measurement": _MEASURE,
    "plan_end": _("Bring the records up to date and assess the equipment again."),
}

ATTACK_INSTRUCTION = _(
    "Map the hydrogen attack and have it assessed by API 579, or replace the steel. "
    "An engineer decides whether the equipment may stay in service."
)

_ENGINEER = _("Integrity engineer")
INSPECTOR = _("Inspector")
# Any other task is the inspector's.
PERFORMERS = {
    "fitness": _ENGINEER,
    "regulation": _("Pre-qualified inspection service or authorized third party"),
    "requalification": _("Operator, with ARH"),
    "mitigation": _ENGINEER,
    "plan_end": _ENGINEER,
}

_LEAK_LIKELY = gettext_noop("Even with the inspection, a leak is more likely than the site allows from {date}.")
REASONS = {
    "measured_below_minimum": gettext_noop("{location} measured {thickness} mm, under the minimum of {minimum} mm."),
    "expected_below_minimum": gettext_noop("At the present rate, the wall is already under its minimum."),
    "wall_limit": gettext_noop(
        "At the present rate, the wall is under {limit} mm, its minimum plus margin, from {date}."
    ),
    "risk_limit": gettext_noop("Without inspection, the risk of a leak is over the site's target from {date}."),
    "confirm_damage": gettext_noop("The damage must be confirmed before it is mended."),
    "same_visit": gettext_noop("The work is done at the equipment's next inspection, which falls earlier."),
    "legal_inspection": gettext_noop("Decree 21-261 allows {months} months at most, counted from {start}."),
    "legal_requalification": gettext_noop("Decree 21-261 allows {years} years at most, counted from {start}."),
    "requalification_set": gettext_noop("Set by ARH after a detailed assessment."),
    "requalification_at_once": gettext_noop(
        "A major repair, a modification, a move or a failed test calls for it at once."
    ),
    "requalification_from_works_test": gettext_noop("No requalification is on record: the works test counts instead."),
    "requalification_from_first_service": gettext_noop(
        "No requalification is on record, nor a works test: the period is assumed to start at first service."
    ),
    "owner_cap": gettext_noop("The site allows {years} years at most between inspections, counted from {start}."),
    "interval_below_minimum": gettext_noop("The reading of {start} was under the minimum."),
    "interval_short_life": gettext_noop("Less than four years of life were left at the reading of {start}."),
    "interval_half_life": gettext_noop("By then, half the life that was left at the reading of {start} is gone."),
    "interval_code_maximum": gettext_noop("The inspection code's longest interval, counted from {start}, then ends."),
    "interval_owner_maximum": gettext_noop("The site's longest interval, counted from {start}, then ends."),
    "never_measured": gettext_noop("No reading is on record, so the corrosion rate is an assumption."),
    "first_interval": gettext_noop("The inspection code asks for a reading within {years} years of first service."),
    "with_next_inspection": gettext_noop("The work is done at the equipment's next inspection."),
    "beyond_thickness": gettext_noop("At the present rate, the wall is under its minimum from {date}."),
    "beyond_damage_factor": _LEAK_LIKELY,
    "beyond_pof": _LEAK_LIKELY,
    "beyond_area_risk": gettext_noop("Even with the inspection, the area risk is over its target from {date}."),
    "beyond_safety_risk": gettext_noop("Even with the inspection, the safety risk is over its target from {date}."),
    "beyond_financial_risk": gettext_noop(
        "Even with the inspection, the financial risk is over its target from {date}."
    ),
    "wall_runs_out": gettext_noop(
        "The wall also falls under its minimum in the six months after {date}: repair, replace or derate by that date."
    ),
    "beyond_before_inspection": gettext_noop(
        "It is past a limit from {date}, and still is after the inspection planned for {planned}."
    ),
    "no_inspection_credit": gettext_noop("{mechanism}: no inspection makes this less likely."),
    "attack_found": gettext_noop("Hydrogen attack has been found in this steel."),
    "in_shutdown": gettext_noop("Schedule {schedule} puts this work in “{shutdown}”, which starts on {date}."),
    "separate_stop": gettext_noop("No shutdown comes in time, so schedule {schedule} stops it alone on {date}."),
    "legally_due": gettext_noop("By that schedule, it is legally due by {date}."),
    "least_risk": gettext_noop("This grade gives the site the least risk that the hours and budgets allow."),
    "plan_end": gettext_noop("The assessment says nothing of the time after this date."),
}

CRITERIA_TABLES = {
    "general_thinning": _("General thinning"),
    "local_thinning": _("Local thinning"),
    "lined_thinning": _("Thinning behind a lining"),
    "external_corrosion": _("External corrosion"),
    "cui": _("Corrosion under insulation"),
    "weld_cracking": _("Cracking of welds"),
    "austenitic_cracking": _("Cracking of austenitic steel"),
    "hic": _("Hydrogen-induced cracking"),
    "manual": _("No criteria"),
}
APPROACHES = {
    "intrusive": _("From inside"),
    "non_intrusive": _("From outside"),
    "insulation_removed": _("With insulation removed"),
    "insulation_in_place": _("With insulation in place"),
}
MEASURES = {
    "visual": _("Visual examination of the inside surface"),
    "external_visual": _("Visual examination of the outside surface"),
    "spot_ut": _("Spot ultrasonic thickness at the monitoring locations"),
    "ut_scan": _("Ultrasonic scan of the surface"),
    "profile_rt": _("Profile radiography of the chosen areas"),
    "cml_scan": _("Ultrasonic scan or profile radiography of the monitoring locations in the suspect area"),
    "holiday": _("Holiday test of the lining"),
    "disbond": _("Disbonding test of a bonded lining"),
    "suspect_stripped": _("Insulation removed from the suspect areas"),
    "suspect_rt": _("Radiography of the suspect areas through the insulation"),
    "surface_crack_test": _(
        "Surface crack test: wet fluorescent magnetic particles or ACFM on the welds; "
        "on austenitic steel, penetrant or eddy current"
    ),
    "crack_ut": _("Angle-beam ultrasonic examination for cracks"),
    "crack_rt": _("Radiography for cracks"),
    "acoustic_emission": _("Acoustic emission test"),
    "follow_up": _("Findings sized by ultrasonics, radiography or pit gauge"),
}

_WELDS = _("Welds and their heat-affected zones, repair and attachment welds, nozzles and cold-formed areas.")
_PLATES = _("Plates wetted by the water or acid, their welds, and the surroundings of any blister.")
_THICK_PARTS = _("The thickest and coldest parts, nozzle welds, notches and arc strikes.")
_WELD_CRACKS = _("Fine cracks along or across the welds.")
_BRANCHED_CRACKS = _("Fine branched cracks, often starting from pits.")
_BLISTERS = _("Blisters, stepwise cracks inside the plate, and stacked cracks beside the welds.")
_AT_WELDS = (
    *("caustic_cracking", "amine_cracking", "sulfide_stress_cracking", "carbonate_cracking", "polythionic_cracking"),
    "hsc_hf",
)
_CHLORIDE = ("external_chloride_cracking", "cui_chloride_cracking", "chloride_cracking")
_HIC = ("hic_sohic_h2s", "hic_sohic_hf")
_BRITTLE = ("brittle_fracture", "low_alloy_embrittlement", "embrittlement_885f", "sigma_embrittlement")
CLOSE_LOOKS = {
    "thinning": _(
        "Welds, flanges, areas hidden by internals, the liquid level, the bottom, the wall facing the inlet, "
        "injection points and dead legs. Nozzles at 12, 3, 6 and 9 o'clock."
    ),
    "external_corrosion": _("Supports, water traps, welds, flanges and bolts, and wherever the paint has failed."),
    "cui": _(
        "Damaged or wet insulation, its ends and penetrations, supports, stiffening rings, low points and water traps."
    ),
    **dict.fromkeys(_AT_WELDS, _WELDS),
    **dict.fromkeys(_CHLORIDE, _("Welds, cold-worked areas, crevices, and wherever water dries on the steel.")),
    **dict.fromkeys(_HIC, _PLATES),
    **dict.fromkeys(_BRITTLE, _THICK_PARTS),
    "htha": _("The hottest parts, their welds, and the steel behind any damaged cladding or refractory."),
    "mechanical_fatigue": _("Small branches, socket and threaded joints, supports, and the pipe near the source."),
}
DEFECTS = {
    "thinning": _("Wall loss, pits, grooves, erosion and deposits. On a lining: blisters, cracks and disbonding."),
    "external_corrosion": _("Rust scale, pits, blistered paint and traces of leaks."),
    "cui": _("Open seams, rust stains and bulges in the jacket. Under it: scale, pits and wall loss."),
    **dict.fromkeys(_AT_WELDS, _WELD_CRACKS),
    **dict.fromkeys(_CHLORIDE, _BRANCHED_CRACKS),
    **dict.fromkeys(_HIC, _BLISTERS),
    **dict.fromkeys(_BRITTLE, _("Any crack or sharp flaw from which a fracture could start.")),
    "htha": _("Fissures inside the wall, loss of carbon, and blisters."),
    "mechanical_fatigue": _("Cracks at the toes of welds, loose or broken supports, and visible shaking."),
}
