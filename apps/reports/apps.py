from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "apps.reports"

    def ready(self) -> None:
        from apps.jobs.kinds import KINDS
        from apps.plans.workflow import plan_approved
        from apps.reports import issuing, workbooks
        from apps.reports.audit_file import job
        from apps.studies.approval import study_approved

        KINDS[issuing.KIND], KINDS[job.KIND] = issuing.DEFINITION, job.DEFINITION
        KINDS[workbooks.KIND] = workbooks.DEFINITION
        plan_approved.connect(issuing.plan_issue)
        study_approved.connect(issuing.study_issue)
