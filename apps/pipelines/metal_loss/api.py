from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import IdFilter, ReadSerializer, ReadViewSet
from apps.pipelines.column_lists import list_action
from apps.pipelines.metal_loss import lists
from apps.pipelines.metal_loss.features import KIND, Features
from apps.studies.models import StudyRevision


class MetalLossResultSerializer(ReadSerializer):
    class Meta:
        model = StudyRevision
        fields = ["id", "study", "number", "name", "state", "is_stale", "summary"]


class ResultViewSet(ReadViewSet):
    kind: str
    filterset_fields = ["state", "is_stale"]
    named_filters = {"study": IdFilter("study")}

    not_assessed = list_action("not_assessed", lists.NOT_ASSESSED, "The dents, cracks and other such anomalies.")

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(study__kind=self.kind).defer(*StudyRevision.DOCUMENTS)


class MetalLossResultViewSet(ResultViewSet):
    """The revisions of metal-loss studies, under the ids that they have in `study-revisions`, with their rows."""

    serializer_class = MetalLossResultSerializer
    kind = KIND

    features = list_action(
        "features", lists.FEATURES, "Its features. `is_on_dig_list=true&sort=priority` gives the dig list."
    )

    @extend_schema(
        operation_id="metal_loss_results_feature_retrieve",
        parameters=[OpenApiParameter("feature", int, "path")],
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True, url_path=r"features/(?P<feature>[0-9]{1,9})", filter_backends=[], pagination_class=None)
    def working(self, request: Request, pk: str, feature: str) -> Response:
        """One feature, with its `defects`, its `acceptance_curve` and its result under each of the `models`."""
        features = Features(self.get_object())
        if int(feature) >= features.count:
            raise Http404
        return Response(features.working(int(feature)))
