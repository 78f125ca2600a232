"""Variations of the small vessel, and their plans."""

from datetime import date

from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.inspections.models import Reading
from apps.plans.models import Task
from apps.plans.workflow import plan_approve, plan_submit
from tests.plant import PASSWORD, assess, change, old_requalification

DAY = date(2025, 6, 1)


def plan_of(vessel, engineer, day=DAY, **options):
    return assess(Equipment.objects.get(pk=vessel.pk), engineer, day, **options).plan


def redrafted(vessel, engineer):
    """With nothing changed, no assessment would be stored."""
    return plan_of(change(vessel, engineer, manufacturer="Another maker"), engineer)


def thin_shell(vessel, engineer, thickness_mm):
    """Replace the 2024 reading at S-1, which read 19.2 mm in 2020. The shell's minimum is 11.095 mm."""
    change(Reading.objects.within(vessel).get(thickness_mm=18.4), engineer, thickness_mm=thickness_mm)


def add_reading(vessel, engineer, location, day, thickness_mm):
    place = vessel.components.get(locations__name=location).locations.get(name=location)
    record_save(actor=engineer, record=Reading(location=place, date=day, thickness_mm=thickness_mm))


def approved(plan, engineer, manager):
    plan_submit(actor=engineer, plan=plan)
    return plan_approve(actor=manager, plan=plan, password=PASSWORD)


def risky_plan(vessel, engineer, thickness_mm=16):
    """Requalified on 2025-05-01, so legally due on 2028-05-01. The thin shell calls for an inspection before then."""
    old_requalification(vessel, engineer, date(2025, 5, 1))
    thin_shell(vessel, engineer, thickness_mm)
    # Its wall then loses only what the readings show.
    change(vessel.components.get(name="Shell"), engineer, outside="immune")
    return plan_of(vessel, engineer)


def task_of(plan, kind="risk"):
    return Task.objects.filter(plan=plan, kind=kind).first()
