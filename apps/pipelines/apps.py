from django.apps import AppConfig


class PipelinesConfig(AppConfig):
    name = "apps.pipelines"

    def ready(self) -> None:
        from django.db.models.signals import post_delete

        from apps.imports.kinds import KINDS
        from apps.jobs.kinds import KINDS as JOBS
        from apps.pipelines import segment_import
        from apps.pipelines.comparisons import services as comparisons
        from apps.pipelines.models import InspectionRun, RunComparison
        from apps.pipelines.runs import importing
        from apps.pipelines.runs.services import discard_columns

        KINDS[importing.KIND] = importing.DEFINITION
        KINDS[segment_import.KIND] = segment_import.DEFINITION
        JOBS[comparisons.KIND] = comparisons.DEFINITION
        post_delete.connect(discard_columns, InspectionRun)
        post_delete.connect(discard_columns, RunComparison)
