"""Running a study: the job gathers, computes outside any transaction, and stores the next revision."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core.files import file_store
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.studies import parameters, refusals
from apps.studies.approval import supersede
from apps.studies.columns import packed
from apps.studies.kinds import Computed, Gathered
from apps.studies.models import Study, StudyRevision
from apps.studies.staleness import mark_dependants
from pressureguard import __version__
from pressureguard.engine import InputError
from pressureguard.engine.errors import Problem, refusal
from pressureguard.engine.inputs import Json

KIND = "study"
GATHERING = gettext_noop("Reading the records")
COMPUTING = gettext_noop("Computing")
STORING = gettext_noop("Storing the result")
REFUSED = gettext_noop("The study was not run: its input was refused.")
GONE = gettext_noop("The study is no longer on record.")
UNSETTLED = gettext_noop("The records kept changing while the study was running. Run it again.")
STALE_SOURCE = gettext_noop("It draws on “{study}”, which is stale. Run that study again first.")
CIRCULAR_SOURCE = gettext_noop("It cannot draw on “{study}”, which is this study or draws on it.")
INCOMPLETE = gettext_noop("is missing or no longer valid")
_TRIES = 3
# Of the job's progress, in hundredths.
_BEFORE_COMPUTING, _AFTER_COMPUTING = 10, 90


@transaction.atomic
def study_run(*, actor: Actor, study: Study) -> Job:
    if not study.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    parameters.checked(study.parameter_fields, study.parameters, is_draft=False)
    name = f"{study.subject} · {study}"
    job = job_enqueue(actor=actor, site=study.site, kind=KIND, subject=name, arguments={"study": study.pk})
    Study.objects.filter(pk=study.pk).update(job=job, refusals=[])
    return job


def _run(job: Job, report: Report) -> Outcome:
    revision = StudyRevision.objects.filter(job=job).first()
    for _try in range(0 if revision else _TRIES):
        if (study := Study.objects.filter(pk=job.arguments["study"], site=job.site).first()) is None:
            return Outcome({}, error=GONE)
        Study.objects.filter(pk=study.pk).update(job=job)
        try:
            revision = _attempt(job, study, report)
        except InputError as error:
            problems = refusals.stored(error)
            as_read = Study.objects.filter(pk=study.pk, updated_at=study.updated_at, facts_version=study.facts_version)
            as_read.update(refusals=problems)
            return Outcome({"refusals": problems}, error=REFUSED, address=study.url("edit"))
        if revision:
            break
    if revision is None:
        return Outcome({}, error=UNSETTLED)
    return Outcome({"revision": revision.pk}, address=revision.get_absolute_url())


def _attempt(job: Job, study: Study, report: Report) -> StudyRevision | None:
    """None if a fact changed meanwhile."""

    def computing(done: int, total: int, step: str) -> None:
        report(_BEFORE_COMPUTING + (_AFTER_COMPUTING - _BEFORE_COMPUTING) * done // max(total, 1), 100, step)

    report(0, 100, GATHERING)
    values = _values(study)
    gathered = study.definition.gather(study, values)
    gathered = replace(gathered, records=gathered.records | {"stated": dict(_worded(study, values))})
    _check_sources(study, gathered.sources)
    computing(0, 1, COMPUTING)
    computed = study.definition.compute(gathered, computing)
    computing(1, 1, STORING)
    with (
        packed(gathered.columns, f"study-{study.pk}-input.npz") as given,
        packed(computed.columns, f"study-{study.pk}-result.npz") as found,
        transaction.atomic(),
    ):
        if not _is_as_read(study, gathered):
            return None
        # Under the lock: a worker that was taken for lost may have stored it meanwhile.
        if done := StudyRevision.objects.filter(job=job).first():
            return done
        files = {"input_file": given, "result_file": found}
        stored = {name: file_store(file, is_upload=False) for name, file in files.items() if file}
        return _store(job, study, gathered, computed, parameters=values, **stored)


def _worded(study: Study, values: Json) -> Iterator[tuple[str, list[Any]]]:
    """In each language. The form is made from records, which may since be renamed or gone."""
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            groups = parameters.stated(study.definition.form(study.subject), values)
            worded = [[str(title), [[str(label), str(text)] for label, text in facts]] for title, facts in groups]
        yield language, worded


def _check_sources(study: Study, sources: Sequence[StudyRevision]) -> None:
    """Studies that drew on each other would make each other stale for ever."""
    for source in sources:
        upstream = {source.pk}
        while upstream:
            if study.revisions.filter(pk__in=upstream).exists():
                raise refusal((), CIRCULAR_SOURCE, study=source.study.name)
            upstream = set(StudyRevision.objects.filter(dependants__in=upstream).values_list("pk", flat=True))
        if source.is_stale:
            raise refusal((), STALE_SOURCE, study=source.study.name)


def _values(study: Study) -> Json:
    try:
        return parameters.checked(study.parameter_fields, study.parameters, is_draft=False)
    except ValidationError as error:
        paths = (tuple(key.split(".")[1:]) for key in error.error_dict)
        raise InputError(Problem(path, INCOMPLETE) for path in paths) from error


def _is_as_read(study: Study, gathered: Gathered) -> bool:
    """Takes the locks that a change of any fact, and a run of any source, also take."""
    ids = {study.pk, *(each.study_id for each in gathered.sources)}
    held = {each.pk: each for each in Study.objects.select_for_update(no_key=True).filter(pk__in=ids).order_by("pk")}
    return (
        study.pk in held
        and held[study.pk].facts_version == study.facts_version
        and all(held[each.study_id].latest_id == each.pk for each in gathered.sources)
        and not StudyRevision.objects.filter(pk__in=[each.pk for each in gathered.sources], is_stale=True).exists()
    )


def _store(job: Job, study: Study, gathered: Gathered, computed: Computed, **values: Any) -> StudyRevision:
    actor = job.created_by
    supersede(actor, study.revisions.filter(state__in=StudyRevision.PENDING))
    revision = StudyRevision(
        study=study,
        number=study.revisions.aggregate(last=Max("number", default=0))["last"] + 1,
        job=job,
        created_by=actor,
        created_by_name=str(actor),
        software_version=__version__,
        name=study.name,
        description=study.description,
        subject_name=str(study.subject),
        input=gathered.input,
        records=gathered.records,
        result=computed.result,
        summary=computed.summary,
        author_ids=sorted({actor.pk, *_editors(study)}),
        **values,
    )
    revision.save()
    Study.objects.filter(pk=study.pk).update(latest=revision, refusals=[])
    change = change_log(actor=actor, record=revision, action=Change.Action.CREATED, after={"number": revision.number})
    mark_dependants(study, change)
    revision.sources.set(gathered.sources)
    return revision


def _editors(study: Study) -> set[int]:
    """Whoever changed the draft, or a record of it, since the run that was last approved."""
    edits = Change.objects.within(study).exclude(record_type=StudyRevision._meta.label_lower)
    if since := study.revisions.filter(approved_at__isnull=False).values_list("job__created_at", flat=True).first():
        edits = edits.filter(created_at__gt=since)
    return {each for each in edits.order_by().values_list("user", flat=True).distinct() if each}


def _present(result: Json) -> Json:
    messages = [refusals.sentence_of(each) for each in result.get("refusals", ())]
    return {"revision": result.get("revision"), "messages": messages}


DEFINITION = JobKind(gettext_lazy("Study"), Right.ENGINEER, _run, _present, "studies/job_result.html")
