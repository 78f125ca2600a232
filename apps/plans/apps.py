from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "apps.plans"

    def ready(self) -> None:
        from apps.plans.services import plan_draft
        from apps.rbi.services import assessment_became_current

        assessment_became_current.connect(plan_draft)
