from datetime import timedelta

import pytest
from django.utils import timezone

from apps.core.rights import Right
from apps.jobs.kinds import KINDS, JobKind, Outcome
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.jobs.services import job_enqueue, jobs_sweep


@pytest.fixture
def queue(site, engineer, monkeypatch):
    """queue(work) is a waiting job that will call work(job, report)."""

    def enqueue(work):
        monkeypatch.setitem(KINDS, "trial", JobKind("Trial", Right.ENGINEER, work, dict, "rbi/job_result.html"))
        return job_enqueue(actor=engineer, site=site, kind="trial", subject="Test", arguments={"size": 3})

    return enqueue


def reloaded(job):
    return Job.objects.get(pk=job.pk)


def go_silent(job, **values):
    Job.objects.filter(pk=job.pk).update(heard_at=timezone.now() - timedelta(hours=1), **values)


def test_progress_shows_while_the_job_runs_and_the_page_then_leaves_for_the_result(queue, manager, signed_in):
    client, seen = signed_in(manager), []

    def work(job, report):
        report(1, 4, "Weighing")
        seen.append(client.get(job.get_absolute_url(), headers={"HX-Request": "true"}).text)
        return Outcome({}, address="/result/")

    job = queue(work)
    job_run(job.pk)
    assert 'value="25"' in seen[0]
    assert "Weighing" in seen[0]
    assert client.get(job.get_absolute_url(), headers={"HX-Request": "true"})["HX-Redirect"] == "/result/"


def test_a_second_message_does_not_run_the_job_again(queue):
    runs = []

    def work(job, report):
        runs.append(job.pk)
        job_run(job.pk)
        return Outcome({})

    job = queue(work)
    job_run(job.pk)
    job_run(job.pk)
    assert (runs, reloaded(job).state) == ([job.pk], "succeeded")


def test_a_crash_fails_the_job_which_an_engineer_can_run_again(queue, engineer, manager, signed_in):
    job = queue(lambda job, report: 1 / 0)
    job_run(job.pk)
    assert "internal error" in signed_in(manager).get(job.get_absolute_url()).text
    assert signed_in(manager).post(job.get_absolute_url()).status_code == 403
    signed_in(engineer).post(job.get_absolute_url())
    assert list(Job.objects.values_list("state", "arguments")) == [("queued", {"size": 3}), ("failed", {"size": 3})]


def test_the_sweep_requeues_only_a_silent_job(queue):
    lost = queue(dict)
    Job.objects.update(state="running", attempts=1)
    alive = queue(dict)
    Job.objects.update(state="running", attempts=1)
    go_silent(lost)
    jobs_sweep()
    assert (reloaded(lost).state, reloaded(alive).state) == ("queued", "running")


def test_the_sweep_gives_up_on_a_job_that_keeps_killing_its_worker(queue):
    job = queue(dict)
    go_silent(job, state="running", attempts=3)
    jobs_sweep()
    assert (reloaded(job).state, "interrupted" in reloaded(job).error) == ("failed", True)


def test_a_worker_taken_for_lost_cannot_overwrite_its_successor(queue):
    def work(job, report):
        if reloaded(job).attempts == 2:
            return Outcome({"by": "second"})
        go_silent(job)
        jobs_sweep()
        job_run(job.pk)
        return Outcome({"by": "first"})

    job = queue(work)
    job_run(job.pk)
    assert reloaded(job).result == {"by": "second"}


def test_a_job_does_not_outlive_its_owners_right(queue, engineer):
    job = queue(lambda job, report: Outcome({"ran": True}))
    engineer.memberships.update(role="auditor")
    job_run(job.pk)
    assert (reloaded(job).state, reloaded(job).result) == ("failed", {})
