"""Assessing a batch of equipment. One equipment is a batch of one."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import product

from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext_noop

from apps.audits.results import adopted_audit
from apps.equipment.models import Equipment
from apps.equipment.obstacles import BlockedError, Obstacle
from apps.jobs.models import Job
from apps.jobs.runner import CRASHED, ClaimLostError
from apps.rbi.inputs.study import Study, gather_many
from apps.rbi.models import Assessment, Standing
from apps.rbi.storing import assessments_store, complete, opened, standings_confirm
from pressureguard.engine import InputError
from pressureguard.engine.rbi.planning import calculate_many

READING = gettext_noop("Reading the records and analysing thickness")
COMPUTING = gettext_noop("Computing the risk every half year")
STORING = gettext_noop("Storing the assessment and drafting the plan")
KEPT_CHANGING = gettext_noop("Its records kept changing while it was being assessed. Run the job again.")
_TRIES = 3
logger = logging.getLogger(__name__)

# Sent inside the storing transaction with `assessments`: those of a batch that became their equipment's current one.
assessments_became_current = Signal()


@dataclass
class Run:
    """What it finds is held by equipment id: the id of a new assessment or of an identical one, or the obstacles."""

    job: Job
    day: date
    planned_dates: Mapping[int, date | None]
    on_step: Callable[[str], None]
    # Whether an equipment whose plan is approved is given a new draft, and so an assessment, though nothing changed.
    opens_revision: bool = False
    stored: dict[int, int] = field(default_factory=dict)
    unchanged: dict[int, int] = field(default_factory=dict)
    refused: dict[int, list[Obstacle]] = field(default_factory=dict)

    def assess(self, ids: Sequence[int], tries: int = _TRIES) -> None:
        """Each equipment once for the job, however often this is called. A crash is traced by halving the batch."""
        changed = self._guarded(ids)
        if changed is None and len(ids) > 1:
            self.assess(ids[: len(ids) // 2])
            self.assess(ids[len(ids) // 2 :])
        elif changed is None:
            self._give_up(ids[0], CRASHED)
        elif changed and tries > 1:
            self.assess(changed, tries - 1)
        elif len(ids) > 1:
            for pk in changed:
                self.assess([pk])
        elif changed:
            self._give_up(ids[0], KEPT_CHANGING)

    def _guarded(self, ids: Sequence[int]) -> list[int] | None:
        try:
            return self._attempt(ids)
        except ClaimLostError:
            raise
        except Exception:
            logger.exception("Job %s could not assess equipment %s", self.job.pk, ids)
            return None

    def _give_up(self, pk: int, why: str) -> None:
        self.refused[pk] = [Obstacle.at(each, template=why, page="detail") for each in Equipment.objects.filter(pk=pk)]

    def _attempt(self, ids: Sequence[int]) -> list[int]:
        """Gives the equipment that must be read again, because a fact changed meanwhile or is being changed."""
        self.on_step(READING)
        self.stored |= self._stored(ids)
        waiting = Standing.objects.filter(pk__in=[pk for pk in ids if pk not in self.stored])
        seen = {
            pk: (version, current) for pk, version, current in waiting.values_list("pk", "facts_version", "assessment")
        }
        equipment = list(Equipment.objects.filter(site=self.job.site_id, pk__in=seen))
        found = dict(
            zip((each.pk for each in equipment), gather_many(equipment, self.day, self.planned_dates), strict=True)
        )
        refused = {pk: each.obstacles for pk, each in found.items() if isinstance(each, BlockedError)}
        studies = {pk: each for pk, each in found.items() if isinstance(each, Study)}
        audit = adopted_audit(self.job.site)
        fresh = {pk: opened(self.job, study, audit.pk if audit else None) for pk, study in studies.items()}
        same = self._identical(fresh)
        new = {pk: each for pk, each in fresh.items() if pk not in same}
        self.on_step(COMPUTING)
        for pk, result in zip(new, calculate_many(each.input for each in new.values()), strict=True):
            if isinstance(result, InputError):
                raise result
            complete(new[pk], result, studies[pk].dossier)
        self.on_step(STORING)
        with transaction.atomic():
            held = self._held(found, seen)
            new, same = ({pk: each for pk, each in group.items() if pk in held} for group in (new, same))
            if current := assessments_store(list(new.values()), held):
                assessments_became_current.send(Assessment, assessments=current)
            standings_confirm([held[pk] for pk, each in same.items() if held[pk].assessment_id == each.pk])
            refused = {pk: each for pk, each in refused.items() if pk in held}
            if self.day == timezone.localdate():
                Standing.objects.filter(pk__in=refused).update(refused_date=self.day)
        for each, name in product(fresh.values(), Assessment.DOCUMENTS):
            # Records point at each other, so only the collector frees them. It need not walk through all this first.
            vars(each).pop(name, None)
        self.stored |= {pk: each.pk for pk, each in new.items()}
        self.unchanged |= {pk: each.pk for pk, each in same.items()}
        self.refused |= refused
        return [pk for pk in found if pk not in held]

    def _stored(self, ids: Sequence[int]) -> dict[int, int]:
        return dict(self.job.assessments.filter(equipment__in=ids).values_list("equipment", "pk"))

    def _held(self, found: Mapping[int, object], seen: Mapping[int, tuple[int, int | None]]) -> dict[int, Standing]:
        """The standings that are as they were seen, locked. A batch waits for none, so that it cannot deadlock."""
        locked = Standing.objects.select_for_update(skip_locked=len(found) > 1).filter(pk__in=found)
        standings = [each for each in locked if (each.facts_version, each.assessment_id) == seen[each.pk]]
        done = self._stored(list(found))
        return {each.pk: each for each in standings if each.pk not in done}

    def _identical(self, fresh: Mapping[int, Assessment]) -> dict[int, Assessment]:
        """The stored assessments that make these needless."""
        alike = Assessment.objects.filter(equipment__in=fresh, fingerprint__in=[a.fingerprint for a in fresh.values()])
        current = Q(standing__isnull=False) & (Q(plan__approved_at=None) if self.opens_revision else Q())
        outranked = Q(equipment__standing__assessment__rbi_date__gt=self.day)
        return {each.equipment_id: each for each in alike.filter(current | outranked).only("equipment").order_by("pk")}
