from django.apps import AppConfig
from django.db.models.signals import post_delete
from django.utils.translation import gettext_lazy as _


class PlansConfig(AppConfig):
    name = "apps.plans"

    def ready(self) -> None:
        from apps.compliance.article_46 import on_plan_approved
        from apps.core.dues import SOURCES, DueSource
        from apps.core.services import record_changed
        from apps.equipment.models import Equipment
        from apps.jobs.periodic import PERIODIC, Periodic
        from apps.plans import following
        from apps.plans.queries import task_dues
        from apps.plans.services import plans_draft
        from apps.plans.workflow import plan_approved
        from apps.rbi.services import assessments_became_current

        assessments_became_current.connect(plans_draft)
        plan_approved.connect(on_plan_approved)
        # After those two, whose results they read.
        assessments_became_current.connect(following.on_assessments)
        plan_approved.connect(following.on_plan_approved)
        record_changed.connect(following.on_change)
        for model in following.LEGAL_RECORDS:
            post_delete.connect(following.on_delete, model)
        # Nothing is written on the day that an authorization or a plan runs out.
        PERIODIC["tasks"] = Periodic(lambda _day: following.tasks_settle(Equipment.objects.all()), hour=0)
        SOURCES["task"] = DueSource(_("Task of an approved plan"), task_dues, takes_equipment=True)
