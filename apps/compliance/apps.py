from django.apps import AppConfig


class ComplianceConfig(AppConfig):
    name = "apps.compliance"

    def ready(self) -> None:
        from apps.compliance import dues, listing, register
        from apps.core.dues import SOURCES
        from apps.core.services import record_changed
        from apps.jobs.periodic import UPKEEP

        SOURCES.update(dues.SOURCES)
        UPKEEP.append(listing.listings_prepare)
        record_changed.connect(register.on_change)
