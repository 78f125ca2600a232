"""The bases of the REST API. It reads and writes through the same queries and services as the pages."""

import re
from collections.abc import Container, Iterable
from typing import Any, ClassVar

from django import forms
from django.conf import settings
from django.core.exceptions import NON_FIELD_ERRORS, RequestDataTooBig
from django.core.exceptions import ValidationError as ModelValidationError
from django.db import models
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters
from rest_framework import exceptions, permissions, serializers, status, views, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from apps.core import formats
from apps.core.conflicts import sentences_about
from apps.core.fields import PackedJSONField, QuantityField, RangedField
from apps.core.models import HISTORY_HOLDERS, Change
from apps.core.records import Record
from apps.core.rights import actor_of
from apps.core.services import record_delete, record_save
from apps.core.sizes import MEGABYTE
from apps.core.tables import search_changes

_ETAG = re.compile(r'(?:W/)?"?([0-9]{1,18})"?')


class UnseenChangesError(Exception):
    def __init__(self, changes: list[Change]) -> None:
        self.changes = changes


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """A service's refusal is a 400 with the messages by field, like a serializer's."""
    if isinstance(error, UnseenChangesError):
        detail = " ".join(sentences_about(error.changes)) or _("This record has changed since you read it.")
        body = {"detail": detail, "changes": ChangeSerializer(error.changes, many=True).data}
        return Response(body, status.HTTP_412_PRECONDITION_FAILED)
    if isinstance(error, ModelValidationError):
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        general: dict[str, str] = {NON_FIELD_ERRORS: api_settings.NON_FIELD_ERRORS_KEY}
        error = serializers.ValidationError({general.get(name, name): texts for name, texts in by_field.items()})
    elif isinstance(error, RequestDataTooBig):
        limit = formats.number(settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MEGABYTE)
        error = exceptions.ParseError(_("The request is over the limit of {limit} MB.").format(limit=limit))
    elif isinstance(error, RecursionError):
        error = exceptions.ParseError(_("The request is nested too deeply."))
    return views.exception_handler(error, context)


class VisibleRecordField(serializers.PrimaryKeyRelatedField[Any]):
    """The id of a record. One that the user may not see is refused as if it did not exist."""

    def get_queryset(self) -> QuerySet[Any]:
        records: Any = super().get_queryset()
        visible: QuerySet[Any] = records.visible_to(actor_of(self.context["request"]))
        return visible

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, int | str):
            self.fail("incorrect_type", data_type=type(data).__name__)
        return super().to_internal_value(data)


class NumberField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool):
            self.fail("invalid")
        return super().to_internal_value(data)


def refuse_unknown(given: Iterable[str], known: Container[str]) -> None:
    if unknown := [key for key in given if key not in known]:
        raise serializers.ValidationError({key: [_("This is not a known key.")] for key in unknown})


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses unknown keys: a misspelt one must not be dropped silently."""

    def to_internal_value(self, data: Any) -> Any:
        refuse_unknown(data if isinstance(data, dict) else (), self.fields)
        return super().to_internal_value(data)


class ReadSerializer(serializers.ModelSerializer[Any]):
    serializer_related_field = VisibleRecordField
    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        QuantityField: NumberField,
        PackedJSONField: serializers.JSONField,
    }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        if isinstance(model_field, RangedField):
            options["help_text"] = f"{model_field.help_text} {model_field.allowed()}".strip()
        return field_class, options


class RecordSerializer(StrictSerializer, ReadSerializer):
    Meta: ClassVar[Any]
    change_reason = serializers.CharField(write_only=True, required=False, allow_blank=True, max_length=500)

    def get_validators(self) -> list[Any]:
        # The service checks uniqueness, and names the field.
        return []

    def get_uniqueness_extra_kwargs(self, field_names: Any, declared_fields: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}

    def create(self, validated_data: dict[str, Any]) -> Any:
        return self.update(self.Meta.model(), validated_data)

    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        values = dict(validated_data)
        reason = values.pop("change_reason", "")
        relations = {
            field.name: values.pop(field.name) for field in instance._meta.many_to_many if field.name in values
        }
        for name, value in values.items():
            setattr(instance, name, value)
        return record_save(actor=actor_of(self.context["request"]), record=instance, relations=relations, reason=reason)


def serializer_for(model: type[Record]) -> type[RecordSerializer]:
    """The serializer of a record whose keys are simply its fields."""
    meta = type("Meta", (), {"model": model, "fields": "__all__"})
    return type(f"{model.__name__}Serializer", (RecordSerializer,), {"Meta": meta})


class RecordFilterBackend(filters.DjangoFilterBackend):
    """Filters by the id of any ancestor, such as `?site=1`, and by the view's `filterset_fields`."""

    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        model = view.serializer_class.Meta.model
        kinds = ("organisation", "site", "unit", "equipment", "component", "location", "pipeline")
        ancestors = [kind for kind in kinds if issubclass(model, Record) and model.is_under(kind)]
        named = {kind: IdFilter(model.lookup_to(kind)) for kind in ancestors} | view.named_filters
        meta = type("Meta", (), {"model": model, "fields": view.filterset_fields})
        return type(f"{model.__name__}Filter", (filters.FilterSet,), {"Meta": meta, **named})

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        """A misspelt filter must not pass for one that everything matches."""
        known = {*self.get_filterset_class(view).base_filters, "page", "page_size", "format"}
        if view.action == "list":
            refuse_unknown(request.query_params, known)
        return super().filter_queryset(request, queryset, view)


class IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, path: str) -> None:
        super().__init__(path, min_value=0, max_value=models.BigIntegerField.MAX_BIGINT)


class ReadViewSet(viewsets.ReadOnlyModelViewSet[Any]):
    serializer_class: Any
    related: ClassVar[list[str]] = []
    filter_backends = [RecordFilterBackend]
    filterset_fields: ClassVar[list[str]] = []
    named_filters: ClassVar[dict[str, Any]] = {}
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> QuerySet[Any]:
        model = self.serializer_class.Meta.model
        describing = getattr(self, "swagger_fake_view", False)
        records: QuerySet[Any] = (
            model.objects.none() if describing else model.objects.visible_to(actor_of(self.request))
        )
        return records.prefetch_related(*self.related).order_by("pk")

    def get_object(self) -> Any:
        """A write that sends back the record's ETag in If-Match is refused if the record has changed since."""
        record = super().get_object()
        if isinstance(record, Record):
            self._record, self._version = record, Change.objects.latest_id(record)
            if self.request.method not in permissions.SAFE_METHODS:
                self._refuse_unseen_changes(self.request.headers.get("If-Match", "*").strip())
        return record

    def _refuse_unseen_changes(self, etag: str) -> None:
        if etag == "*":
            return
        if not (seen := _ETAG.fullmatch(etag)):
            raise serializers.ValidationError({"If-Match": [_("Send the ETag that came with the record.")]})
        if int(seen[1]) != self._version:
            raise UnseenChangesError(Change.objects.unseen(self._record, int(seen[1])))

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if response.status_code == status.HTTP_200_OK and hasattr(self, "_record"):
            if self.action == "retrieve":
                response["ETag"] = f'"{self._version}"'
            elif self.action in ("update", "partial_update"):
                response["ETag"] = f'"{Change.objects.latest_id(self._record)}"'
        return super().finalize_response(request, response, *args, **kwargs)


class DeletionSerializer(serializers.Serializer[Any]):
    change_reason = serializers.CharField(default="", allow_blank=True, max_length=500)


class RecordViewSet(ReadViewSet, viewsets.ModelViewSet[Any]):
    def perform_destroy(self, instance: Record) -> None:
        given = DeletionSerializer(data=self.request.data or self.request.query_params)
        given.is_valid(raise_exception=True)
        record_delete(actor=actor_of(self.request), record=instance, reason=given.validated_data["change_reason"])


class ChangeSerializer(ReadSerializer):
    organisation = serializers.IntegerField(source="organisation_id")
    site = serializers.IntegerField(source="site_id", allow_null=True)
    equipment = serializers.IntegerField(source="equipment_id", allow_null=True)

    class Meta:
        model = Change
        exclude = [f"{kind}_id" for kind in HISTORY_HOLDERS]


class ChangeViewSet(ReadViewSet):
    """The change history. `before` and `after` hold the fields that changed."""

    serializer_class = ChangeSerializer
    filterset_fields = ["record_type", "action", "origin"]
    named_filters = {
        "record_id": IdFilter("record_id"),
        **{kind: IdFilter(f"{kind}_id") for kind in (*HISTORY_HOLDERS, "user")},
        "since": filters.DateFilter("created_at", "date__gte"),
        "until": filters.DateFilter("created_at", "date__lte"),
        "q": filters.CharFilter(method=lambda changes, _name, text: search_changes(changes, text)),
    }
