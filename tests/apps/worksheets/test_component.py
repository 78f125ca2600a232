import json

import pytest
from django.urls import reverse
from django.utils import translation

from apps.core import equations
from apps.rbi.worksheets import combination, component_sheets
from apps.rbi.worksheets.mechanisms import LAYOUTS, Layout
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms
from tests.apps.worksheets.calculator import audit, figure
from tests.apps.worksheets.stored import EVERY_TARGET, study_of, worksheets
from tests.engine.rbi.drums import CONSEQUENCE, COSTS, drum, inspections, rate, study
from tests.engine.rbi.other_damage import LEAST, line
from tests.engine.reference import case_names, load_case

CASES = [name for name in case_names("rbi*") if "refuse" not in name and name != "rbi/el-merk"]
LINKED = {
    *("thickness-required", "thinning-rate", "remaining-thickness", "damage-factor", "pof", "target-date"),
    *("consequence-area", "consequence-injuries", "consequence-cost"),
}


def audited(given):
    [sheets] = worksheets(given)
    return audit(sheets)


def sheets_of(record, index):
    return component_sheets(record.input, record.result, record.thickness, index)


@pytest.mark.parametrize("name", CASES)
def test_every_line_of_a_reference_case_can_be_redone(name):
    for sheets in worksheets(study_of(name)):
        assert audit(sheets).keys() >= LINKED


@pytest.mark.parametrize("name", CASES[::4])
def test_equations_hold_far_beyond_the_digits_shown(name, monkeypatch):
    monkeypatch.setattr(equations, "DIGITS", 8)
    with translation.override("fr"):
        for sheets in worksheets(study_of(name)):
            audit(sheets)


def test_every_line_of_el_merk_can_be_redone(el_merk_assessment):
    audits = [audit(sheets_of(el_merk_assessment, index)) for index in range(21)]
    assert all(steps.keys() >= LINKED for steps in audits)
    by_name = dict(zip((each["name"] for each in el_merk_assessment.thickness), audits, strict=True))
    nozzle = by_name["CN3A"]
    assert float(figure(nozzle["thinning-rate"].value)) == pytest.approx(0.690, abs=5e-4)
    dates = [nozzle[key].value for key in ("thickness-retirement", "thickness-next", "target-date")]
    assert dates == ["2028-05-08", "2023-10-08", "2025-05-28"]
    assert nozzle["thinning-rate"].source.startswith("Measured")
    assert by_name["N2"]["thinning-rate"].source.startswith("Not measured")


@pytest.mark.parametrize(
    ("name", "paths"),
    [
        ("rbi-probability/cladding", {"pof": "pof_per_year", "damage-factor": "damage_factors.total"}),
        ("rbi-probability/cladding", {"remaining-thickness": "remaining_thickness_mm"}),
        ("rbi-consequence/sour-gas-drum", {"consequence-area": "area_m2", "consequence-injuries": "injuries"}),
        ("rbi-consequence/sour-gas-drum", {"consequence-cost": "financial.total_usd"}),
    ],
)
def test_linked_lines_show_the_figures_of_the_case(name, paths):
    steps, expected = audited(study_of(name)), load_case(name)["expect"]
    for key, path in paths.items():
        assert float(figure(steps[key].value)) == pytest.approx(expected[path], rel=1e-3)


@pytest.mark.parametrize(
    "component",
    [
        drum({"cladding": rate(0, thickness_mm=3), "liner": {"type": "glass", "condition": "poor", "monitored": True}}),
        drum(
            {
                "cladding": rate(1, thickness_mm=0),
                "liner": {"life_years": 9, "condition": "good", "installed_date": "2025-01-01"},
            }
        ),
        drum(
            {
                "prior_probabilities": [0.6, 0.3, 0.1],
                "inspections": inspections("aabe") + inspections("c", "2015-01-01"),
            }
        ),
        drum(rate(2), minimum_thickness_mm=19, allowable_stress_mpa=290),
        drum(others={"cui": {"driver": "severe", "temperature_c": 177}, "external_corrosion": rate(0.4)}),
        drum({"extent": "local"}, {"cui": rate(0.3, extent="local"), "external_corrosion": {"driver": "mild"}}),
        drum(others={"cui": rate(0.1, last_thickness_mm=18, last_thickness_date="2020-01-01")}),
        drum(planned_inspections={}),
    ],
)
def test_unusual_walls(component):
    audited(study(component, targets=EVERY_TARGET | {"maximum_interval_years": 7}, management_factor=2))


@pytest.mark.parametrize(
    "keys",
    [
        *({"fluid": fluid, "stored_phase": "liquid"} for fluid in ("water", "pyrophoric", "c5", "styrene", "phosgene")),
        {"fluid": "nitric_acid", "heat_capacity_ratio": 1.3, "molar_mass_kg_per_kmol": 60},
        {"fluid": "steam", "population_density_per_m2": 0},
        {"toxics": [{"chemical": name, "mass_fraction": 0.1} for name in ("chlorine", "hydrogen_chloride")]},
    ],
)
def test_unusual_fluids(keys):
    audited(study(drum(), targets=EVERY_TARGET, consequence=CONSEQUENCE | {"costs": COSTS} | keys))


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({}, {}),
        ({}, {"pwht": True, "operating_temperature_c": 200}),
        (
            {
                "caustic_cracking": {"cracks": "repaired", "inspections": inspections("abde")},
                "amine_cracking": {"solution": "rich"},
                "hsc_hf": {"susceptibility": "none"},
                "sulfide_stress_cracking": {"ph": 9, "cyanides": True},
                "cui_chloride_cracking": {"chloride_free_insulation": True, "coating": {"quality": "medium"}},
                "htha": {"steel": "cr_mo", "nelson_temperature_c": 470, "temperature_c": 442.2},
                "brittle_fracture": {"minimum_temperature_c": -120, "reference_temperature_c": 5},
                "low_alloy_embrittlement": {"governing_thickness_mm": 60, "transition_shift_c": 21},
                "embrittlement_885f": {"minimum_temperature_c": 200},
                "sigma_embrittlement": {"sigma_percent": 7, "minimum_temperature_c": 700},
            },
            {},
        ),
    ],
)
def test_every_other_damage_at_once(changes, keys):
    steps = audited(study(line({name: LEAST[name] | changes.get(name, {}) for name in LEAST}, **keys)))
    assert steps.keys() >= {f"{name.replace('_', '-')}-value" for name in LEAST}


def test_a_mechanism_that_does_not_apply_says_why():
    step = audited(study(drum(others={"cui": {"driver": "mild", "temperature_c": 200}})))["cui-value"]
    assert step.value == "0"
    assert "Corrosion under insulation acts from -12 to 177 °C, so it was not counted at 200 °C" in step.source


def test_a_table_value_names_its_table_and_row():
    step = audited(study(drum()))["probability-generic-failure-frequency-per-year"]
    assert step.source == "Table generic_failure_frequency, row drum."


def test_every_mechanism_has_a_layout():
    assert list(LAYOUTS) == list(Mechanisms.model_fields)
    assert len({layout.suffix for layout in LAYOUTS.values()}) == len(LAYOUTS)


def test_other_groups_add_to_the_wall(monkeypatch):
    groups = {"a": "cracking", "b": "cracking", "brittle_fracture": "brittle", "low_alloy_embrittlement": "brittle"}
    groups |= {"s": "brittle", "negligible": "brittle"}
    for name, suffix in zip(groups, "abcdef", strict=True):
        monkeypatch.setitem(LAYOUTS, name, Layout(suffix, None))
    groups["thinning"] = "thinning"
    equation = combination.total_equation(
        "F", dict.fromkeys(groups, 2) | {"negligible": 1}, {"mechanism_groups": groups}
    )
    assert equation == "F_thin + max(F_a, F_b) + max(F_c + F_d, F_e)"


def test_the_order_of_stored_keys_changes_nothing(assessment):
    """PostgreSQL reorders them."""
    stored = json.loads(json.dumps([assessment.input, assessment.result, assessment.thickness], sort_keys=True))
    assert component_sheets(*stored, 0) == sheets_of(assessment, 0)


def test_an_altered_result_is_marked(assessment):
    assessment.result["components"][0]["probability"]["flow_stress_mpa"] *= 1.01
    marked = [step.key for sheet in sheets_of(assessment, 0) for step in sheet.steps if not step.agrees]
    assert marked == ["strength-flow-stress-mpa", "thinning-strength-ratio", "cui-strength-ratio"]


def test_the_page_holds_every_linked_line(assessment, auditor, signed_in):
    page = signed_in(auditor).get(reverse("assessment-worksheet", args=[assessment.pk, 1])).text
    assert all(page.count(f'id="{key}"') == 1 for key in LINKED)
    assert "do not give the stored value" not in page
