from django.apps import AppConfig


class RbiConfig(AppConfig):
    name = "apps.rbi"

    def ready(self) -> None:
        from apps.core.services import record_changed
        from apps.jobs.kinds import KINDS
        from apps.jobs.periodic import PERIODIC
        from apps.rbi import finding_watch, job, nightly, screening_watch, staleness
        from apps.rbi.services import assessments_became_current

        KINDS[job.KIND] = job.DEFINITION
        PERIODIC["assessments"] = nightly.NIGHTLY
        record_changed.connect(staleness.on_change)
        record_changed.connect(finding_watch.on_change)
        record_changed.connect(screening_watch.on_change)
        assessments_became_current.connect(screening_watch.on_assessments)
