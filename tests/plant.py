"""People and a small plant for the tests."""

from apps.accounts.models import Membership, User
from apps.core.services import record_save
from apps.inspections.models import Inspection
from apps.jobs.runner import job_run
from apps.rbi.job import assessment_request
from apps.rbi.models import Assessment

PASSWORD = "a long test password"


def make_user(role):
    return User.objects.create_user(f"{role}@example.com", PASSWORD, name=role.capitalize())


def make_member(organisation, role):
    user = make_user(role)
    Membership.objects.create(organisation=organisation, user=user, role=role)
    return user


def change(record, actor, change_reason="", **values):
    """Edit a record as the pages and the API do."""
    record = type(record).objects.get(pk=record.pk)
    for name, value in values.items():
        setattr(record, name, value)
    return record_save(actor=actor, record=record, reason=change_reason)


def signed_inspection(vessel, actor, day, kind="regulatory", **values):
    signed = {"inspector": "Inspection service", "signed_date": day}
    return record_save(actor=actor, record=Inspection(equipment=vessel, date=day, kind=kind, **signed | values))


def old_requalification(vessel, engineer, day):
    """One that counts without its pressure test."""
    return signed_inspection(vessel, engineer, day, "requalification", test_record_lost=True)


def run_assessment(subject, actor, day=None, **options):
    """The finished job."""
    job = assessment_request(actor=actor, subject=subject, rbi_date=day, **options)
    job_run(job.pk)
    job.refresh_from_db()
    return job


def assess(equipment, actor, day=None, **options):
    job = run_assessment(equipment, actor, day, **options)
    assert job.state == "succeeded", job.presented_result
    [pk] = job.result["assessments"] + job.result["unchanged"]
    return Assessment.objects.get(pk=pk)


def small_site():
    """The shell loses 0.2 mm a year at S-1 and 0.1 at S-2, over spans of exactly four years (1461 days)."""
    shell = {
        "name": "Shell",
        "kind": "shell",
        "geometry": "cylinder",
        "inside_diameter_mm": 1500,
        "furnished_thickness_mm": 20,
        "outside": "insulated",
        "locations": [
            {"name": "S-1", "readings": {"2020-01-01": 19.2, "2024-01-01": 18.4}},
            {"name": "S-2", "readings": {"2020-01-01": 19.6, "2024-01-01": 19.2}},
        ],
    }
    nozzle = {
        "name": "N1",
        "kind": "nozzle",
        "geometry": "nozzle",
        "inside_diameter_mm": 100,
        "furnished_thickness_mm": 11,
        "outside": "bare",
        "locations": [{"name": "N1"}],
    }
    signed = {"inspector": "Inspection service", "signed_date": "2024-01-01"}
    vessel = {
        "tag": "D-101",
        "name": "Flash drum",
        "kind": "drum",
        "unit": "Stabiliser",
        "loop": "Condensate",
        "in_service_date": "2016-01-01",
        "design_pressure_mpa": 2,
        "operating_pressure_mpa": 1.5,
        "operating_temperature_c": 70,
        "material": "SA-516 70",
        "allowable_stress_mpa": 138,
        "yield_strength_mpa": 240,
        "tensile_strength_mpa": 485,
        "joint_efficiency": 1,
        "component_mass_kg": 3000,
        "external_driver": "dry",
        "components": [shell, nozzle],
        "inspections": [{"date": "2024-01-01", "kind": "regulatory", "grades": {"thinning": "b", "cui": "c"}} | signed],
    }
    return {
        "site": {
            "name": "North plant",
            "reassess_after_days": None,
            "management_score_percent": 80,
            "target_damage_factor": 100,
            "target_financial_risk_usd_per_year": 50_000,
            "equipment_usd_per_m2": 2000,
            "production_usd_per_day": 100_000,
            "injury_usd": 2_000_000,
            "cleanup_usd_per_m3": 200,
        },
        "units": [{"name": "Stabiliser", "people": 2, "area_m2": 10_000}],
        "loops": [
            {"name": "Condensate", "fluid": "c6-c8", "stored_phase": "liquid", "estimated_rate_mm_per_year": 0.1}
        ],
        "equipment": [vessel],
    }
