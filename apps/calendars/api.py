from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Site
from apps.calendars.entries import STATES, Entries, EntryFilter
from apps.calendars.ical import ical_download
from apps.core.api import ReadSerializer, ReadViewSet, refuse_unknown

FILTERS = [
    OpenApiParameter("q", description="Part of the tag or title."),
    OpenApiParameter("state", enum=list(STATES)),
    OpenApiParameter("legal", bool),
    OpenApiParameter("source"),
    OpenApiParameter("assignee", int, description="A user's id."),
    OpenApiParameter("since", OpenApiTypes.DATE),
    OpenApiParameter("until", OpenApiTypes.DATE),
]


class CalendarSerializer(ReadSerializer):
    class Meta:
        model = Site
        fields = ["id", "name"]


class DueDateSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="Unique in the site. It stays when the date moves.")
    date = serializers.DateField()
    state = serializers.ChoiceField(list(STATES), help_text="`soon` is from today to 30 days ahead.")
    is_legal = serializers.BooleanField()
    source = serializers.CharField()  # type: ignore[assignment]
    title = serializers.CharField()
    url = serializers.CharField(help_text="The path of its page.")
    equipment = serializers.IntegerField(source="equipment_id", allow_null=True)
    tag = serializers.CharField()
    assignee = serializers.IntegerField(source="assignee_id", allow_null=True)


class CalendarViewSet(ReadViewSet):
    """Each site has one calendar, with the site's id."""

    serializer_class = CalendarSerializer

    @extend_schema(parameters=FILTERS, filters=False, responses=DueDateSerializer(many=True))
    @action(detail=True)
    def dates(self, request: Request, pk: str) -> Response:
        """What is overdue or to come, earliest first."""
        entries: Any = self._entries(self.get_object())
        return self.get_paginated_response(DueDateSerializer(self.paginate_queryset(entries), many=True).data)

    @extend_schema(parameters=FILTERS, responses={(200, "text/calendar"): OpenApiTypes.BINARY})
    @action(detail=True)
    def ical(self, request: Request, pk: str) -> HttpResponse:
        """The same as an iCalendar file."""
        site = self.get_object()
        return ical_download(request, site, self._entries(site))

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A calendar program asks for text/calendar, which is not one of the API's renderers.
        return super().perform_content_negotiation(request, force=force or self.action == "ical")

    def _entries(self, site: Site) -> Entries:
        filters = EntryFilter(self.request.query_params, site)
        refuse_unknown(self.request.query_params, {*filters.fields, "page", "page_size", "format"})
        if not filters.is_valid():
            raise serializers.ValidationError({name: [*map(str, errors)] for name, errors in filters.errors.items()})
        return filters.entries()


VIEWSETS: dict[str, Any] = {"calendars": CalendarViewSet}
