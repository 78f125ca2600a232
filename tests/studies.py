"""The least kind of study, and the steps of any study."""

import numpy as np

from apps.core import fields
from apps.core.grids import Column, Grid
from apps.core.services import record_save
from apps.equipment.models import Component, Equipment
from apps.jobs.runner import job_run
from apps.studies.kinds import Computed, Gathered, StudyKind, register
from apps.studies.models import Study, studies_of
from apps.studies.parameters import Group, Pick
from apps.studies.parts import Part, Tile
from apps.studies.running import study_run
from apps.studies.views.revisions import RevisionPage
from pressureguard.engine.errors import refusal
from pressureguard.engine.limits import Limits


class StepPage(RevisionPage):
    title = "Steps"

    def parts(self):
        return [Part(text=[f"Step at {self.record.columns['pressure_mpa'][self.kwargs.get('item', 0)]} MPa"])]


class Proof(StudyKind):
    """A test pressure, reached in equal steps."""

    code = "proof"
    label = "Proof pressure"
    subjects = (Equipment,)
    facts = {Equipment: {"design_pressure_mpa"}, Component: None}
    pages = {"steps": StepPage}
    limits = "For tests only."

    def form(self, subject):
        own = {
            "factor": fields.required_quantity("factor", Limits(1, 3)),
            "steps.count": fields.required_whole("steps", Limits(2, 10**6), "", default=3),
            "head_pressure_mpa": fields.quantity("head", Limits(0, 1)),
            "after": Pick("after", studies_of(subject, self.code).exclude(latest=None)),
        }
        return [Group("Test", own)]

    def gather(self, study, values):
        sources = [Study.objects.get(pk=values["after"]).latest] if values["after"] else []
        return Gathered(values | {"design_pressure_mpa": study.subject.design_pressure_mpa}, sources=sources)

    def compute(self, gathered, report):
        given = gathered.input
        if given["factor"] > 2:
            raise refusal("factor", "must be at most {high}", high=2.0)
        top = {"pressure_mpa": given["factor"] * given["design_pressure_mpa"]}
        steps = np.linspace(0, top["pressure_mpa"], given["steps"]["count"])
        return Computed(top | {"warnings": []}, top, {"pressure_mpa": steps})

    def headline(self, summary):
        return f"Test at {summary['pressure_mpa']:g} MPa"

    def overview(self, revision):
        grid = Grid("Top", [Column("Pressure", "pressure_mpa")], [[revision.result["pressure_mpa"]]])
        return [Part("Result", tiles=[Tile("Top", revision.headline)], grids=[grid])]


register(Proof())


def draft(subject, actor, kind="proof", name="Case", **parameters):
    return record_save(actor=actor, record=Study.about(subject, kind, name=name, parameters=parameters))


def run_job(study, actor):
    job = study_run(actor=actor, study=Study.objects.get(pk=study.pk))
    job_run(job.pk)
    job.refresh_from_db()
    return job


def run(study, actor):
    job = run_job(study, actor)
    assert job.state == "succeeded", (job.error, job.presented_result)
    return job.study_revision
