from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.compliance import article_46, forms, labels, tables
from apps.compliance.dossier import Dossier, dossier_of, dossiers
from apps.compliance.dues import list_due_date
from apps.compliance.listing import listing_refresh
from apps.compliance.models import PressureTest, RegisterEntry, SafetyDevice
from apps.compliance.models.pressure_tests import range_text, works_test_pressure_mpa
from apps.compliance.operating_file import items_of
from apps.compliance.rules import rules_of
from apps.compliance.scope import scoping_of
from apps.compliance.stresses import wall_stresses
from apps.compliance.warnings import notices_of
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import AddPage, DetailPage
from apps.equipment.labels.construction import REGULATORY_SERVICES
from apps.equipment.models import Equipment
from pressureguard.engine.regulations.decree_pressure_tests import pressure_range


class CompliancePage(RecordPage[Equipment]):
    template_name = "compliance/equipment.html"
    title = _("Compliance")
    is_tab = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        dossier, rules = dossier_of(self.record), rules_of(self.record.site)
        return super().get_context_data(
            rules=rules,
            dates=[] if self.record.retired_date else rules.dates(dossier),
            notices=[] if self.record.retired_date else notices_of(dossier),
            idle=dossier.idle,
            devices=[
                (each, None if each.retired_date else rules.device_date(dossier, each))
                for each in self.record.safety_devices.select_related("certificate")
            ],
            **(_under_decree(dossier) if rules.has_regulator else {}),
            **kwargs,
        )


def _under_decree(dossier: Dossier) -> dict[str, Any]:
    equipment, scoping = dossier.equipment, scoping_of(dossier)
    filed = list(equipment.filed_documents.select_related("attachment"))
    context = {
        "scoping": scoping,
        "scope_label": labels.SCOPES[scoping.scope.verdict],
        "service": REGULATORY_SERVICES.get(scoping.service or ""),
        "thresholds": [(labels.THRESHOLDS[each.quantity], each) for each in scoping.scope.thresholds],
        "conditions": article_46.conditions_of(dossier),
        "is_extended": article_46.is_in_force(dossier),
        "tests": equipment.pressure_tests.select_related("correction"),
        "major_repairs": [each for each in dossier.repairs if each.is_major],
        "unsigned": dossier.unsigned,
        "new_walls": dossier.new_walls,
        "items": [(item, [each for each in filed if each.item == item.code]) for item in items_of(equipment)],
    }
    if allowable := equipment.design_pressure_mpa:
        works = works_test_pressure_mpa(equipment)
        water, gas = (
            pressure_range("requalification", each, allowable, works) for each in ("hydrostatic", "pneumatic")
        )
        stresses = wall_stresses(equipment, water.low_mpa, dossier.day)
        context |= {
            "hydrostatic": range_text(water),
            "pneumatic": range_text(gas),
            "works_pressure": works,
            "stress_pressure": water.low_mpa,
            "stresses": stresses,
            "is_overstressed": any(each.is_over for each in stresses),
        }
    return context


class SiteCompliance(ListPage):
    template_name = "compliance/site.html"
    title = _("Compliance")
    listed = Equipment
    filter_class = tables.StandingFilter
    empty_text = _("Add equipment to see its dates here.")

    def table_class(self, rows: Any, exclude: Any) -> tables.StandingTable:  # type: ignore[override]
        """The other rule set's columns stay out of the export too."""
        is_legal = rules_of(self.record).has_regulator
        return tables.StandingTable(rows, exclude=tables.CODE_COLUMNS if is_legal else tables.DECREE_COLUMNS)

    def get_queryset(self) -> Any:
        listing_refresh(self.record)
        return super().get_queryset().filter(retired_date=None).select_related("listed_standing")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(rules=rules_of(self.record), list_due=list_due_date(self.record), **kwargs)


class SiteDevices(ListPage):
    listed = SafetyDevice
    table_class = tables.DeviceTable
    filter_class = tables.DeviceFilter
    related = ("equipment", "certificate")
    empty_text = _("Add relief valves and bursting discs on the Compliance tab of the equipment that they protect.")

    def get_queryset(self) -> Any:
        return super().get_queryset().filter(retired_date=None, equipment__retired_date=None)

    def get_rows(self, filtered: Any) -> Iterable[Any]:
        protected = Equipment.objects.filter(pk__in=filtered.values("equipment"))
        by_id, devices = {each.equipment.pk: each for each in dossiers(protected)}, list(filtered)
        for device in devices:
            due = rules_of(self.record).device_date(by_id[device.equipment_id], device)
            device.due_date = due.date if due else None
        return devices


class RegisterPage(ListPage):
    template_name = "compliance/register.html"
    title = _("Inspection register")
    listed = RegisterEntry
    table_class = tables.EntryTable
    filter_class = tables.EntryFilter
    empty_text = _("Each regulatory inspection, requalification and pressure test is entered here as it is recorded.")


class PressureTestPage(DetailPage[PressureTest]):
    template_name = "compliance/pressure_test.html"
    sections = forms.TEST_SECTIONS

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        test = self.record
        stresses = wall_stresses(test.equipment, test.test_pressure_mpa, test.date) if test.test_pressure_mpa else []
        return super().get_context_data(
            stresses=stresses,
            stress_pressure=test.test_pressure_mpa,
            is_overstressed=any(each.is_over for each in stresses),
            **kwargs,
        )


class PrefilledAddPage(AddPage):
    """A link may fill in fields. One that names a test to correct fills in all of that test's."""

    def form_options(self) -> dict[str, Any]:
        initial: dict[str, Any] = self.request.GET.dict()
        tests = self.record.pressure_tests.all() if "corrects" in initial else []
        for test in (each for each in tests if str(each.pk) == initial["corrects"]):
            initial = {each.name: each.value_from_object(test) for each in test.stated_fields()}
            initial |= {"corrects": str(test.pk), "remarks": ""}
        return super().form_options() | {"initial": {name: initial[name] for name in self._offered(initial)}}

    def _offered(self, initial: dict[str, Any]) -> list[str]:
        """Only a stored test gives numbers: an address gives text, which a number's box cannot show."""
        return [name for name, value in initial.items() if not (name.endswith("_mpa") and isinstance(value, str))]
