"""Setting up the demo. Loading is all or nothing and leaves its assessments as jobs, so a cut run can be resumed."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from apps.demo import invented, loading
from apps.demo.accounts import accounts_create
from apps.demo.audit import el_merk_audit_load
from apps.demo.compliance import compliance_load
from apps.demo.fieldwork import fieldwork_load
from apps.demo.models import DemoAccount
from apps.demo.passport import passport_load
from apps.demo.pipeline_studies import ob1_studies_load
from apps.demo.pipelines import ob1_load
from apps.demo.reviews import reviews_load
from apps.demo.windows import windows_load
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.rbi.inputs.study import obstacles_of
from apps.rbi.job import KIND, assessment_request
from apps.rbi.outdated import assessable


def demo_is_loaded() -> bool:
    return DemoAccount.objects.exists()


@transaction.atomic
def demo_load() -> None:
    organisation, engineer = accounts_create()
    el_merk = loading.site_load(actor=engineer, organisation=organisation, description=loading.el_merk())
    today = timezone.localdate()
    plant = loading.site_load(actor=engineer, organisation=organisation, description=invented.plant(today))
    el_merk_audit_load(actor=engineer, site=el_merk)
    fieldwork_load(actor=engineer, el_merk=el_merk.equipment.get(), plant=plant)
    passport_load(actor=engineer, el_merk=el_merk.equipment.get())
    for load in (reviews_load, windows_load, compliance_load):
        load(actor=engineer, el_merk=el_merk, plant=plant)
    ob1_studies_load(actor=engineer, line=ob1_load(actor=engineer, organisation=organisation))

    assessment_request(actor=engineer, subject=el_merk.equipment.get(), rbi_date=loading.EL_MERK_DATE)
    day = today - invented.ASSESSED_AGO
    for equipment in assessable(plant, only_outdated=False):
        if not obstacles_of(equipment, day):
            assessment_request(actor=engineer, subject=equipment, rbi_date=day)


def unfinished_jobs() -> list[int]:
    ours = Job.objects.filter(site__organisation__in=DemoAccount.objects.values("organisation"))
    return list(ours.filter(state__in=Job.ACTIVE, kind=KIND).order_by("pk").values_list("pk", flat=True))


def jobs_finish(job_ids: Sequence[int]) -> None:
    # The sweep would take a minute to find a job that the last run left half-way.
    Job.objects.filter(pk__in=job_ids, state=Job.State.RUNNING).update(state=Job.State.QUEUED)
    for job_id in job_ids:
        job_run(job_id)
