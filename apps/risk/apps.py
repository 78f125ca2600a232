from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "apps.risk"

    def ready(self) -> None:
        from apps.rbi.services import assessments_became_current
        from apps.risk.models import on_assessments

        assessments_became_current.connect(on_assessments)
