"""From the records to the assessment, the plan and the documents, for the factors that have facts of their own."""

import csv
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.calendars.sources import assessed_dates
from apps.core.services import record_delete, record_save
from apps.demo.loading import site_load
from apps.equipment.models import Component, DamageFacts
from apps.equipment.models.damage import FIELDS, INPUTS, READING_PWHT
from apps.equipment.services import component_replace, equipment_copy
from apps.fieldwork.models import Coverage
from apps.inspections.models import Inspection
from apps.plans.completing import shortfalls
from apps.plans.wording import Wording
from apps.plans.workflow import approval_record, plan_submit
from apps.rbi.deadlines import deadlines, next_basis
from apps.rbi.inputs.study import gather, obstacles_of
from apps.rbi.models import Standing
from apps.rbi.verdict import verdict_of
from apps.rbi.worksheets import component_sheets
from apps.reports import catalogue
from apps.reviews.factor_doubts import DOUBTS
from apps.reviews.factors import SCREENED
from apps.reviews.labels import mechanism_name
from apps.reviews.models import Exposure
from apps.reviews.review import Review
from apps.reviews.services import decision_make
from pressureguard.engine.limits import choices_of
from pressureguard.engine.rbi.screening.rules import mechanisms as screened_mechanisms
from tests.apps.worksheets.calculator import audit
from tests.engine.rbi.drums import drum, rate
from tests.engine.rbi.other_damage import LEAST, sheet_of
from tests.engine.reference import case_names, load_case
from tests.forms import errors_of, submit
from tests.plant import assess, change, small_site

DAY = date(2025, 6, 1)
SSC = "sulfide_stress_cracking"


def given_facts(mechanisms):
    """A case's input for each mechanism that takes a record."""
    co2 = {"co2": mechanisms["thinning"]["co2"]} if "co2" in mechanisms["thinning"] else {}
    return {name: dict(each) for name, each in (mechanisms | co2).items() if name in FIELDS}


CASES = [
    case
    for case in map(load_case, case_names("rbi-probability"))
    if "expect" in case and given_facts(case["input"]["component"]["mechanisms"])
]
# No case holds these two. Sigma phase lies half-way between its table's 11 at 10 °C and 7 at 38 °C. The steel in
# severe, warm exposure has the base factor 50, and its paint covered five of its eight years.
OUTSIDE_AND_SIGMA = {
    "sigma_embrittlement": {"sigma_percent": 7, "minimum_temperature_c": 24},
    "external_chloride_cracking": {"driver": "severe", "coating": {"quality": "medium"}},
}
CASES.append(
    {
        "input": {
            "date": "2024-01-01",
            "component": drum(rate(0), OUTSIDE_AND_SIGMA, in_service_date="2016-01-01", operating_temperature_c=70),
        },
        "expect": {
            "damage_factors.sigma_embrittlement.value": 9,
            "damage_factors.external_chloride_cracking.value": 50 * 3**1.1,
        },
    }
)


@pytest.fixture
def add(vessel, engineer):
    def save(mechanism, on=None, **values):
        component = on and vessel.components.get(name=on)
        facts = DamageFacts(equipment=vessel, component=component, mechanism=mechanism, **values)
        return record_save(actor=engineer, record=facts)

    return save


@pytest.fixture
def sour(vessel, engineer):
    change(vessel.loop, engineer, free_water=True, ph=5, h2s_in_water_mg_per_l=2000)
    return change(vessel, engineer, material_family="carbon_steel")


def study(vessel):
    return gather(type(vessel).objects.get(pk=vessel.pk), DAY)


def inputs(vessel, mechanism):
    return [each["mechanisms"].get(mechanism) for each in study(vessel).input["components"]]


def case_equipment(case, tag):
    """The case's wall as the registry describes it."""
    wall = case["input"]["component"]
    design = ("in_service_date", "design_pressure_mpa", "operating_temperature_c", "allowable_stress_mpa")
    design += ("yield_strength_mpa", "tensile_strength_mpa", "joint_efficiency", "pwht")
    is_pipe = wall["type"].startswith("pipe")
    component = {"name": "Wall", "kind": "pipe" if is_pipe else "shell", "geometry": "pipe" if is_pipe else "cylinder"}
    component |= {"inside_diameter_mm": 1000, "outside": "immune", "locations": []}
    component |= {
        key: wall[key]
        for key in ("inside_diameter_mm", "furnished_thickness_mm", "minimum_thickness_mm")
        if key in wall
    }
    equipment = {"tag": tag, "unit": "Stabiliser", "loop": "Condensate", "component_mass_kg": 100}
    equipment |= {"kind": "piping", "piping_class": "class_2"} if is_pipe else {"kind": "drum"}
    equipment |= {"design_pressure_mpa": 1} | {key: wall[key] for key in design if key in wall}
    equipment["operating_pressure_mpa"] = wall["mechanisms"]["thinning"].get("co2", {}).get("pressure_mpa", 0.1)
    equipment["design_pressure_mpa"] = max(equipment["design_pressure_mpa"], equipment["operating_pressure_mpa"])
    equipment["inspections"] = [
        {"date": each["date"], "grades": {name: each["effectiveness"]}}
        for name, facts in given_facts(wall["mechanisms"]).items()
        for each in facts.get("inspections", [])
    ]
    for facts in given_facts(wall["mechanisms"]).values():
        equipment |= {f"coating_{key}": value for key, value in facts.get("coating", {}).items()}
    return equipment | {"components": [component]}


def test_the_cases_hold_every_factor_and_the_estimate():
    assert {name for case in CASES for name in given_facts(case["input"]["component"]["mechanisms"])} == set(FIELDS)


def test_records_give_the_figures_of_the_cases(organisation, engineer, monkeypatch):
    # Some cases are dated ahead.
    monkeypatch.setattr(timezone, "localdate", lambda *_moment: date(2100, 1, 1))
    description = small_site() | {"equipment": [case_equipment(case, f"C-{n}") for n, case in enumerate(CASES)]}
    site = site_load(actor=engineer, organisation=organisation, description=description)
    for number, case in enumerate(CASES):
        equipment = site.equipment.get(tag=f"C-{number}")
        mechanisms = given_facts(case["input"]["component"]["mechanisms"])
        for name, facts in mechanisms.items():
            stated = {key: facts[key] for key in FIELDS[name] if key in facts} | (
                {"coated": True} if "coating" in facts else {}
            )
            record_save(actor=engineer, record=DamageFacts(equipment=equipment, mechanism=name, **stated))
            decision_make(actor=engineer, equipment=equipment, mechanism=SCREENED[name], state="active")
        found = assess(equipment, engineer, date.fromisoformat(case["input"]["date"]))
        steps = audit(component_sheets(found.input, found.result, found.thickness, 0))
        for name in mechanisms:
            at = "damage_factors.thinning.co" if name == "co2" else f"damage_factors.{name}."
            expected = {path: value for path, value in case["expect"].items() if path.startswith(at)}
            assert expected, name
            assert ("thinning-co2-fugacity-bar" if name == "co2" else f"{name.replace('_', '-')}-value") in steps
            for path, value in expected.items():
                actual = found.result["components"][0]["probability"]
                for key in path.split("."):
                    actual = actual[key]
                assert actual == (pytest.approx(value, rel=1e-5) if isinstance(value, float) else value), path


def test_forms_offer_exactly_what_the_engine_takes():
    for name, keys in FIELDS.items():
        for key in (key for key in keys if DamageFacts._meta.get_field(key).choices):
            labelled, taken = set(dict(DamageFacts._meta.get_field(key).choices)), set(choices_of(INPUTS[name], key))
            assert taken <= labelled if key == "steel" else taken == labelled


def test_heat_treatment_is_shown_for_the_mechanisms_that_read_it():
    assert {name for name in LEAST if sheet_of(name) != sheet_of(name, pwht=True)} == READING_PWHT


def test_an_active_mechanism_leads_to_its_form_and_the_form_into_the_risk(sour, engineer, signed_in):
    decision_make(actor=engineer, equipment=sour, mechanism="ssc", state="active")
    client = signed_in(engineer)
    page = client.get(sour.url("review"))
    [row] = [each for each in page.context["factors"] if each["label"] == "Sulfide stress cracking"]
    assert "Facts missing: not in the risk" in page.text
    assert "If left blank: 2000\xa0ppm, from Condensate." in client.get(row["add"]).text
    assert "80 to 600" in errors_of(submit(client, row["add"], weld_hardness_hb="20"))["weld_hardness_hb"]

    assert "Weld hardness is required" in client.get(submit(client, row["add"]).url).text
    [obstacle] = obstacles_of(sour, DAY)
    assert (obstacle.field_name, obstacle.components) == ("weld_hardness_hb", ["Shell", "N1"])
    submit(client, obstacle.described()["url"], weld_hardness_hb="220")
    submit(client, f"{row['add']}&component={sour.components.get(name='N1').pk}", weld_hardness_hb="250,5")
    water = {"ph": 5, "h2s_in_water_ppm": 2000, "inspections": []}
    assert inputs(sour, SSC) == [water | {"weld_hardness_hb": 220}, water | {"weld_hardness_hb": 250.5}]
    assert assess(sour, engineer, DAY).not_included() == []
    assert "Weld hardness" in client.get(sour.url("history")).text


def test_every_form_and_page_opens_in_french(vessel, engineer, signed_in):
    change(vessel, engineer, kind="piping", piping_class="class_2")
    client, address = signed_in(engineer, "fr"), reverse("damagefacts-add", args=[vessel.pk])
    for _label, link in client.get(address).context["links"]:
        assert client.get(submit(client, link).url).status_code == 200
    assert {each.mechanism for each in vessel.damage_facts.all()} == set(FIELDS)
    assert client.get(f"{address}?mechanism=htha&component=x").status_code == 404


def test_what_other_records_hold_is_not_typed_again(vessel, engineer, add):
    change(vessel.loop, engineer, hydrogen_mol_percent=50)
    change(vessel, engineer, material_family="c_half_mo", operating_temperature_c=300, pwht=True)
    nozzle = change(vessel.components.get(name="N1"), engineer, material_family="carbon_steel", pwht=False)
    add("htha")
    add("brittle_fracture", steel="low_alloy")
    assert [each.field_name for each in obstacles_of(vessel, DAY)] == ["minimum_temperature_c"]
    record_save(actor=engineer, record=Exposure(equipment=vessel, lowest_upset_temperature_c=-10))
    record_save(actor=engineer, record=Exposure(equipment=vessel, component=nozzle, lowest_upset_temperature_c=-45))
    # Half of 1.5 MPa gauge and one atmosphere.
    hydrogen = {"hydrogen_partial_pressure_abs_mpa": pytest.approx(0.8006625)}
    assert inputs(vessel, "htha") == [hydrogen | {"steel": "c_half_mo"}, hydrogen | {"steel": "carbon"}]
    cold = [{"steel": "low_alloy", "minimum_temperature_c": -10}, {"steel": "carbon", "minimum_temperature_c": -45}]
    assert inputs(vessel, "brittle_fracture") == cold
    assert [each["pwht"] for each in study(vessel).input["components"]] == [True, False]
    component_replace(actor=engineer, old=nozzle, day=DAY, furnished_thickness_mm=11)
    assert inputs(vessel, "brittle_fracture") == cold


def test_the_review_decides_where_an_equipment_s_facts_count(sour, engineer, add):
    def counted():
        return [each is not None for each in inputs(sour, SSC)]

    def codes():
        return {each["code"] for each in study(sour).cautions()}

    add(SSC, weld_hardness_hb=220)
    change(sour.components.get(name="N1"), engineer, material_family="austenitic_stainless")
    assert counted() == [True, False]
    shell = [sour.components.get(name="Shell")]
    decision_make(actor=engineer, equipment=sour, mechanism="ssc", state="dismissed", reason="Clad", components=shell)
    assert (counted(), "dismissed_from_risk" in codes()) == ([False, False], True)
    decision_make(actor=engineer, equipment=sour, mechanism="ssc", state="undecided")
    change(sour, engineer, material_family="austenitic_stainless")
    assert (counted(), "damage_facts_unused" in codes()) == ([False, False], True)
    decision_make(actor=engineer, equipment=sour, mechanism="ssc", state="active")
    assert counted() == [True, True]


def test_cracks_that_are_still_there_stop_the_assessment_whatever_the_screening(sour, add):
    add("polythionic_cracking", cracks="present")
    [obstacle] = obstacles_of(sour, DAY)
    assert "fitness-for-service" in obstacle.text


def test_screened_facts_make_stale_only_what_reads_them(sour, engineer, add):
    def goes_stale(action):
        assess(sour, engineer, DAY)
        action()
        return Standing.objects.get(pk=sour.pk).is_stale

    assert not goes_stale(lambda: change(sour.loop, engineer, ph=6))
    assert goes_stale(lambda: add(SSC, weld_hardness_hb=220))
    assert goes_stale(lambda: change(sour.loop, engineer, ph=4))
    assert goes_stale(lambda: change(sour, engineer, pwht=True))
    assert goes_stale(lambda: record_save(actor=engineer, record=Exposure(equipment=sour, soil_contact=False)))
    assert not goes_stale(lambda: change(sour.damage_facts.get(), engineer, note="Report 12"))
    assert goes_stale(lambda: record_delete(actor=engineer, record=sour.damage_facts.get()))


def test_the_api_refuses_what_a_mechanism_does_not_take(vessel, engineer, inspector, api):
    def post(user=engineer, **values):
        return api(user).post("/api/v1/damage-facts/", {"equipment": vessel.pk} | values, format="json")

    assert set(post(mechanism="htha", steel="seamless", ph=7).json()) == {"steel", "ph"}
    assert set(post(mechanism="co2", ph=3, temperature_c=151).json()) == {"ph", "temperature_c"}
    assert set(post(mechanism="mechanical_fatigue", fittings=3).json()) == {"mechanism"}
    assert post(inspector, mechanism="hic_sohic_hf").status_code == 403
    assert post(mechanism="hic_sohic_hf", steel="seamless", hydrogen_probes=True).status_code == 201
    assert set(post(mechanism="hic_sohic_hf").json()) == {"mechanism"}
    twin = equipment_copy(actor=engineer, original=vessel, tag="D-102", unit=vessel.unit, in_service_date=DAY)
    assert set(post(mechanism="htha", component=twin.components.first().pk).json()) == {"component"}
    with pytest.raises(ValidationError, match="thinning"):
        record_save(actor=engineer, record=Inspection(equipment=vessel, date=DAY, grades={"htha": "a"}))


def test_a_copy_takes_the_facts_but_not_the_past(vessel, engineer, add):
    add(SSC, ph=5, cracks="repaired", weld_hardness_hb=190)
    add("htha", on="N1", steel="carbon", damage="present")
    twin = equipment_copy(actor=engineer, original=vessel, tag="D-102", unit=vessel.unit, in_service_date=DAY)
    assert [(each.component, each.stated()) for each in twin.damage_facts.all()] == [
        (None, {"ph": 5}),
        (Component.objects.get(equipment=twin, name="N1"), {"steel": "carbon"}),
    ]
    new = component_replace(actor=engineer, old=vessel.components.get(name="N1"), day=DAY, furnished_thickness_mm=11)
    assert new.damage_facts.get().damage == "replaced_in_kind"


def test_the_co2_estimate_serves_only_where_nothing_is_measured(vessel, engineer, add):
    change(vessel.loop, engineer, co2_mol_percent=2, ph=5.5, velocity_m_per_s=0)
    facts = add("co2")
    assert [(each.field_name, each.components) for each in obstacles_of(vessel, DAY)] == [("velocity_m_per_s", ["N1"])]
    change(facts, engineer, wall_shear_stress_pa=10, inhibitor_efficiency_percent=97)
    found = assess(vessel, engineer, DAY)
    assert [each["rate_basis"] for each in found.thickness] == ["measured", "co2"]
    thinning = found.input["components"][1]["mechanisms"]["thinning"]
    assert (thinning["co2"]["co2_mole_percent"], thinning["co2"]["pressure_mpa"], thinning["confidence"]) == (
        2,
        1.5,
        "low",
    )
    assert "co2_rate_is_lower" in [each.code for each in found.notices("N1")]
    for kind, subject in (("plan", found.plan), ("rbi_report", found)):
        assert "Estimated from CO₂" in catalogue.kinds()[kind].build(subject).html()
    change(vessel.site, engineer, minimum_corrosion_rate_mm_per_year=0.15)
    assert inputs(vessel, "thinning")[1]["corrosion_rate_mm_per_year"] == 0.15


def test_coverage_earns_a_grade_for_the_cracking_on_record(vessel, engineer, add):
    inspection = record_save(actor=engineer, record=Inspection(equipment=vessel, date=DAY, grades={"hsc_hf": "c"}))
    record_save(actor=engineer, record=Coverage(inspection=inspection, crack_ut_percent=80))
    add("caustic_cracking", naoh_weight_percent=20)
    add("chloride_cracking", on="N1", susceptibility="low")
    inspection.refresh_from_db()
    # Over 75 percent earns B on welds of carbon steel, and over 65 only C on austenitic steel.
    assert inspection.grades == {"hsc_hf": "c", "caustic_cracking": "b", "chloride_cracking": "c"}
    assert inputs(vessel, "caustic_cracking")[0]["inspections"] == [{"date": "2025-06-01", "effectiveness": "b"}]


def test_cracking_is_planned_done_and_credited(quick, sour, engineer, manager, add, signed_in):
    add(SSC, on="Shell", weld_hardness_hb=250)
    add("caustic_cracking", on="N1", susceptibility="high")
    today = timezone.localdate()
    plan = assess(sour, engineer, today - timedelta(days=1)).plan
    judged, earned = (plan.tasks.get(mechanism=name) for name in (SSC, "caustic_cracking"))
    assert (judged.options, "Wet fluorescent" in " ".join(Wording(judged).notes)) == ([], True)
    assert Wording(earned).aim.startswith("Caustic cracking, grade")
    assert "Angle-beam ultrasonic examination for cracks" in catalogue.kinds()["plan"].build(plan).html()
    plan_submit(actor=engineer, plan=plan)
    approval_record(actor=manager, plan=plan)

    client, day = signed_in(engineer), today.isoformat()
    assert "grade" in errors_of(submit(client, judged.url("complete"), date=day))
    assert submit(client, judged.url("complete"), date=day, grade="d").status_code == 302
    cracked = {"date": day, "crack_ut_percent": "100", "cracks_found": "on"}
    assert "note" in errors_of(submit(client, earned.url("complete"), **cracked))
    assert submit(client, earned.url("complete"), note="40 mm at the weld", **cracked).status_code == 302
    finding = sour.findings.get()
    assert (finding.is_critical, finding.description) == (True, "Caustic cracking · N1 — 40 mm at the weld")
    judged.refresh_from_db()
    assert shortfalls(judged) == [f"Shell earned grade D, where {judged.grade.upper()} was asked."]
    shell, nozzle = (each["probability"]["damage_factors"] for each in assess(sour, engineer).result["components"])
    assert (shell[SSC]["equivalent_inspection"], nozzle["caustic_cracking"]["equivalent_inspection"]) == ("1d", "1a")


def test_damage_that_no_inspection_helps_gets_its_own_remedy(vessel, engineer, add, signed_in):
    add("htha", on="Shell", steel="carbon", hydrogen_partial_pressure_abs_mpa=1, damage="present", note="Replica R-7")
    found = assess(vessel, engineer, DAY)
    tasks = {each.kind: Wording(each) for each in found.plan.tasks.all() if each.components == ["Shell"]}
    assert tasks["mitigation"].instruction.startswith("Fit a more resistant alloy")
    assert "High-temperature hydrogen attack: no inspection" in tasks["mitigation"].why
    assert tasks["fitness"].instruction.startswith("Map the hydrogen attack")
    verdict = verdict_of(found)
    assert verdict.headline.endswith("hydrogen attack has been found.")
    assert any(each.startswith("Lower the risk of Shell now") for each in verdict.more)
    due = {each.basis: (each.date, each.component) for each in deadlines(found.result, found.thickness)}
    assert (due["mitigation"], due.get("risk", (None, ""))[1] != "Shell") == ((DAY, "Shell"), True)
    assert next_basis(found.result | {"next_inspection_basis": "risk"}) == "mitigation"
    assert not [each for each in assessed_dates(vessel.site) if "Shell" in each.title and "Remedy" in each.title]
    kinds = catalogue.kinds()
    documents = {
        kind: kinds[kind].build(of).html()
        for kind, of in (("plan", found.plan), ("rbi_report", found), ("passport", vessel))
    }
    assert all("High-temperature hydrogen attack" in each for each in documents.values())
    assert ("Replica R-7" in documents["rbi_report"], "3rd edition" in documents["plan"]) == (True, True)
    assert "High-temperature hydrogen attack" in signed_in(engineer).get(found.get_absolute_url()).text
    remedies, ranking = (signed_in(engineer).get(found.url(page)).text for page in ("remedies", "sensitivity"))
    assert ("Remedy beyond inspection" in remedies, "Ruled by: Remedy beyond inspection" in ranking) == (True, True)
    # Cracking that an inspection does help keeps a deadline of its own.
    add(SSC, on="Shell", susceptibility="high")
    both = assess(vessel, engineer, DAY)
    due = [each.basis for each in deadlines(both.result, both.thickness) if each.date == DAY]
    assert (due[:2], both.due_basis == "risk") == (["mitigation", "risk"], False)


def test_a_review_is_not_complete_while_an_active_factor_lacks_its_facts(vessel, engineer, add):
    for mechanism in screened_mechanisms():
        state = "active" if mechanism == "ssc" else "potential"
        decision_make(actor=engineer, equipment=vessel, mechanism=mechanism, state=state)
    add(SSC, on="N1")
    assert Review.of(vessel.pk).status == "facts_missing"
    add(SSC)
    assert Review.of(vessel.pk).status == "complete"


def test_damage_that_was_found_outweighs_an_earlier_dismissal(sour, engineer, add):
    decision_make(actor=engineer, equipment=sour, mechanism="ssc", state="dismissed", reason="Soft welds")
    facts = add(SSC, on="Shell", cracks="present")
    assert "fitness-for-service" in obstacles_of(sour, DAY)[0].text
    change(facts, engineer, cracks="repaired")
    found = assess(sour, engineer, DAY)
    assert found.result["components"][0]["probability"]["damage_factors"][SSC]["susceptibility"] == "high"
    assert "Sulfide stress cracking: dismissed, but kept in the risk, since damage was found." in [
        each.text for each in found.notices("Shell")
    ]


def test_an_equipment_s_form_does_not_hide_what_a_component_states(vessel, engineer, add):
    change(vessel, engineer, material_family="carbon_steel")
    change(vessel.components.get(name="Shell"), engineer, operating_temperature_c=-40)
    change(vessel.components.get(name="N1"), engineer, operating_temperature_c=250)
    add("htha", hydrogen_partial_pressure_abs_mpa=2, temperature_c=150)
    add("brittle_fracture", minimum_temperature_c=-10, reference_temperature_c=-80)
    add("brittle_fracture", on="N1", exemption_curve="a")
    for name in ("htha", "brittle_fracture"):
        decision_make(actor=engineer, equipment=vessel, mechanism=name, state="active")
    assert [each["temperature_c"] for each in inputs(vessel, "htha")] == [150, 250]
    assert inputs(vessel, "brittle_fracture") == [
        {"steel": "carbon", "minimum_temperature_c": -40, "reference_temperature_c": -80},
        {"steel": "carbon", "minimum_temperature_c": -10, "exemption_curve": "a"},
    ]


def test_a_new_wall_keeps_the_failures_of_its_place_and_has_proved_nothing(vessel, engineer, add):
    add("brittle_fracture", minimum_temperature_c=-10, proven_service=True)
    decision_make(actor=engineer, equipment=vessel, mechanism="brittle_fracture", state="active")
    new = component_replace(actor=engineer, old=vessel.components.get(name="N1"), day=DAY, furnished_thickness_mm=20)
    assert [each.get("proven_service") for each in inputs(vessel, "brittle_fracture")] == [True, None]
    change(vessel, engineer, kind="piping", piping_class="class_2")
    vessel.refresh_from_db()
    add("mechanical_fatigue", on="N1", fittings=3, previous_failures=2, shaking_weeks=30)
    new = component_replace(actor=engineer, old=new, day=DAY + timedelta(days=1), furnished_thickness_mm=20)
    assert new.damage_facts.get().stated() == {"fittings": 3, "previous_failures": 2}


def test_facts_that_other_records_contradict_are_warned_of(sour, engineer, add, signed_in):
    facts = add(SSC, weld_hardness_hb=220, h2s_in_water_ppm=40, ph=5)
    add("hic_sohic_h2s", on="Shell", h2s_in_water_ppm=5000, susceptibility="none")
    change(sour.components.get(name="N1"), engineer, material_family="c_half_mo")
    told = {each.code: each for each in assess(sour, engineer, DAY).notices() if each.code in DOUBTS}
    assert {code: each.components for code, each in told.items()} == {
        "fact_contradicted": ["Shell", "N1"],
        "susceptibility_given": ["Shell"],
        "fact_borrowed": ["N1"],
    }
    contradiction = "is taken as 40\xa0ppm, where the other records give 2000\xa0ppm"
    assert contradiction in told["fact_contradicted"].text
    assert contradiction in signed_in(engineer).get(facts.get_absolute_url()).text


def test_vibration_on_record_must_show_in_the_fatigue_facts(vessel, engineer, add, signed_in):
    change(vessel, engineer, kind="piping", piping_class="class_2")
    vessel.refresh_from_db()
    record_save(actor=engineer, record=Exposure(equipment=vessel, vibration=True))
    facts, client = add("mechanical_fatigue", fittings=3), signed_in(engineer)
    assert "vibration is on record" in client.get(facts.get_absolute_url()).text
    change(facts, engineer, shaking="moderate")
    assert "vibration is on record" not in client.get(facts.get_absolute_url()).text


def test_a_site_lists_its_facts_and_the_active_mechanisms_without_any(sour, engineer, add, signed_in):
    for name in ("ssc", "hic_sohic_h2s"):
        decision_make(actor=engineer, equipment=sour, mechanism=name, state="active")
    add(SSC, note="Report 12")
    add(SSC, on="N1", weld_hardness_hb=250.5)
    client = signed_in(engineer)

    def rows(page, **query):
        text = client.get(sour.site.url(page), query | {"export": "csv"}).content.decode("utf-8-sig")
        return list(csv.DictReader(text.splitlines()))

    shared, own = rows("damage-facts")
    assert (shared["State"], shared["Source of these facts"]) == ("Stops the assessment, In the risk", "Report 12")
    assert (own["State"], own["Component"], own["Weld hardness (HB)"]) == ("In the risk", "N1", "250.5")
    assert rows("damage-facts", mechanism="htha") == []
    assert "Weld hardness = 250.5" in client.get(sour.site.url("damage-facts")).text
    assert [len(rows("reviews", lacking=name)) for name in ("any", "hic_sohic_h2s", SSC)] == [1, 1, 0]
    assert rows("reviews")[0]["Active, without facts"] == mechanism_name("hic_sohic_h2s")
