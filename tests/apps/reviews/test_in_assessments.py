from datetime import date

import pytest

from apps.demo import invented, loading
from apps.demo.reviews import reviews_load
from apps.equipment.services import component_replace, equipment_copy
from apps.rbi.inputs.study import gather
from apps.rbi.models import Assessment
from apps.reports.documents.plan import plan_document
from apps.reviews.review import Review
from apps.reviews.services import decision_make
from tests.plant import assess, change

DAY = date(2025, 6, 1)


@pytest.fixture
def decide(vessel, engineer):
    change(vessel, engineer, material_family="carbon_steel")

    def rule(mechanism, state, reason=""):
        decision_make(actor=engineer, equipment=vessel, mechanism=mechanism, state=state, reason=reason)

    return rule


def study(vessel):
    return gather(type(vessel).objects.get(pk=vessel.pk), DAY)


def factors(vessel):
    return [set(each["mechanisms"]) for each in study(vessel).input["components"]]


def treatments(vessel):
    return {
        (each["mechanism"], name): each["treatment"] for each in study(vessel).coverage for name in each["components"]
    }


def test_no_review_warns_and_does_not_block(decide, assessment):
    texts = {each.code: each.text for each in assessment.notices()}
    assert "no_damage_review" in texts
    assert texts["mechanisms_undecided"].endswith(
        "Corrosion under insulation, Brittle fracture, Atmospheric corrosion."
    )


def test_an_active_mechanism_without_its_facts_is_named_on_every_result(decide, vessel, engineer, signed_in, api):
    decide("ssc", "active")
    assessment, client = assess(vessel, engineer, DAY), signed_in(engineer)
    pages = [client.get(each.get_absolute_url()).text for each in (vessel, assessment, assessment.plan)]
    for text in [*pages, plan_document(assessment.plan).html()]:
        assert "Sulfide stress cracking: active, but not included in the risk" in text
    assert "Fissuration sous contrainte par H2S" in signed_in(engineer, "fr").get(vessel.get_absolute_url()).text
    assert "not_included_facts_missing" in [each.code for each in assessment.notices("N1")]
    [line] = api(engineer).get(f"/api/v1/plans/{assessment.plan.pk}/").json()["not_included"]
    assert (line["mechanism"], line["components"]) == ("ssc", ["Shell", "N1"])
    cautions = api(engineer).get(f"/api/v1/assessments/{assessment.pk}/").json()["cautions"]
    assert [each["damages"] for each in cautions if each["code"] == "not_included_facts_missing"] == [[["ssc", ""]]]


def test_a_dismissed_outside_mechanism_leaves_and_is_named(decide, vessel, engineer):
    decide("cui", "dismissed", "Indoors {and} dry")
    assessment = assess(vessel, engineer, DAY)
    assert "cui" not in assessment.result["components"][0]["probability"]["damage_factors"]
    [notice] = [each for each in assessment.notices() if each.code == "dismissed_from_risk"]
    assert (notice.components, notice.text.endswith("Reason: Indoors {and} dry")) == (["Shell"], True)


def test_a_dismissal_lapses_when_the_screening_changes(decide, vessel, engineer):
    decide("cui", "dismissed", "Indoors")
    change(vessel.components.get(name="N1"), engineer, outside="insulated")
    assert factors(vessel) == [{"thinning"}, {"thinning", "cui"}]
    assert "decisions_outdated" in [each["code"] for each in study(vessel).cautions()]


def test_thinning_stays_and_covers_what_thins_from_inside(decide, vessel):
    before = study(vessel).input
    decide("co2_corrosion", "dismissed", "Dry")
    for mechanism in ("mic", "soil_corrosion", "lining_damage"):
        decide(mechanism, "active")
    assert study(vessel).input == before
    found = treatments(vessel)
    assert [found[each, "Shell"] for each in ("mic", "soil_corrosion", "lining_damage")] == [
        "thinning_rate",
        "not_modelled",
        "not_modelled",
    ]
    assert "local_as_general" in [each["code"] for each in study(vessel).cautions()]


def test_active_outside_damage_that_the_data_rule_out_is_not_included(decide, vessel, engineer):
    decide("cui", "active")
    assert treatments(vessel) == {("cui", "Shell"): "own_factor", ("cui", "N1"): "not_in_data"}
    change(vessel, engineer, operating_temperature_c=250)
    assert treatments(vessel)["cui", "Shell"] == "not_in_data"


def test_a_decision_makes_it_stale_and_leaves_its_record_alone(decide, vessel, engineer):
    decide("creep", "potential", "Ran hot")
    first = assess(vessel, engineer, DAY)
    decide("creep", "active")
    stored = Assessment.objects.get(pk=first.pk)
    assert (stored.is_stale, [each.record_name for each in stored.changed_facts()]) == (True, ["Creep"])
    [kept] = stored.records["review"]["decisions"]
    assert (kept["state"], kept["reason"], kept["created_by_name"]) == ("potential", "Ran hot", str(engineer))


def test_altered_screening_names_only_what_changed(decide, assessment, engineer):
    loop = assessment.equipment.loop
    change(loop, engineer, velocity_m_per_s=3, ph=6)
    assert [each.mechanism for each in assessment.altered_screening()] == ["carbonate_scc"]
    change(loop, engineer, ph=None)
    assert assessment.altered_screening() == []
    change(loop, engineer, caustic=True)
    assert assessment.altered_screening() == [("caustic_scc", "unknown", "applies", ["Shell", "N1"])]


def test_the_demo_reviews_leave_el_merk_s_input_as_it_was(el_merk, engineer, organisation):
    description = invented.plant(DAY)
    description["equipment"] = list({each["loop"]: each for each in reversed(description["equipment"])}.values())
    plant = loading.site_load(actor=engineer, organisation=organisation, description=description)
    before = study(el_merk).input
    reviews_load(actor=engineer, el_merk=el_merk.site, plant=plant)
    assert study(el_merk).input == before
    assert {Review.of(each.pk).status for each in plant.equipment.all()} == {"complete"}


def test_a_new_wall_and_a_twin_keep_what_is_active_or_potential(vessel, engineer, decide):
    decide("creep", "active", "Hot spot")
    decide("co2_corrosion", "potential")
    decide("cui", "dismissed", "Dry")
    new = component_replace(actor=engineer, old=vessel.components.get(name="Shell"), day=DAY, furnished_thickness_mm=20)
    twin = equipment_copy(actor=engineer, original=vessel, tag="D-102", unit=vessel.unit, in_service_date=DAY)
    for wall in (new, *twin.components.all()):
        entries = Review.of(wall.equipment_id, only=[wall.pk]).entries
        assert {each.damage.mechanism: (each.state, each.decision.reason) for each in entries if each.decision} == {
            "creep": ("active", "Hot spot"),
            "co2_corrosion": ("potential", ""),
        }
    [creep] = assess(vessel, engineer, DAY).not_included()
    assert (creep["mechanism"], creep["is_everywhere"]) == ("creep", True)
