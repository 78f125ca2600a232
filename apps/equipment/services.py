"""Writes that make several records at once."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from apps.core.rights import Actor
from apps.core.services import AnyRecord, record_save
from apps.equipment.models import Component, DamageFacts, Equipment, Location, Unit

# What happened to one item, and so says nothing of its twin. Each falls back on its most cautious value.
_OWN_PAST = {
    *("serial_number", "retired_date", "works_test_date", "works_test_pressure_mpa"),
    *("article_46", "in_service_date"),
    *("coating_installed_date", "coating_found_failed_date", "liner_installed_date"),
    *("chosen_rate_mm_per_year", "chosen_rate_reason", "chosen_rate_confidence"),
    *("weld_hardness_hb", "proven_service", "shaking_weeks", "corrective_action"),
    # A new wall starts without the damage that was found in another.
    *("cracks", "damage", "previous_failures"),
}

# Sent inside the writing transaction with `actor`, `reason` and `copies`, which maps each component to its copy.
components_copied = Signal()


@transaction.atomic
def component_add(*, actor: Actor, component: Component, location_count: int) -> Component:
    """Save a component with numbered monitoring locations."""
    record_save(actor=actor, record=component)
    for number in range(1, location_count + 1):
        name = component.name if location_count == 1 else f"{component.name[:55]}-{number}"
        record_save(actor=actor, record=Location(component=component, name=name))
    return component


@transaction.atomic
def equipment_copy(
    *, actor: Actor, original: Equipment, tag: str, unit: Unit, in_service_date: date | None
) -> Equipment:
    """A twin with the same design, components and locations, and none of the inspections or readings."""
    reason = _("Copied from {tag}").format(tag=original.tag)

    twin = _copy(actor, original, reason, tag=tag, unit=unit, in_service_date=in_service_date)
    for facts in original.damage_facts.filter(component=None):
        _copy(actor, facts, reason, equipment=twin)
    components = original.components.filter(retired_date=None).prefetch_related("locations")
    if copies := {each: _component_copy(actor, each, reason, equipment=twin) for each in components}:
        components_copied.send(Component, actor=actor, reason=reason, copies=copies)
    return twin


@transaction.atomic
def component_replace(*, actor: Actor, old: Component, day: date, furnished_thickness_mm: float) -> Component:
    """Remove `old` on that day, and put a new wall of the same name and design in its place."""
    start, name, reason = old.fact("in_service_date"), old.name, _("Replaced")
    if old.retired_date:
        raise ValidationError(_("This component was already removed."))
    if start and day <= start:
        raise ValidationError({"date": _("This must be after the date of first service.")})
    old.name, old.retired_date = f"{name[:45]} (→ {day})", day
    record_save(actor=actor, record=old, reason=reason)
    new = _component_copy(
        actor, old, reason, name=name, in_service_date=day, furnished_thickness_mm=furnished_thickness_mm
    )
    components_copied.send(Component, actor=actor, reason=reason, copies={old: new})
    return new


def _copy(actor: Actor, record: AnyRecord, reason: str, **changes: Any) -> AnyRecord:
    kept = {field.name: getattr(record, field.name) for field in record.stated_fields() if field.name not in _OWN_PAST}
    return record_save(actor=actor, record=type(record)(**kept | changes), reason=reason)


def _component_copy(actor: Actor, component: Component, reason: str, **changes: Any) -> Component:
    spots = (spot for spot in ("injection_point", "dead_leg") if getattr(component, spot) != "none")
    new = _copy(actor, component, reason, **dict.fromkeys(spots, "not_inspected"), **changes)
    for location in component.locations.all():
        _copy(actor, location, reason, component=new)
    for facts in component.damage_facts.all():
        past = _recurring(facts) if new.equipment_id == component.equipment_id else {}
        _copy(actor, facts, reason, equipment=new.equipment, component=new, **past)
    return new


def _recurring(facts: DamageFacts) -> dict[str, Any]:
    """The same steel in the same place will be attacked again, and the same pipe shaken apart again."""
    damage = "" if facts.damage in ("", "none") else "replaced_in_kind"
    return {"damage": damage, "previous_failures": facts.previous_failures}
