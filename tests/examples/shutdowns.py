from django.utils import timezone

from apps.jobs.models import Job
from apps.rbi.models import Assessment
from apps.shutdowns.gathering import problem_of
from apps.shutdowns.models import Shutdown, TaskRate
from apps.shutdowns.planning import KIND, schedule_store
from pressureguard.engine.rbi.shutdowns import calculate

PAGES = {"schedule-accept": "engineer"}


def add(vessel, actor):
    """Stored directly: the other examples make the assessment stale, and the job would leave it out."""
    site, options = vessel.site, {"start_date": "2025-07-01", "end_date": "2027-07-01", "separate_stops": True}
    Shutdown.objects.create(site=site, name="Spring stop", start_date="2026-04-01", inspection_hours=100)
    TaskRate.objects.create(site=site, task="access", work_hours=10, cost_usd=2000)
    job = Job.objects.create(
        site=site, created_by=actor, kind=KIND, arguments=options, state="succeeded", heard_at=timezone.now()
    )
    problem = problem_of(site, Assessment.objects.filter(standing__equipment=vessel), options)
    schedule_store(job, problem, calculate(problem.input))
