"""`pressureguard manage assess`."""

import time
from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db.models import Q

from apps.accounts.models import Site, User
from apps.core.rights import Right
from apps.jobs.models import Job
from apps.jobs.runner import job_advance
from apps.jobs.services import job_send, jobs_sweep
from apps.rbi.job import assessment_request, assessment_request_automatic

_POLL_SECONDS = 0.5


class Command(BaseCommand):
    help = "Assess what is outdated in some sites, or in all. The exit status is 1 if anything was left unassessed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("sites", nargs="*", metavar="SITE", help="a name or an id (default: every site)")
        parser.add_argument("--all", action="store_true", help="also the equipment that is up to date")
        parser.add_argument("--date", type=date.fromisoformat, metavar="YYYY-MM-DD", help="(default: today)")
        parser.add_argument("--user", metavar="EMAIL", help="the engineer to assess as (default: the software)")
        parser.add_argument("--no-wait", action="store_true", help="only queue the jobs")

    def handle(self, *args: Any, **options: Any) -> None:
        user = _user(options["user"]) if options["user"] else None
        allowed = Site.objects.permitted(user, Right.ENGINEER) if user else Site.objects.all()
        sites = [_site(allowed, word) for word in options["sites"]] or list(allowed)
        if not sites:
            raise CommandError("There is no site to assess.")
        jobs = [job for site in dict.fromkeys(sites) if (job := self._queue(site, user, options))]
        if options["no_wait"]:
            return
        for job in jobs:
            self._follow(job)
            self._summarise(job)
        if any(job.is_incomplete for job in jobs):
            raise CommandError("Some equipment was not assessed.")

    def _queue(self, site: Site, user: User | None, options: dict[str, Any]) -> Job | None:
        asked = {"rbi_date": options["date"], "only_outdated": not options["all"]}
        try:
            if user:
                job = assessment_request(actor=user, subject=site, **asked)
            else:
                job = assessment_request_automatic(site=site, **asked)
        except ValidationError as error:
            if hasattr(error, "error_dict"):
                raise CommandError(f"--date: {error.messages[0]}") from error
            self.stdout.write(f"{site}: {error.messages[0]}")
            return None
        self.stdout.write(f"{site}: job {job.pk}, {len(job.arguments['equipment'])} equipment")
        return job

    def _follow(self, job: Job) -> None:
        """It takes batches itself, beside any workers, and so needs none."""
        shown = 0
        while job.is_active:
            has_more = job_advance(job.pk, on_more=job_send)
            job.refresh_from_db()
            if job.is_active and job.steps_done != shown:
                shown = job.steps_done
                self.stdout.write(f"  {shown} of {job.steps_total}, {job.time_left_text}".rstrip(", "))
            if job.is_active and not has_more:
                time.sleep(_POLL_SECONDS)
                jobs_sweep()

    def _summarise(self, job: Job) -> None:
        result = job.presented_result
        for failure in result["failures"]:
            for each in failure["obstacles"]:
                named = f" ({', '.join(each['components'])})" if each["components"] else ""
                self.stdout.write(f"  {failure['tag']}: {each['place']}{named}: {each['message']}")
        counts = {"assessed": "assessments", "unchanged": "unchanged", "not assessed": "failures", "cancelled": "left"}
        said = ", ".join(f"{len(result[key])} {word}" for word, key in counts.items() if result[key])
        self.stdout.write(f"{job.subject}: {said or job.status_text}")


def _user(email: str) -> User:
    if user := User.objects.filter(email=email.lower(), is_active=True).first():
        return user
    raise CommandError(f"--user: no account has the address {email}.")


def _site(allowed: Any, word: str) -> Site:
    by_id = Q(pk=word) if word.isascii() and word.isdecimal() else Q()
    found: list[Site] = list(allowed.filter(Q(name__iexact=word) | by_id))
    if len(found) == 1:
        return found[0]
    choices = ", ".join(f"{each.pk} ({each}, {each.organisation})" for each in found or allowed) or "none"
    raise CommandError(f"“{word}” names {len(found)} sites that can be assessed. Give one of these ids: {choices}.")
