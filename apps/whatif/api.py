from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import formats
from apps.core.api import StrictSerializer
from apps.core.rights import actor_of
from apps.rbi import api as rbi
from apps.whatif import questions
from apps.whatif.facts import refusal_text
from apps.whatif.forms import scenario_address
from apps.whatif.sensitivity import advice
from pressureguard.engine import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.scenarios import ASSUMPTIONS
from pressureguard.engine.rbi.scenarios.inputs import Scenario


def _objects(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=help_text)


class WhatIfSerializer(serializers.Serializer[Any]):
    date = serializers.DateField(help_text="The day of the work.")
    baseline = serializers.DictField(help_text="The outcome, dates and curves without the scenario.")
    scenario = serializers.DictField(help_text="The same, with it.")
    differences = _objects("The keys of the input that it changes.")
    assumptions = _objects("Each has a `code` and a `message`.")
    input = serializers.DictField(help_text="The changed input of `rbi`, from the day of the work.")


class RemedySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="inspect, protect, reline, derate, replace or replace_thicker.")
    components = serializers.ListField(child=serializers.CharField())
    scenario = serializers.DictField(help_text="To send to `what-if`.")
    url = serializers.CharField(help_text="Its what-if page.")
    is_enough = serializers.BooleanField()
    planned_after_due = serializers.BooleanField(help_text="The inspection is booked later than it would be due.")
    outcome = serializers.CharField()
    next_inspection_date = serializers.DateField()
    next_inspection_basis = serializers.CharField()
    holds_until = serializers.DateField(allow_null=True)
    holds_until_component = serializers.CharField(allow_null=True)


class OtherAssessmentSerializer(StrictSerializer):
    other = serializers.IntegerField(
        required=False, min_value=1, max_value=2**62, help_text="By default, the assessment before this one."
    )


class ComparisonSerializer(serializers.Serializer[Any]):
    before = serializers.DictField()
    after = serializers.DictField()
    change = serializers.DictField(help_text="Of each quantity of the worst component. The steps add up to it.")
    steps = _objects("Each has its `causes`, its `change` and the `state` that it leads to.")
    renamed = serializers.DictField(child=serializers.CharField())


class SensitivitySerializer(serializers.Serializer[Any]):
    target_date = serializers.DateField(allow_null=True)
    horizon_date = serializers.DateField()
    next_inspection_date = serializers.DateField()
    next_inspection_basis = serializers.CharField()
    limit_share = serializers.FloatField(allow_null=True)
    inputs = _objects("In falling order of effect, each tried `low` and `high`.")


def _inlined(node: Any, definitions: dict[str, Any]) -> Any:
    """Pydantic's schema as OpenAPI 3.0 takes it: with no references, no nulls and its own exclusive bounds."""
    if isinstance(node, list):
        return [_inlined(each, definitions) for each in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node or "anyOf" in node:
        meant = node["anyOf"][0] if "anyOf" in node else definitions[node["$ref"].rpartition("/")[2]]
        return _inlined(meant, definitions)
    if "exclusiveMinimum" in node:
        node = node | {"minimum": node["exclusiveMinimum"], "exclusiveMinimum": True}
    return {key: _inlined(each, definitions) for key, each in node.items() if key != "$defs"}


_SCENARIO = Scenario.model_json_schema()


@contextmanager
def _refusals() -> Iterator[None]:
    """The engine's refusal is a 400, by the dotted path of each key."""
    try:
        yield
    except InputError as error:
        found = {".".join(map(str, each.path)) or "non_field_errors": each for each in error.problems}
        raise serializers.ValidationError(
            {key: [refusal_text(each, each.key)] for key, each in found.items()}
        ) from None


class AssessmentViewSet(rbi.AssessmentViewSet):
    __doc__ = rbi.AssessmentViewSet.__doc__

    @extend_schema(request={"application/json": _inlined(_SCENARIO, _SCENARIO["$defs"])}, responses=WhatIfSerializer)
    @action(detail=True, methods=["post"], url_path="what-if")
    def what_if(self, request: Request, pk: str) -> Response:
        """Try a scenario on a copy of the input. Nothing is stored, and every role may ask."""
        assessment = self.get_object()
        with _refusals():
            answer = questions.what_if(assessment, cast(Json, request.data))
        for each in answer["assumptions"]:
            each["message"] = formats.fill(ASSUMPTIONS[each["code"]], each)
        return Response(answer)

    @extend_schema(responses=RemedySerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def remedies(self, request: Request, pk: str) -> Response:
        """The usual remedies, each tried alone. Empty unless the outcome is `mitigate`."""
        assessment = self.get_object()
        with _refusals():
            found = questions.remedies(assessment)
        return Response([each | {"url": scenario_address(assessment, each["scenario"])} for each in found])

    @extend_schema(parameters=[OtherAssessmentSerializer], responses=ComparisonSerializer)
    @action(detail=True, filter_backends=[])
    def comparison(self, request: Request, pk: str) -> Response:
        """Why the risk differs between this and another assessment of the equipment, from the earlier to the later."""
        assessment, actor = self.get_object(), actor_of(request)
        asked = OtherAssessmentSerializer(data={key: each for key, each in request.GET.items() if key != "format"})
        asked.is_valid(raise_exception=True)
        wanted = asked.validated_data.get("other")
        other = (
            questions.others(assessment, actor).filter(pk=wanted).first()
            if wanted
            else questions.usual_other(assessment, actor)
        )
        if other is None:
            raise serializers.ValidationError({"other": [_("Give another assessment of the same equipment.")]})
        return Response(questions.comparison(assessment, other))

    @extend_schema(responses=SensitivitySerializer)
    @action(detail=True, filter_backends=[])
    def sensitivity(self, request: Request, pk: str) -> Response:
        """How far each uncertain input, moved alone, moves the dates and the risk."""
        assessment = self.get_object()
        with _refusals():
            answer = questions.sensitivity(assessment)
        for each in answer["inputs"]:
            each["advice"] = advice(each["path"])
        return Response(answer)


VIEWSETS: dict[str, Any] = {"assessments": AssessmentViewSet}
