from typing import Any

from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import IdFilter, RecordViewSet, StrictSerializer, VisibleRecordField, serializer_for
from apps.core.fields import plausible_date
from apps.core.rights import actor_of
from apps.pipelines.digs.from_studies import FEATURES_OF_KINDS, features_of, study_digs_open
from apps.pipelines.digs.labels import PRIORITIES, STATES
from apps.pipelines.models import Dig, DigMeasurement, DigRepair
from apps.studies.models import StudyRevision

DigSerializer: Any = serializer_for(Dig)


class DigOpeningSerializer(StrictSerializer):
    revision = VisibleRecordField(queryset=StudyRevision.objects.filter(study__kind__in=list(FEATURES_OF_KINDS)))
    features = serializers.ListField(
        child=serializers.IntegerField(min_value=0),
        required=False,
        allow_empty=False,
        help_text="The `feature` of rows on its dig list or repair list. If left out: the whole list.",
    )
    due_date = serializers.DateField(required=False, allow_null=True, validators=[plausible_date])


class DigViewSet(RecordViewSet):
    """An excavation, opened from the dig list of a metal-loss study or the repair list of a reliability study."""

    serializer_class = DigSerializer
    named_filters = {
        "run": IdFilter("run"),
        "state": filters.ChoiceFilter(choices=list(STATES.items())),
        "priority": filters.ChoiceFilter(choices=list(PRIORITIES.items())),
    }

    @extend_schema(request=DigOpeningSerializer, responses={201: DigSerializer(many=True)})
    def create(self, request: Request) -> Response:
        """Gives the digs that were opened or widened. A feature that already has its dig is passed over."""
        asked = DigOpeningSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        values = {"features": features_of(asked.validated_data["revision"]).dig_list().tolist(), **asked.validated_data}
        digs = study_digs_open(actor=actor_of(request), **values)
        return Response(self.get_serializer(digs, many=True).data, status.HTTP_201_CREATED)


class DigMeasurementViewSet(RecordViewSet):
    """One of a dig's `defects` as found, or another with its `offset_m`.

    `profile` is a list of `{"position_mm", "depth_mm"}`.
    """

    serializer_class = serializer_for(DigMeasurement)
    named_filters = {"dig": IdFilter("dig")}


class DigRepairViewSet(RecordViewSet):
    """Its offsets are measured downstream from the dig's `reference_m`."""

    serializer_class = serializer_for(DigRepair)
    named_filters = {"dig": IdFilter("dig")}
