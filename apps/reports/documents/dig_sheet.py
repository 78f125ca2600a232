"""The location sheet of a dig, to take to the ditch and write on."""

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.pipelines.digs.labels import REPAIRS
from apps.pipelines.digs.location import Location
from apps.pipelines.digs.sketch import sketch
from apps.pipelines.models import Dig
from apps.reports.catalogue import DocumentKind
from apps.reports.facts import Fact
from apps.reports.rendering import Document, Header


def dig_sheet(dig: Dig) -> Document:
    line, location = dig.pipeline, Location(dig)
    marks = {
        dig.state_label: dig.is_cancelled,
        _("Generated run"): dig.run.is_generated,
        _("Invented data"): line.site.is_invented and not dig.run.is_generated,
    }
    header = Header(
        title=_("Dig location sheet"),
        name=line.name or line.tag,
        tag=f"{line.tag} · {dig}",
        site=line.site.name,
        date=formats.day(timezone.localdate()),
        inspector="\N{NO-BREAK SPACE}",
        revision=None,
        marks=[mark for mark, applies in marks.items() if applies],
    )
    planned = [(_("Priority"), dig.priority_label), (_("Due date"), formats.day(dig.due_date))]
    context = {
        "dig": dig,
        "location": location,
        "facts": [Fact(*each) for each in (*location.facts(), *planned)],
        "sketch": sketch(location),
        "to_measure": [*(each["id"] for each in location.defects if each["is_listed"]), ""],
        "repair_kinds": REPAIRS.values(),
    }
    return Document(
        "reports/dig_sheet.html",
        f"{line.tag}-{dig}",
        header,
        context,
        stylesheets=["dig_sheet.css"],
        is_form=True,
    )


# A line may have hundreds, so they are offered on their own pages and not among the site's documents.
KINDS = {
    "dig_sheet": DocumentKind(
        gettext_lazy("Dig location sheet"), Dig, dig_sheet, lambda _scope: (), is_form=True, has_tables=False
    )
}
