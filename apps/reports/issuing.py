"""Signing a document, and the job that numbers and stores it."""

import secrets
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.db import IntegrityError, transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.accounts.models import Site, User
from apps.core import formats
from apps.core.exports import safe_name
from apps.core.files import file_store
from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.reports.catalogue import kinds
from apps.reports.digests import change_since, digest_of
from apps.reports.models import IssuedDocument
from apps.reports.printing import document_of, standing_copy
from apps.reports.rendering import Issue, Signature
from pressureguard import __version__

KIND = "issue_document"
PRINTING = gettext_noop("Printing the document")
NOT_ISSUED = gettext_noop("The document was not issued.")
# No letters that are taken for digits, since the code may be typed from paper. Sixteen of them are 80 bits.
_CODE_LETTERS, _CODE_GROUPS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ", 4
_TRIES = 5


def may_sign(actor: Actor, subject: Record) -> bool:
    return subject.allows(actor, Right.ENGINEER) or subject.allows(actor, Right.APPROVE)


def refusal_of(code: str, subject: Record) -> str:
    """Why nobody can sign it now. Empty if someone can."""
    kind = kinds()[code]
    if kind.is_form:
        return _("A form is not issued.")
    if kind.is_issued_by_approval:
        return _("It is issued when it is approved.")
    return kind.refusal(subject) or kind.outdated(subject, timezone.now())


def document_sign(*, actor: Actor, code: str, subject: Record, languages: Sequence[str]) -> Job:
    """The caller has checked the password. A language whose issued copy still stands is not issued again."""
    if not may_sign(actor, subject):
        raise PermissionDenied
    if refusal := refusal_of(code, subject):
        raise ValidationError(refusal)
    if not (wanted := [each for each in languages if not standing_copy(code, subject, each)]):
        raise ValidationError(_("It has been issued already, and nothing has changed since."))
    return _enqueue(actor, code, subject, wanted)


def plan_issue(*, plan: Record, actor: Actor, **_signal: Any) -> None:
    _enqueue(actor, "plan", plan, list(dict(settings.LANGUAGES)))


def study_issue(*, revision: Record, actor: Actor, **_signal: Any) -> None:
    _enqueue(actor, "study", revision, list(dict(settings.LANGUAGES)))


def _enqueue(actor: Actor, code: str, subject: Record, languages: Sequence[str]) -> Job:
    site: Any = subject.ancestor("site")
    arguments = {"document": code, "subject": subject.pk, "languages": languages}
    # In the arguments, so that whoever runs a failed job again does not become its signatory.
    arguments |= {"signed_by": actor.pk, "signed_at": timezone.now().isoformat()}
    arguments["facts_digest"] = digest_of(kinds()[code], subject)
    name = " · ".join(dict.fromkeys(str(each) for each in (subject.ancestor("equipment"), subject) if each))
    return job_enqueue(actor=actor, site=site, kind=KIND, subject=name, arguments=arguments)


def _run(job: Job, report: Report) -> Outcome:
    asked, issued = job.arguments, []
    subject = kinds()[asked["document"]].subject.objects.filter(pk=asked["subject"]).first()
    if subject is None:
        return Outcome({}, error=NOT_ISSUED)
    for done, language in enumerate(asked["languages"]):
        report(done, len(asked["languages"]), PRINTING)
        with translation.override(language):
            try:
                issued.append(_issued(job, subject, language))
            except ValidationError as error:
                return Outcome({"documents": [each.pk for each in issued], "messages": error.messages}, NOT_ISSUED)
    return Outcome({"documents": [each.pk for each in issued], "messages": []}, address=issued[0].get_absolute_url())


def _issued(job: Job, subject: Record, language: str) -> IssuedDocument:
    """The number is printed on it, and printing is too slow to hold a lock: on a clash it is printed again."""
    code, signed_at = job.arguments["document"], datetime.fromisoformat(job.arguments["signed_at"])
    own = IssuedDocument.objects.filter(kind=code, subject_id=subject.pk, language=language, signed_at=signed_at)
    for _try in range(_TRIES):
        if done := own.first() or standing_copy(code, subject, language):
            return done
        record = _numbered(job, subject, language, signed_at)
        document = document_of(code, subject)
        signature = Signature(_("Issued by"), record.signed_by.name, formats.moment(signed_at))
        content = document.pdf(Issue(record.number, record.code, verifying_address(record.code), signature))
        _check_unchanged(record, type(subject).objects.get(pk=subject.pk))
        record.title = f"{document.header.title} · {document.header.tag or document.header.site}"
        try:
            return _store(record, ContentFile(content, safe_name(f"{record.number}-{document.file_name}.pdf")))
        except IntegrityError:
            continue
    raise ValidationError(_("Too many documents are being issued at once. Run the job again."))


def _check_unchanged(record: IssuedDocument, subject: Record) -> None:
    if (kind := record.definition).is_issued_by_approval:
        return
    if reason := kind.refusal(subject) or change_since(kind, subject, record.signed_at, record.facts_digest):
        raise ValidationError([_("It changed after it was signed. Check it, and sign again."), reason])


def _numbered(job: Job, subject: Record, language: str, signed_at: datetime) -> IssuedDocument:
    site: Site = job.site
    serial = IssuedDocument.objects.filter(site=site).aggregate(last=Max("serial", default=0))["last"] + 1
    groups = ("".join(secrets.choice(_CODE_LETTERS) for _each in range(4)) for _group in range(_CODE_GROUPS))
    return IssuedDocument(
        site=site,
        equipment_id=subject.ancestor_id("equipment"),
        kind=job.arguments["document"],
        subject_id=subject.pk,
        language=language,
        serial=serial,
        number=f"PG{site.pk}-{serial:06}",
        code="-".join(groups),
        signed_by=User.objects.get(pk=job.arguments["signed_by"]),
        signed_at=signed_at,
        facts_digest=job.arguments.get("facts_digest", ""),
        software_version=__version__,
        job=job,
    )


@transaction.atomic
def _store(record: IssuedDocument, content: "ContentFile[bytes]") -> IssuedDocument:
    record.file = file_store(content, is_upload=False)
    record.save()
    change_log(actor=record.signed_by, record=record, action=Change.Action.CREATED, after=record.snapshot())
    return record


def verifying_address(code: str) -> str:
    """Only the path, for an installation that has not been told its own address."""
    public = settings.PUBLIC_URL
    return (f"{public.scheme}://{public.netloc}" if public.hostname else "") + reverse("verify-code", args=[code])


DEFINITION = JobKind(gettext_lazy("Issuing a document"), Right.READ, _run, dict, "reports/job_result.html")
