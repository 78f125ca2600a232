"""Variations of the small vessel, and their plans."""

from datetime import date

from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.inspections.models import Reading
from tests.plant import assess, change

DAY = date(2025, 6, 1)


def plan_of(vessel, engineer, day=DAY, **options):
    return assess(Equipment.objects.get(pk=vessel.pk), engineer, day, **options).plan


def thin_shell(vessel, engineer, thickness_mm):
    """Replace the 2024 reading at S-1, which read 19.2 mm in 2020. The shell's minimum is 11.095 mm."""
    change(Reading.objects.within(vessel).get(thickness_mm=18.4), engineer, thickness_mm=thickness_mm)


def add_reading(vessel, engineer, location, day, thickness_mm):
    place = vessel.components.get(locations__name=location).locations.get(name=location)
    record_save(actor=engineer, record=Reading(location=place, date=day, thickness_mm=thickness_mm))
