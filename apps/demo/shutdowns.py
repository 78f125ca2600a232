"""The invented plant's coming shutdowns, and a schedule for them that is left to accept."""

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Site
from apps.accounts.roles import Role
from apps.core.services import record_save
from apps.demo.models import DemoAccount
from apps.jobs.runner import job_run
from apps.shutdowns.gathering import fresh_assessments
from apps.shutdowns.models import Shutdown
from apps.shutdowns.planning import planning_request
from pressureguard.engine.dates import add_months

# Months from today, inspection hours and budget in USD.
_WINDOWS = ((3, 900, 220_000), (33, 900, 220_000), (63, 1000, 260_000), (93, 900, 220_000))


def shutdowns_load() -> None:
    """Call it once the assessments are made. It does nothing if the site was ever planned, or the engineer has gone."""
    for account in DemoAccount.objects.select_related("user"):
        if account.user.roles.get(account.organisation_id) == Role.ENGINEER:
            sites = Site.objects.filter(organisation=account.organisation_id, is_invented=True)
            for site in sites.filter(shutdowns=None, schedules=None):
                if fresh_assessments(site).exists():
                    _load(account, site)


@transaction.atomic
def _load(account: DemoAccount, site: Site) -> None:
    for months, hours, budget in _WINDOWS:
        start = add_months(timezone.localdate(), months).replace(day=1)
        window = {
            "start_date": start,
            "end_date": start.replace(day=21),
            "inspection_hours": hours,
            "budget_usd": budget,
        }
        record_save(actor=account.user, record=Shutdown(site=site, name=f"Turnaround {start.year}", **window))
    options = {"risk_measure": "financial_risk", "separate_stops": True, "time_limit_s": 3}
    job_run(planning_request(actor=account.user, site=site, end_date=None, **options).pk)
