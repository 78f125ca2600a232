from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import refuse_unknown
from apps.pipelines.column_lists import list_action
from apps.pipelines.metal_loss.api import MetalLossResultSerializer, ResultViewSet
from apps.pipelines.reliability import labels, lists
from apps.pipelines.reliability.stored import KIND, Features


class ReliabilityResultSerializer(MetalLossResultSerializer):
    pass


class ReliabilityResultViewSet(ResultViewSet):
    """The revisions of reliability studies, under the ids that they have in `study-revisions`, with their rows."""

    serializer_class = ReliabilityResultSerializer
    kind = KIND

    features = list_action(
        "features", lists.FEATURES, "Its features. `is_to_repair=true&sort=priority` gives the repair list."
    )
    kilometres = list_action("kilometres", lists.KILOMETRE_YEARS, "A row for each kilometre and year.")

    @extend_schema(
        operation_id="reliability_results_feature_retrieve",
        parameters=[OpenApiParameter("feature", int, "path"), OpenApiParameter("solver", enum=list(labels.SOLVERS))],
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True, url_path=r"features/(?P<feature>[0-9]{1,9})", filter_backends=[], pagination_class=None)
    def working(self, request: Request, pk: str, feature: str) -> Response:
        """One feature in every year, with its `variables`. With `solver` it is solved again, and nothing is stored."""
        features, solver = Features(self.get_object()), request.query_params.get("solver")
        refuse_unknown(request.query_params, {"solver", "format"})
        if int(feature) >= features.count:
            raise Http404
        if solver is None:
            return Response(features.working(int(feature)))
        if solver not in labels.SOLVERS:
            raise serializers.ValidationError({"solver": [_("This is not a known key.")]})
        return Response(features.solved(int(feature), solver))
