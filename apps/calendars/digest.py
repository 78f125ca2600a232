"""The weekly e-mail: what is overdue and what falls due soon, on each of a member's sites."""

from collections.abc import Callable
from datetime import date
from functools import cache
from smtplib import SMTPRecipientsRefused
from typing import NamedTuple

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.accounts.models import Site, User
from apps.calendars.entries import STATES, Entry, entries_of, legal_first
from apps.calendars.models import SentDigest
from apps.jobs.periodic import Periodic

SHOWN = 20
SUNDAY = 6


class Part(NamedTuple):
    state: str
    total: int
    shown: list[Entry]

    @property
    def label(self) -> str:
        return str(STATES[self.state])

    @property
    def left_out(self) -> int:
        return self.total - len(self.shown)


def digests_send(week: date) -> None:
    """To each member who wants one and has not had this week's. Raises OSError if some are still to be sent."""

    @cache
    def pressing(site: Site, _language: str) -> list[Entry]:
        entries = entries_of(site)
        return list(entries.where(~entries.in_state("later")))

    done = SentDigest.objects.filter(week_date=week).values("user")
    failure = None
    for user in User.objects.filter(is_active=True, wants_digest=True).exclude(pk__in=done).order_by("pk"):
        with translation.override(user.language or settings.LANGUAGE_CODE):
            message = _message(user, pressing)
        try:
            if message:
                _send_once(message, user, week)
        except SMTPRecipientsRefused as error:
            # One mailbox must not hold up the others. Any other fault is the mail server's, and ends the run.
            failure = error
    if failure:
        raise failure


def _send_once(message: EmailMessage, user: User, week: date) -> None:
    sent, is_first = SentDigest.objects.get_or_create(user=user, week_date=week)
    if is_first:
        try:
            message.send()
        except Exception:
            sent.delete()
            raise


def _message(user: User, pressing: Callable[[Site, str], list[Entry]]) -> EmailMessage | None:
    """None when nothing is pressing. Invented sites are left out: nobody has to act on them."""
    sites: dict[Site, list[Part]] = {}
    for site in Site.objects.visible_to(user).filter(is_invented=False):
        if entries := pressing(site, str(translation.get_language())):
            sites[site] = [part for state in ("overdue", "soon") if (part := _part(state, entries, user)).total]
    if not sites:
        return None
    counts = {state: sum(p.total for parts in sites.values() for p in parts if p.state == state) for state in STATES}
    subject = _("Overdue: {overdue}. Within 30 days: {soon}.").format(**counts)
    origin = settings.PUBLIC_URL.geturl().rstrip("/")
    context = {"sites": sites, "member": user, "origin": origin, "today": timezone.localdate()}
    body = render_to_string("calendars/digest.txt", context)
    headers = {"Auto-Submitted": "auto-generated"}
    return EmailMessage(settings.ACCOUNT_EMAIL_SUBJECT_PREFIX + subject, body, to=[user.email], headers=headers)


def _part(state: str, entries: list[Entry], user: User) -> Part:
    own_first = sorted((each for each in entries if each.state == state), key=lambda each: each.assignee_id != user.pk)
    return Part(state, len(own_first), sorted(legal_first(own_first)[:SHOWN], key=lambda each: each.date))


# Before the working week, whether it starts on Sunday, as in Algeria, or on Monday.
WEEKLY = Periodic(digests_send, hour=6, weekday=SUNDAY)
