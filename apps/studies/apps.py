from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "apps.studies"

    def ready(self) -> None:
        from django.utils.module_loading import autodiscover_modules

        from apps.core.services import record_changed
        from apps.jobs.kinds import KINDS
        from apps.studies import running, staleness

        KINDS[running.KIND] = running.DEFINITION
        record_changed.connect(staleness.on_change)
        record_changed.connect(staleness.keep_subjects)
        autodiscover_modules("study_kinds")
