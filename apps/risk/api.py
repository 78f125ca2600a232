from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Site
from apps.core.api import ReadSerializer, ReadViewSet, refuse_unknown
from apps.core.rights import actor_of
from apps.equipment.labels.corrosion import MECHANISMS
from apps.rbi.labels import RISK_LEVELS
from apps.risk import labels
from apps.risk.forms import CELLS, GroupsForm, QuestionForm, RankingForm
from apps.risk.outlook import MOST_PERCENT, Outlook
from apps.risk.rows import group_rows
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

QUESTION = [
    OpenApiParameter("date", OpenApiTypes.DATE, description="Today unless given."),
    OpenApiParameter("measure", enum=list(labels.MEASURES), description="Unless given: financial if all have costs."),
    OpenApiParameter("plans", enum=list(labels.PLANS), description="Those counted; `approved` unless given."),
    OpenApiParameter("unit", int),
    OpenApiParameter("loop", int),
    OpenApiParameter("mechanism", enum=list(MECHANISMS)),
]
RANKING = [
    OpenApiParameter("side", enum=list(labels.SIDES), description="That of the rank, share, `cell` and `level`."),
    OpenApiParameter("cell", enum=CELLS),
    OpenApiParameter("level", enum=list(RISK_LEVELS)),
    OpenApiParameter("reservation", enum=list(labels.RESERVATIONS)),
    OpenApiParameter("q", description="Part of the tag or name."),
]


def _figure(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


class SiteRiskSerializer(ReadSerializer):
    class Meta:
        model = Site
        fields = ["id", "name"]


class MatrixCellSerializer(serializers.Serializer[Any]):
    cell = serializers.CharField(source="name")
    level = serializers.CharField()
    equipment_count = serializers.IntegerField(source="size")


class RiskSideSerializer(serializers.Serializer[Any]):
    total = _figure("Null if no equipment has a figure.")
    carrying_80_percent = serializers.IntegerField(allow_null=True, help_text="How few carry 80 % of the total.")
    matrix = MatrixCellSerializer(many=True)


class RiskBasisSerializer(serializers.Serializer[Any]):
    date = serializers.DateField()
    measure = serializers.CharField()
    quantity = serializers.CharField(help_text="The name of every risk given, which ends with its unit.")
    plans = serializers.CharField()
    gaps = serializers.DictField(child=serializers.IntegerField(), help_text="Equipment left out, or in doubt.")


class RiskSummarySerializer(RiskBasisSerializer):
    equipment_count = serializers.IntegerField()
    without_plans = RiskSideSerializer()
    with_plans = RiskSideSerializer()


class RankedEquipmentSerializer(serializers.Serializer[Any]):
    rank = serializers.IntegerField(allow_null=True)
    equipment = serializers.IntegerField()
    tag = serializers.CharField()
    assessment = serializers.IntegerField()
    component = serializers.CharField()
    mechanism = serializers.CharField()
    risk_without_plans, risk_with_plans = _figure(), _figure()
    share_percent, running_percent = _figure(), _figure()
    cell_without_plans, cell_with_plans = serializers.CharField(), serializers.CharField()
    level_without_plans, level_with_plans = serializers.CharField(), serializers.CharField()
    reservations = serializers.ListField(child=serializers.CharField())


class RiskRankingSerializer(RiskBasisSerializer):
    count = serializers.IntegerField()
    next, previous = serializers.URLField(allow_null=True), serializers.URLField(allow_null=True)
    results = RankedEquipmentSerializer(many=True)


class RiskGroupSerializer(serializers.Serializer[Any]):
    key = serializers.JSONField(allow_null=True, help_text="A unit's or loop's id, or a mechanism's code.")
    name = serializers.CharField()
    equipment_count = serializers.IntegerField()
    risk_without_plans, risk_with_plans, share_percent = _figure(), _figure(), _figure()
    high_count, medium_high_count = serializers.IntegerField(), serializers.IntegerField()
    medium_count, low_count = serializers.IntegerField(), serializers.IntegerField()


class RiskGroupsSerializer(RiskBasisSerializer):
    results = RiskGroupSerializer(many=True)


def _basis(outlook: Outlook) -> dict[str, Any]:
    asked = {"date": outlook.question.day, "plans": outlook.question.plans}
    return asked | {"measure": outlook.measure, "quantity": UPPER_LIMITS[outlook.measure], "gaps": outlook.gaps}


class SiteRiskViewSet(ReadViewSet):
    """The risk across each site, with the site's id. An answer holds one measure of risk."""

    serializer_class = SiteRiskSerializer

    @extend_schema(parameters=QUESTION, responses=RiskSummarySerializer)
    @action(detail=True)
    def summary(self, request: Request, pk: str) -> Response:
        """The total and the matrix at a date, without and with the plans."""
        outlook = self._asked(QuestionForm).outlook()
        sides = {
            name: {
                "total": side.total,
                "carrying_80_percent": side.carrying(MOST_PERCENT),
                "matrix": [cell for row in outlook.cells(name) for cell in row],
            }
            for name, side in outlook.sides.items()
        }
        return Response(RiskSummarySerializer(_basis(outlook) | sides | {"equipment_count": len(outlook.ids)}).data)

    @extend_schema(
        parameters=[*QUESTION, *RANKING, OpenApiParameter("page", int), OpenApiParameter("page_size", int)],
        responses=RiskRankingSerializer,
    )
    @action(detail=True)
    def ranking(self, request: Request, pk: str) -> Response:
        """The equipment, riskiest first."""
        form = self._asked(RankingForm, "page", "page_size")
        outlook = form.outlook()
        page = self.get_paginated_response(self.paginate_queryset(form.ranking(outlook))).data
        return Response(RiskRankingSerializer(_basis(outlook) | page).data)

    @extend_schema(
        parameters=[*QUESTION, OpenApiParameter("by", enum=list(labels.GROUPS))], responses=RiskGroupsSerializer
    )
    @action(detail=True)
    def groups(self, request: Request, pk: str) -> Response:
        """By unit, unless `by` says otherwise; riskiest first."""
        form = self._asked(GroupsForm)
        outlook = form.outlook()
        rows = group_rows(outlook, form.cleaned_data["by"] or "unit")
        return Response(RiskGroupsSerializer(_basis(outlook) | {"results": rows}).data)

    def _asked(self, form_class: type[QuestionForm], *also_known: str) -> Any:
        form = form_class(self.request.query_params, self.get_object(), actor_of(self.request))
        refuse_unknown(self.request.query_params, {*form.fields, *also_known, "format"})
        if not form.is_valid():
            raise serializers.ValidationError({name: [*map(str, errors)] for name, errors in form.errors.items()})
        return form


VIEWSETS: dict[str, Any] = {"site-risks": SiteRiskViewSet}
