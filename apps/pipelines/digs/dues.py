"""What digs put on a site's calendar."""

from collections.abc import Iterator

from django.urls import reverse

from apps.accounts.models import Site
from apps.core import formats
from apps.core.dues import Due
from apps.pipelines.digs.labels import PRIORITIES
from apps.pipelines.models.digs import Dig, dig_name


def unfinished_digs(site: Site) -> Iterator[Due]:
    digs = Dig.objects.filter(pipeline__site=site, state__in=Dig.UNFINISHED).exclude(due_date=None)
    columns = ("pk", "due_date", "number", "priority", "start_m", "pipeline__tag")
    for pk, day, number, priority, distance, tag in digs.values_list(*columns):
        title = f"{dig_name(number)} · {formats.quantity(round(distance), 'distance_m', None)} · {PRIORITIES[priority]}"
        yield Due(f"dig-{pk}", day, title, reverse("dig-detail", args=[pk]), tag=tag)
