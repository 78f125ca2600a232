from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Organisation
from apps.core.api import IdFilter, NumberField, RecordViewSet, StrictSerializer, VisibleRecordField, serializer_for
from apps.core.fields import not_in_future
from apps.core.rights import actor_of
from apps.equipment.labels.materials import STRESS_CODES
from apps.equipment.models import (
    Component,
    CorrosionLoop,
    DamageFacts,
    Equipment,
    Location,
    Material,
    MaterialStrength,
    Toxic,
    Unit,
)
from apps.equipment.services import component_replace, equipment_copy
from apps.equipment.strengths import propose_strengths


class UnitViewSet(RecordViewSet):
    """An area of a site, with the people in it."""

    serializer_class = serializer_for(Unit)
    filterset_fields = ["name"]


class LoopViewSet(RecordViewSet):
    """A fluid and its chemistry, shared by equipment in the same service."""

    serializer_class = serializer_for(CorrosionLoop)
    filterset_fields = ["name"]


class ToxicViewSet(RecordViewSet):
    """A toxic substance in the fluid of a corrosion loop."""

    serializer_class = serializer_for(Toxic)
    named_filters = {"loop": IdFilter("loop")}


class CopySerializer(StrictSerializer):
    tag = serializers.CharField()
    unit = VisibleRecordField(queryset=Unit.objects.all(), required=False, help_text="The original's if left out.")
    in_service_date = serializers.DateField(default=None, allow_null=True)


class EquipmentViewSet(RecordViewSet):
    """A vessel or a line. Set `retired_date` to retire it."""

    serializer_class = serializer_for(Equipment)
    filterset_fields = ["tag", "kind"]
    named_filters = {"loop": IdFilter("loop")}

    @extend_schema(request=CopySerializer, responses={201: serializer_class})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """A twin with the same design, components and locations, and no inspections or readings."""
        original = self.get_object()
        asked = CopySerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        twin = equipment_copy(
            actor=actor_of(request), original=original, **{"unit": original.unit} | asked.validated_data
        )
        return Response(self.get_serializer(twin).data, status.HTTP_201_CREATED)


class ReplacementSerializer(StrictSerializer):
    date = serializers.DateField(validators=[not_in_future])
    furnished_thickness_mm = NumberField()


class ComponentViewSet(RecordViewSet):
    """One wall. A design fact left blank is that of its equipment."""

    serializer_class = serializer_for(Component)
    filterset_fields = ["name", "kind"]

    @extend_schema(request=ReplacementSerializer, responses={201: serializer_class})
    @action(detail=True, methods=["post"])
    def replace(self, request: Request, pk: str) -> Response:
        """Remove this wall on `date`, and give the new one that takes its name, design and locations."""
        old, asked = self.get_object(), ReplacementSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        day, thickness = asked.validated_data["date"], asked.validated_data["furnished_thickness_mm"]
        new = component_replace(actor=actor_of(request), old=old, day=day, furnished_thickness_mm=thickness)
        return Response(self.get_serializer(new).data, status.HTTP_201_CREATED)


class LocationViewSet(RecordViewSet):
    """A condition-monitoring location."""

    serializer_class = serializer_for(Location)
    filterset_fields = ["name"]


class DamageFactsViewSet(RecordViewSet):
    """One mechanism's facts, for an equipment or for one `component`. A mechanism takes only its own keys.

    A blank takes the equipment's record, then what the loop or the exposure holds, then the method's default.
    """

    serializer_class = serializer_for(DamageFacts)
    filterset_fields = ["mechanism"]


class StrengthQuestionSerializer(StrictSerializer):
    organisation = VisibleRecordField(queryset=Organisation.objects.all())
    material = serializers.CharField(max_length=200)
    design_temperature_c = NumberField(default=None)
    design_code = serializers.CharField(default="", max_length=200, help_text="As on the nameplate.")
    year_built = serializers.IntegerField(default=None)
    stress_code = serializers.ChoiceField(list(STRESS_CODES), default="", help_text="Overrides `design_code`.")

    def validate_design_temperature_c(self, value: float | None) -> float | None:
        Equipment._meta.get_field("design_temperature_c").clean(value, None)
        return value


class StrengthProposalSerializer(StrictSerializer):
    values = serializers.DictField(help_text="Fields of an equipment or a component, to send as they are.")
    reasons = serializers.ListField(child=serializers.CharField(), help_text="Why a value is missing.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What to check.")


class MaterialViewSet(RecordViewSet):
    """A material that the organisation added to the library."""

    serializer_class = serializer_for(Material)
    filterset_fields = ["name", "family"]

    @extend_schema(parameters=[StrengthQuestionSerializer], responses=StrengthProposalSerializer)
    @action(detail=False, filter_backends=[], pagination_class=None)
    def proposal(self, request: Request) -> Response:
        """The family and strengths of a built-in or added material at a design temperature. Nothing is stored."""
        asked = StrengthQuestionSerializer(data=request.query_params.dict(), context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return Response(StrengthProposalSerializer(propose_strengths(**asked.validated_data)).data)


class MaterialStrengthViewSet(RecordViewSet):
    """The yield strength and allowable stress of an added material at one temperature."""

    serializer_class = serializer_for(MaterialStrength)
    named_filters = {"material": IdFilter("material")}


VIEWSETS = {
    "materials": MaterialViewSet,
    "material-strengths": MaterialStrengthViewSet,
    "units": UnitViewSet,
    "loops": LoopViewSet,
    "toxics": ToxicViewSet,
    "components": ComponentViewSet,
    "locations": LocationViewSet,
    "damage-facts": DamageFactsViewSet,
}
