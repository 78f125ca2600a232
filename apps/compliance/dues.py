"""What this app puts on a site's calendar."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import Site
from apps.compliance.dossier import Dossier, dossier_of, dossiers
from apps.compliance.models import SafetyDevice
from apps.compliance.prompts import prompts_of
from apps.compliance.rules import rules_of
from apps.core.dues import Due, DueSource
from apps.core.records import Scope
from apps.equipment.models import Equipment


def _in_use(scope: Scope) -> QuerySet[Equipment]:
    return Equipment.objects.within(scope).filter(retired_date=None)


def _due(equipment: Equipment, key: str, day: date, title: str, *, is_legal: bool) -> Due:
    return Due(key, day, title, equipment.url("compliance"), equipment.pk, equipment.tag, is_legal)


def _of_rules(dossier: Dossier, site: Site) -> Iterator[Due]:
    for each in rules_of(site).dates(dossier):
        key = f"{each.kind}-{dossier.equipment.pk}"
        yield _due(dossier.equipment, key, each.date, each.label, is_legal=each.is_legal)


def _of_devices(dossier: Dossier, site: Site) -> Iterator[Due]:
    for device in dossier.devices:
        if due := rules_of(site).device_date(dossier, device):
            title = _("Check of safety device {tag}").format(tag=device.tag)
            yield _due(dossier.equipment, f"device-{device.pk}", due.date, title, is_legal=due.is_legal)


def rule_dates(scope: Scope) -> Iterator[Due]:
    for dossier in dossiers(_in_use(scope)):
        yield from _of_rules(dossier, dossier.equipment.site)


def device_dates(scope: Scope) -> Iterator[Due]:
    for dossier in dossiers(_in_use(scope).filter(pk__in=SafetyDevice.objects.values("equipment"))):
        yield from _of_devices(dossier, dossier.equipment.site)


def missed_legal_dates(equipment: Equipment) -> list[Due]:
    """Earliest first."""
    dossier = dossier_of(equipment)
    dues = [*_of_rules(dossier, equipment.site), *_of_devices(dossier, equipment.site)]
    return sorted((each for each in dues if each.is_legal and each.date < dossier.day), key=lambda each: each.date)


def regulator_dates(scope: Scope) -> Iterator[Due]:
    if isinstance(scope, Site) and rules_of(scope).has_regulator:
        yield from _lists_and_expiries(scope)
    yield from _notices(scope)


def _lists_and_expiries(site: Site) -> Iterator[Due]:
    address = site.url("compliance")
    if site.equipment.exists():
        day = list_due_date(site)
        yield Due(
            f"equipment-list-{site.pk}-{day.year}", day, _("Send the equipment list to ARH"), address, is_legal=True
        )
    held = [each for each in site.authorizations.all() if each.kind != "integrity_system" or each.covers_safety_devices]
    for each in (each for each in held if each.expiry_date):
        rivals = [other for other in held if (other.kind == "integrity_system") == (each.kind == "integrity_system")]
        if each.expiry_date and all((other.expiry_date or date.max) <= each.expiry_date for other in rivals):
            yield Due(f"authorization-{each.pk}", each.expiry_date, _("Expiry: {name}").format(name=each), address)


def _notices(scope: Scope) -> Iterator[Due]:
    prompts = prompts_of(_in_use(scope))
    for equipment in _in_use(scope).filter(pk__in=list(prompts)):
        for prompt in prompts[equipment.pk]:
            key = f"notice-{equipment.pk}-{prompt.anomaly.pk if prompt.anomaly else f'{prompt.kind}-{prompt.date}'}"
            yield _due(equipment, key, prompt.date, _("Notify ARH: {what}").format(what=prompt.label), is_legal=True)


def list_due_date(site: Site) -> date:
    """The 31 January after the last list sent. With none, the first since the site was entered."""
    if last := site.list_submissions.aggregate(year=Max("year"))["year"]:
        return date(last + 1, 1, 31)
    entered = timezone.localdate(site.created_at)
    return date(entered.year + (entered.month > 1), 1, 31)


SOURCES = {
    "rules": DueSource(gettext_lazy("Legal and code dates"), rule_dates, takes_equipment=True),
    "safety_devices": DueSource(gettext_lazy("Safety devices"), device_dates, takes_equipment=True),
    "regulator": DueSource(gettext_lazy("Notices, lists and expiries"), regulator_dates, takes_equipment=True),
}
