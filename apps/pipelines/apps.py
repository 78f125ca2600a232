from django.apps import AppConfig


class PipelinesConfig(AppConfig):
    name = "apps.pipelines"

    def ready(self) -> None:
        from django.db.models.signals import post_delete, post_save
        from django.utils.translation import gettext_lazy as _

        from apps.core.dues import SOURCES, DueSource
        from apps.imports.kinds import KINDS
        from apps.jobs.kinds import KINDS as JOBS
        from apps.pipelines import segment_import
        from apps.pipelines.comparisons import services as comparisons
        from apps.pipelines.digs.dues import unfinished_digs
        from apps.pipelines.digs.opening import refresh_state
        from apps.pipelines.models import DigMeasurement, DigRepair, InspectionRun, RunComparison
        from apps.pipelines.runs import importing
        from apps.pipelines.runs.services import discard_columns

        KINDS[importing.KIND] = importing.DEFINITION
        KINDS[segment_import.KIND] = segment_import.DEFINITION
        JOBS[comparisons.KIND] = comparisons.DEFINITION
        post_delete.connect(discard_columns, InspectionRun)
        post_delete.connect(discard_columns, RunComparison)
        SOURCES["digs"] = DueSource(_("Pipeline dig"), unfinished_digs)
        for signal in (post_save, post_delete):
            signal.connect(refresh_state, DigMeasurement)
            signal.connect(refresh_state, DigRepair)
