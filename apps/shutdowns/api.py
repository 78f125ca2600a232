from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Site
from apps.core.api import (
    IdFilter,
    NumberField,
    ReadSerializer,
    ReadViewSet,
    RecordViewSet,
    StrictSerializer,
    VisibleRecordField,
    serializer_for,
)
from apps.core.rights import actor_of
from apps.jobs.api import JobSerializer, accepted
from apps.shutdowns import labels
from apps.shutdowns.accepting import acceptance_request
from apps.shutdowns.forms import DEFAULTS, check_time_limit
from apps.shutdowns.models import Schedule, ScheduleLine, Shutdown, TaskRate
from apps.shutdowns.planning import planning_request


class ShutdownViewSet(RecordViewSet):
    """A shutdown window. With no `units` it stops the whole site."""

    serializer_class = serializer_for(Shutdown)
    related = ["units"]


class TaskRateViewSet(RecordViewSet):
    """The hours and cost of one kind of task. A task with no rate takes an invented example."""

    serializer_class = serializer_for(TaskRate)
    filterset_fields = ["task", "equipment_kind"]


class ScheduleSerializer(ReadSerializer):
    is_accepted = serializers.BooleanField(read_only=True)

    class Meta:
        model = Schedule
        exclude = ["updated_at"]


class ScheduleSummarySerializer(ScheduleSerializer):
    class Meta:
        model = Schedule
        exclude = ["updated_at", *Schedule.DOCUMENTS]


class ShutdownPlanningSerializer(StrictSerializer):
    site = VisibleRecordField(queryset=Site.objects.all())
    end_date = serializers.DateField(required=False, allow_null=True, help_text="By default, the site's plan period.")
    risk_measure = serializers.ChoiceField(list(labels.MEASURES.items()), default=DEFAULTS["risk_measure"])
    plain_grade = serializers.ChoiceField(list(labels.PLAIN_GRADES), default=DEFAULTS["plain_grade"])
    time_limit_s = NumberField(validators=[check_time_limit], default=DEFAULTS["time_limit_s"])
    separate_stops = serializers.BooleanField(default=DEFAULTS["separate_stops"])


class ScheduleViewSet(ReadViewSet):
    """Shutdown schedules never change. A list gives their summary; one alone gives its input and result too."""

    serializer_class = ScheduleSerializer
    filterset_fields = ["status"]

    def get_serializer_class(self) -> Any:
        return ScheduleSummarySerializer if self.action == "list" else ScheduleSerializer

    def get_queryset(self) -> QuerySet[Any]:
        schedules = super().get_queryset().select_related("acceptance")
        return schedules.defer(*Schedule.DOCUMENTS) if self.action == "list" else schedules

    @extend_schema(request=ShutdownPlanningSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Start a job that plans a site's shutdowns from today. Its result names the schedule."""
        asked = ShutdownPlanningSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return accepted(planning_request(actor=actor_of(request), **asked.validated_data))

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        """Start a job that writes the schedule into the draft plans."""
        return accepted(acceptance_request(actor=actor_of(request), schedule=self.get_object()))


class ScheduleLineSerializer(ReadSerializer):
    class Meta:
        model = ScheduleLine
        fields = ["id", "schedule", "assessment", "tag", "result"]


class ScheduleLineViewSet(ReadViewSet):
    """One equipment in a shutdown schedule: its visits, its risk and its place in the budget ranking."""

    serializer_class = ScheduleLineSerializer
    named_filters = {"schedule": IdFilter("schedule"), "equipment": IdFilter("assessment__equipment")}


VIEWSETS: dict[str, Any] = {
    "shutdowns": ShutdownViewSet,
    "task-rates": TaskRateViewSet,
    "shutdown-schedules": ScheduleViewSet,
    "shutdown-schedule-lines": ScheduleLineViewSet,
}
