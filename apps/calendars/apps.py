from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CalendarsConfig(AppConfig):
    name = "apps.calendars"

    def ready(self) -> None:
        from apps.calendars import digest, sources, storing
        from apps.core.dues import SOURCES, DueSource
        from apps.jobs.periodic import PERIODIC, UPKEEP
        from apps.rbi.services import assessments_became_current

        SOURCES["assessments"] = DueSource(_("Assessment, no open task"), sources.assessed_dates, takes_equipment=True)
        SOURCES["remedies"] = DueSource(
            _("Remedy, plan not yet approved"), sources.unapproved_remedies, takes_equipment=True
        )
        SOURCES["findings"] = DueSource(_("Open finding"), sources.open_findings, takes_equipment=True)
        PERIODIC["digest"] = digest.WEEKLY
        UPKEEP.append(storing.calendars_prepare)
        assessments_became_current.connect(sources.on_assessments)
