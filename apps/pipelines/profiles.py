"""A line's elevation profile, from a file or from cells pasted out of a spreadsheet."""

import re
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.exports import EXPORTS
from apps.core.files import check_size
from apps.core.forms import reason_field, standalone
from apps.core.rights import Actor, Right
from apps.core.services import record_save
from apps.core.spreadsheets.cells import filled
from apps.core.spreadsheets.numbers import MARKS
from apps.core.spreadsheets.opening import tables_of
from apps.core.spreadsheets.rows import split_fault
from apps.core.spreadsheets.tables import Header, Table
from apps.core.spreadsheets.understanding import Status, Understanding, UnreadableError
from apps.core.tables import heading
from apps.core.views.base import RecordPage
from apps.core.views.records import FormPage
from apps.pipelines.charts import line_chart
from apps.pipelines.models import ElevationProfile, Pipeline
from apps.pipelines.models.points import Point
from apps.pipelines.runs.reading.columns import DISTANCE, Columns
from apps.pipelines.runs.reading.layout import LAYOUT, listing_tables

_KEYS = ("distance_m", "elevation_m")
_TYPED_PAIR = re.compile(rb"\s*[\d.,]*\d +-?[\d.,]+ *[\r\n]")
_UNITS = {"distance_m": ("m", "km", "ft", "mi"), "elevation_m": ("m", "ft")}


def points_in(content: bytes, units: dict[str, str], decimal_mark: str = "") -> list[Point]:
    """`units` are those of the columns whose headers state none. Raises ValidationError."""
    answers = {"decimal_mark": decimal_mark}
    # Typed pairs have no header by which the reader could tell a space from the one in "1 200".
    if _TYPED_PAIR.match(content):
        answers["separator"] = "space"
    understanding = Understanding(timezone.localdate(), answers)
    try:
        tables = tables_of(
            content, understanding, lambda sheet: listing_tables(sheet, understanding, 2), picks_sheet=True
        )
    except UnreadableError as error:
        raise ValidationError(str(error)) from error
    if not tables:
        raise ValidationError(gettext("Several sheets hold such a table. Paste the cells of the one that you want."))
    points = []
    for table in tables:
        headers = _headers(table)
        answers |= {
            f"unit:{each.key}": units[key] for key, each in headers.items() if not DISTANCE.in_header(each.text)
        }
        columns = Columns.of(table, {each: LAYOUT.by_key[key] for key, each in headers.items()}, understanding)
        values = np.column_stack([columns.numbers(key) for key in _KEYS])
        if doubts := [
            each for each in understanding.with_status(Status.OPEN, Status.ASSUMED) if each.key != "encoding"
        ]:
            raise ValidationError(f"{doubts[0].label} — {doubts[0].note}")
        points += _points(columns, values)
    return points


def _headers(table: Table) -> dict[str, Header]:
    """By their names, or else the two columns in their order."""
    named = [(own.key, each) for each in table.headers for own in LAYOUT.fields_for(each) if own.key in _KEYS]
    if sorted(key for key, _header in named) == list(_KEYS):
        return dict(named)
    used = [each for each in table.headers if table.column(each.index) - {""}]
    if len(used) != len(_KEYS):
        raise ValidationError(gettext("Give two columns, or head them “Distance” and “Elevation”."))
    return dict(zip(_KEYS, used[::-1] if ("elevation_m", used[0]) in named else used, strict=True))


def _points(columns: Columns, values: Any) -> list[Point]:
    table, points = columns.table, []
    for row, (index, cells) in enumerate(table.rows()):
        fault = split_fault(table, cells, {each.index for each in columns.headers.values()})
        if not fault and np.isfinite(values[row]).all():
            points.append(dict(zip(_KEYS, values[row].tolist(), strict=True)))
        elif filled(cells):
            faults = [columns.fault(key, row) for key, value in zip(_KEYS, values[row], strict=True) if np.isinf(value)]
            message = fault or " ".join(faults) or gettext("A distance or an elevation is missing.")
            raise ValidationError(
                gettext("Line {line}: {message}").format(line=table.origin(index).line, message=message)
            )
    return points


def _unit_field(label: Any, key: str) -> forms.ChoiceField:
    choices = [(each, each) for each in _UNITS[key]]
    return forms.ChoiceField(label=label, choices=choices, help_text=_("Unless the column's header states it."))


class ProfileForm(forms.Form):
    introduction = _(
        "Two columns: the distance from the inlet and the elevation, from one end of the line to the other. "
        "They replace the profile on record, which stays in the history."
    )
    file = forms.FileField(label=_("File"), required=False)
    pasted = forms.CharField(
        label=_("Or paste the cells"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 10, "spellcheck": "false"}),
    )
    distance_unit = _unit_field(_("Unit of the distances"), "distance_m")
    elevation_unit = _unit_field(_("Unit of the elevations"), "elevation_m")
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"), required=False, choices={"": _("As the numbers show"), **MARKS}
    )
    survey = standalone(ElevationProfile, "survey")
    change_reason = reason_field()

    def __init__(self, *args: Any, actor: Actor, pipeline: Pipeline, **kwargs: Any) -> None:
        self.actor, self.profile = actor, pipeline.profiles.first() or ElevationProfile(pipeline=pipeline)
        super().__init__(*args, **kwargs)
        self.initial["survey"] = self.profile.survey

    def store(self) -> ElevationProfile:
        given = self.cleaned_data
        if bool(given["file"]) == bool(given["pasted"].strip()):
            raise ValidationError({"file": gettext("Either choose a file or paste the cells.")})
        units = {"distance_m": given["distance_unit"], "elevation_m": given["elevation_unit"]}
        try:
            if given["file"]:
                check_size(given["file"])
            content = given["file"].read() if given["file"] else given["pasted"].encode()
            self.profile.points, self.profile.survey = points_in(content, units, given["decimal_mark"]), given["survey"]
            return record_save(actor=self.actor, record=self.profile, reason=given["change_reason"])
        except ValidationError as error:
            raise ValidationError({"file" if given["file"] else "pasted": error.messages}) from error


class ProfileImportPage(FormPage[Pipeline]):
    right = Right.ENGINEER
    form_class = ProfileForm
    title = _("Import the profile")

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "pipeline": self.record}


class ProfilePage(RecordPage[Pipeline]):
    template_name = "pipelines/profile.html"
    title = _("Elevation profile")
    is_tab = True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        profile = self.record.profiles.first()
        rows = [[each[key] for key in _KEYS] for each in (profile.points if profile else [])]
        headings = [heading(_("Distance"), "distance_m"), heading(_("Elevation"), "elevation_m")]
        if export := EXPORTS.get(request.GET.get("export", "")):
            return export([headings, *rows], f"{self.record}-{self.title}")
        if not rows:
            return self.render_to_response(self.get_context_data())
        distances, heights = np.array(rows).T
        stations = list(self.record.stations.values_list("name", "distance_m"))
        places = {
            _("Inlet"): 0,
            _("Lowest point"): heights.argmin(),
            _("Highest point"): heights.argmax(),
            _("Outlet"): -1,
        }
        context = self.get_context_data(
            profile=profile,
            chart=line_chart(headings[1], distances, heights, stations),
            landmarks=[
                (label, *(formats.quantity(each, "_m", None) for each in rows[row])) for label, row in places.items()
            ],
        )
        return self.render_to_response(context)
