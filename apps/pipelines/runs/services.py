"""A run comes and goes with its stored columns."""

from typing import Any

from django.db import transaction

from apps.core.files import file_discard
from apps.core.rights import Actor
from apps.core.services import record_save
from apps.pipelines.models import InspectionRun
from apps.pipelines.runs.storage import listing_store
from pressureguard.engine.pipelines.matching.listing import Listing


def attach_listing(run: InspectionRun, listing: Listing) -> None:
    """Store the rows of a run that is about to be saved, in the same transaction."""
    run.listing_file = listing_store(listing)
    run.defect_count, run.weld_count = len(listing.defects), len(listing.welds)
    run.not_assessed_count = int(listing.others.is_anomaly.sum())
    run.other_count = len(listing.others) - run.not_assessed_count
    run.start_m, run.end_m = listing.extent_m()
    run.deepest_percent = float(listing.defects.depth_percent.max()) if run.defect_count else None


@transaction.atomic
def run_create(*, actor: Actor, run: InspectionRun, listing: Listing) -> InspectionRun:
    attach_listing(run, listing)
    return record_save(actor=actor, record=run)


def discard_columns(instance: Any, **_signal: Any) -> None:
    """Once a run or a comparison is deleted."""
    file_discard(instance.listing_file if isinstance(instance, InspectionRun) else instance.pairs_file)
