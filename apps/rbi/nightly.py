"""The nightly run, which keeps every site's assessments and dates current."""

from datetime import date, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from apps.accounts.models import Site
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.jobs.periodic import Periodic
from apps.jobs.services import job_enqueue_automatic
from apps.rbi.job import KIND, job_arguments
from apps.rbi.models import Assessment
from apps.rbi.outdated import assessable


def nightly_queue(_period: date) -> None:
    today = timezone.localdate()
    queued = Job.objects.filter(state__in=Job.ACTIVE, kind=KIND, is_automatic=True)
    for site in Site.objects.exclude(reassess_after_days=None).exclude(pk__in=queued.values("site")):
        if chosen := list(_due(site, today).values_list("pk", flat=True)):
            job_enqueue_automatic(site=site, kind=KIND, arguments=job_arguments(chosen, today, None, is_site=True))


def _due(site: Site, today: date) -> QuerySet[Equipment]:
    """Without what would only be refused again, and what people are still deciding on."""
    lately = today - timedelta(days=site.reassess_after_days or 0)
    # A new draft would supersede theirs. A stale one cannot be approved anyway.
    in_hand = Assessment.objects.filter(
        ~Q(plan__editor_ids=[]),
        standing__equipment=OuterRef("pk"),
        standing__is_stale=False,
        plan__state__in=("draft", "returned", "submitted"),
    )
    # A request to defer cannot be approved after a new assessment.
    asked = Assessment.objects.filter(
        standing__equipment=OuterRef("pk"),
        standing__is_stale=False,
        equipment__plans__tasks__deferrals__state="requested",
    )
    outdated = assessable(site, only_outdated=True).filter(~Exists(in_hand), ~Exists(asked))
    return outdated.exclude(standing__refused_date__gt=lately).exclude(in_service_date__gt=today)


NIGHTLY = Periodic(nightly_queue, hour=2)
