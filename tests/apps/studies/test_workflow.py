import io
from zipfile import ZipFile

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.core.files import content_of, file_store
from apps.core.records import ImmutableError
from apps.core.services import record_delete
from apps.equipment.models import Unit
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.reports.audit_file.job import audit_file_request
from apps.reports.models import AuditFile, IssuedDocument
from apps.studies import approval
from apps.studies.columns import Columns, packed
from apps.studies.models import Study, StudyRevision
from tests.forms import errors_of, submit
from tests.plant import PASSWORD, change
from tests.studies import Proof, draft, run, run_job


@pytest.fixture
def vessel(vessel, engineer):
    return change(vessel, engineer, design_pressure_mpa=2, operating_pressure_mpa=1)


def run_jobs():
    for job in Job.objects.filter(state="queued"):
        job_run(job.pk)


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def test_from_an_empty_form_to_an_issued_report(quick, vessel, engineer, manager, outsider, signed_in):
    client, adding = signed_in(engineer), reverse("study-add", args=["proof", "equipment", vessel.pk])
    assert client.post(vessel.site.url("add-study"), {"address": adding}).url == adding
    assert [signed_in(each).get(adding).status_code for each in (manager, outsider)] == [403, 404]
    assert errors_of(submit(client, adding, name="Case", run="1")) == {"parameters.factor": "This field is required."}
    assert (
        "from 1 to 3"
        in errors_of(submit(client, adding, name="Case", **{"parameters.factor": "4"}))["parameters.factor"]
    )
    submit(client, adding, name="Case", **{"parameters.head_pressure_mpa": "1,5"})
    study = Study.objects.get()
    assert study.parameters == {"factor": None, "steps": {"count": 3}, "head_pressure_mpa": 0.15, "after": None}
    assert "Complete the draft first: factor." in client.post(study.url("run"), follow=True).text

    submit(client, study.url("edit"), run="1", **{"parameters.factor": "2,5"})
    run_jobs()
    assert Job.objects.get().address == study.url("edit")
    assert errors_of(client.get(study.url("edit"))) == {"parameters.factor": "Must be at most 2."}
    submit(client, study.url("edit"), run="1", **{"parameters.factor": "1.5"})
    run_jobs()
    revision = StudyRevision.objects.get()
    assert "<del>2.5</del> → <ins>1.5</ins>" in client.get(study.url("history")).text
    for address in (
        revision.get_absolute_url(),
        vessel.site.url("studies"),
        vessel.url("studies"),
        study.url("detail"),
    ):
        assert "Test at 3 MPa" in client.get(address).text
    assert "Step at 1.5 MPa" in client.get(revision.page_url("steps", 1)).text
    assert signed_in(outsider).get(revision.page_url("steps")).status_code == 404
    assert "1.5\xa0bar" in client.get(revision.url("input")).text
    with pytest.raises(ImmutableError):
        revision.save()

    boss = signed_in(manager)
    submit(client, revision.url("submit"))
    submit(boss, revision.url("send-back"), comment="Why <1.5>?")
    assert "Why &lt;1.5&gt;?" in client.get(revision.get_absolute_url()).text
    submit(client, revision.url("submit"))
    assert revision.get_absolute_url() in boss.get(vessel.site.organisation.url("approvals")).text
    assert list(errors_of(submit(boss, revision.url("approve"), password="wrong"))) == ["password"]
    submit(boss, revision.url("approve"), password=PASSWORD)
    run_jobs()
    french, english = IssuedDocument.objects.order_by("-language")
    assert (french.language, english.equipment, english.outdated()) == ("fr", vessel, "")
    assert "Test at 3 MPa" in content_of(english.file).decode()

    job_run(audit_file_request(actor=manager, scope=vessel, language="en").pk)
    names = ZipFile(io.BytesIO(content_of(AuditFile.objects.get().file))).namelist()
    for ending in (english.file.name, "Case-rev-1.xlsx", f"studies/{study.pk}-1-input.json", "-result.npz"):
        assert any(name.endswith(ending) for name in names)

    change(vessel, engineer, design_pressure_mpa=3)
    assert "have changed since" in fresh(english).outdated()
    second = approval.revision_submit(actor=engineer, revision=run(study, engineer))
    assert fresh(revision).status == "Approved, stale"
    approval.approval_record(actor=manager, revision=second)
    assert fresh(english).outdated().startswith("Revision 2, approved on")
    assert fresh(revision).result["pressure_mpa"] == 3


def test_an_author_or_a_stale_revision_gets_no_approval(vessel, engineer, administrator, manager):
    study = draft(vessel, administrator, factor=1.5)
    revision = approval.revision_submit(actor=engineer, revision=run(study, engineer))
    with pytest.raises(ValidationError, match="someone else must approve"):
        approval.approval_record(actor=administrator, revision=revision, waived=True)
    change(vessel, engineer, design_pressure_mpa=3)
    with pytest.raises(ValidationError, match="stale"):
        approval.approval_record(actor=manager, revision=revision)
    run(study, engineer)
    with pytest.raises(ValidationError, match="this one is: Superseded"):
        approval.approval_record(actor=manager, revision=revision)


def test_staleness_names_the_fact_and_follows_what_a_study_draws_on(vessel, engineer, signed_in):
    source = draft(vessel, engineer, name="Source", factor=1.5)
    run(source, engineer)
    follower = draft(vessel, engineer, name="Follower", factor=1.2, after=source.pk)
    revision = run(follower, engineer)
    change(vessel, engineer, name="Renamed", volume_m3=12)
    change(source, engineer, parameters={"factor": 1.6})
    assert (fresh(revision).is_stale, fresh(source).is_edited) == (False, True)

    run(source, engineer)
    assert [each.record_name for each in fresh(revision).changed_facts.all()] == ["Source · Revision 2"]
    revision = run(follower, engineer)
    change(vessel, engineer, design_pressure_mpa=3)
    assert "<del>20\xa0bar</del> → <ins>30\xa0bar</ins>" in signed_in(engineer).get(revision.get_absolute_url()).text
    assert run_job(follower, engineer).presented_result["messages"] == [
        "It draws on “Source”, which is stale. Run that study again first."
    ]
    change(source, engineer, parameters={"factor": 1.6, "after": follower.pk})
    assert "which is this study or draws on it" in run_job(source, engineer).presented_result["messages"][0]


def test_a_fact_that_changes_during_a_run_is_taken_in(vessel, engineer, monkeypatch):
    compute, pressures = Proof.compute, [4]

    def interrupted(kind, gathered, report):
        if pressures:
            change(vessel, engineer, design_pressure_mpa=pressures.pop())
        return compute(kind, gathered, report)

    monkeypatch.setattr(Proof, "compute", interrupted)
    revision = run(draft(vessel, engineer, factor=1.5), engineer)
    assert (revision.number, revision.result["pressure_mpa"], revision.is_stale) == (1, 6, False)
    Job.objects.update(state="queued")
    run_jobs()
    assert StudyRevision.objects.count() == 1


def test_a_subject_stays_while_it_has_a_study(site, engineer, monkeypatch):
    monkeypatch.setattr(Proof, "subjects", (Unit,))
    unit = Unit.objects.create(site=site, name="Empty")
    study = draft(unit, engineer)
    with pytest.raises(ValidationError, match="rest on it: studies"):
        record_delete(actor=engineer, record=unit)
    record_delete(actor=engineer, record=study)
    record_delete(actor=engineer, record=unit)


def test_a_program_drafts_runs_and_approves(quick, vessel, engineer, manager, outsider, api):
    client = api(engineer)
    asked = {"kind": "proof", "subject_type": "equipment", "subject_id": vessel.pk, "name": "Case"}
    assert list(api(outsider).post("/api/v1/studies/", asked).json()) == ["subject_id"]
    assert api(manager).post("/api/v1/studies/", asked).status_code == 403
    for wrong in ({"factor": True}, {"factor": 9}, {"factor": "2"}, {"facter": 2}, {"after": 12345}, {"steps": 3}):
        refused = client.post("/api/v1/studies/", asked | {"parameters": wrong})
        assert list(refused.json()) == [f"parameters.{key}" for key in wrong]
    address = f"/api/v1/studies/{client.post('/api/v1/studies/', asked).json()['id']}/"
    assert [each["key"] for each in client.get(f"{address}form/").json() if each["is_required"]] == ["factor"]
    assert list(client.post(f"{address}run/").json()) == ["parameters.factor"]
    assert list(client.patch(address, {"subject_id": vessel.pk + 1}).json()) == ["subject_id"]
    client.patch(address, {"parameters": {"factor": 2}})
    client.patch(address, {"parameters": {"steps": {"count": 5}}})
    job = client.post(f"{address}run/").json()["id"]
    job_run(job)

    revision = client.get(f"/api/v1/jobs/{job}/").json()["result"]["revision"]
    address = f"/api/v1/study-revisions/{revision}/"
    assert client.get(address).json()["result"]["pressure_mpa"] == 4
    assert np.load(io.BytesIO(client.get(f"{address}result-columns/").getvalue()))["pressure_mpa"].tolist() == [
        *range(5)
    ]
    client.post(f"{address}submit/", {})
    assert client.post(f"{address}approve/", {"password": PASSWORD}).status_code == 403
    assert api(manager).post(f"{address}approve/", {"password": PASSWORD}).json()["state"] == "approved"
    assert client.get("/api/v1/studies/?state=approved").json()["count"] == 1
    assert client.get(f"/api/v1/documents/print/?kind=study&subject={revision}&form=xlsx").content[:2] == b"PK"


def test_a_column_is_read_without_the_others_and_only_once(db, django_assert_max_num_queries):
    noise = np.random.default_rng(1).random((6, 200_000))
    given = {f"noise_{index}": each for index, each in enumerate(noise)} | {"label": np.array(["dent", "é"])}
    with packed(given, "test.npz") as file:
        stored = file_store(file, is_upload=False)
    assert stored.chunks.count() >= 9
    with django_assert_max_num_queries(5):
        assert np.array_equal(Columns(stored)["noise_2"], noise[2])
    with django_assert_max_num_queries(0):
        assert not Columns(stored)["noise_2"].flags.writeable
    assert (list(Columns(stored)), Columns(stored)["label"].tolist()) == (list(given), ["dent", "é"])
    assert "absent" not in Columns(stored)
