from django.apps import AppConfig


class PipelinesConfig(AppConfig):
    name = "apps.pipelines"

    def ready(self) -> None:
        from django.db.models.signals import post_delete

        from apps.pipelines.models import InspectionRun, RunComparison
        from apps.pipelines.runs.services import discard_columns

        post_delete.connect(discard_columns, InspectionRun)
        post_delete.connect(discard_columns, RunComparison)
