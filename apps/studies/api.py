from collections.abc import Callable
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import Http404, HttpResponseBase
from django.utils.translation import gettext as _
from django_filters import CharFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import (
    IdFilter,
    ReadSerializer,
    ReadViewSet,
    RecordSerializer,
    RecordViewSet,
    StrictSerializer,
    refuse_unknown,
)
from apps.core.display import label_of
from apps.core.fields import RangedField
from apps.core.files import file_response
from apps.core.rights import actor_of
from apps.jobs.api import JobSerializer, accepted
from apps.studies import approval, parameters
from apps.studies.forms import LONGEST_COMMENT
from apps.studies.kinds import KINDS
from apps.studies.models import Study, StudyRevision
from apps.studies.parameters import PREFIX, Pick
from apps.studies.running import study_run
from apps.studies.tables import state_filter

_FIXED = ("kind", "subject_type", "subject_id")


class StudySerializer(RecordSerializer):
    kind = serializers.CharField(max_length=40, help_text="Such as `hydraulics`.")
    subject_type = serializers.CharField(max_length=40, help_text="Such as `pipeline`.")
    subject_id = serializers.IntegerField(min_value=0, max_value=10**18)
    parameters = serializers.DictField(required=False, help_text="See `form`. A key left out keeps its value.")

    class Meta:
        model = Study
        exclude = ["refusals", "facts_version"]

    def create(self, validated_data: dict[str, Any]) -> Any:
        if (kind := KINDS.get(validated_data["kind"])) is None:
            raise serializers.ValidationError({"kind": [_one_of(KINDS)]})
        if (model := kind.subject_model(validated_data["subject_type"])) is None:
            raise serializers.ValidationError({"subject_type": [_one_of(each.kind_name() for each in kind.subjects)]})
        visible = model.objects.visible_to(actor_of(self.context["request"]))
        if (subject := visible.filter(pk=validated_data["subject_id"]).first()) is None:
            raise serializers.ValidationError({"subject_id": [_("There is no such record.")]})
        return self.update(Study.about(subject, kind.code), validated_data)

    def update(self, instance: Study, validated_data: dict[str, Any]) -> Any:
        if moved := [
            key for key in _FIXED if validated_data.get(key, getattr(instance, key)) != getattr(instance, key)
        ]:
            raise serializers.ValidationError({key: [_("This cannot be changed. Start a new study.")] for key in moved})
        given = parameters.flat(validated_data.get("parameters", {}))
        # What was stored for a record since deleted may come back unchanged.
        known = {PREFIX + key for key in (*instance.parameter_fields, *parameters.flat(instance.parameters))}
        refuse_unknown((PREFIX + key for key in given), known)
        return super().update(instance, validated_data | {"parameters": parameters.nested(instance.values | given)})


def _one_of(words: Any) -> str:
    return _("must be one of: {expected}").format(expected=", ".join(words))


class ParameterSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="A dot nests it inside `parameters`.")
    group = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    is_required = serializers.BooleanField()
    default = serializers.JSONField()
    allowed = serializers.CharField(help_text="Its range, as a sentence.")
    choices = serializers.ListField(child=serializers.JSONField())


class StudyViewSet(RecordViewSet):
    """A study's draft. `run` stores its next revision, and `latest` names the last."""

    serializer_class = StudySerializer
    filterset_fields = ["kind", "subject_type"]
    named_filters = {"subject_id": IdFilter("subject_id"), "equipment": IdFilter("equipment"), "state": state_filter()}

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"], filter_backends=[])
    def run(self, request: Request, pk: str) -> Response:
        """Start the job. Its result names the `revision`, or gives the `messages` of a refusal."""
        return accepted(study_run(actor=actor_of(request), study=self.get_object()))

    @extend_schema(responses=ParameterSerializer(many=True))
    @action(detail=True, filter_backends=[], pagination_class=None)
    def form(self, request: Request, pk: str) -> Response:
        """The keys of its `parameters`."""
        described = [
            {
                "key": key,
                "group": str(group.title),
                "label": label_of(field),
                "is_required": not field.blank and not field.has_default(),
                "default": parameters.plain(field.get_default()),
                "allowed": field.allowed() if isinstance(field, RangedField) else "",
                "choices": list(field.names if isinstance(field, Pick) else dict(field.flatchoices)),
            }
            for group in self.get_object().groups
            for key, field in group.fields.items()
        ]
        return Response(described)


class RevisionSummarySerializer(ReadSerializer):
    kind = serializers.CharField(source="study.kind")

    class Meta:
        model = StudyRevision
        exclude = [*StudyRevision.DOCUMENTS, "input_file", "result_file", "author_ids", "changed_facts"]


class RevisionSerializer(RevisionSummarySerializer):
    warnings = serializers.SerializerMethodField(help_text="As sentences.")

    class Meta:
        model = StudyRevision
        exclude = ["input_file", "result_file", "author_ids"]

    @extend_schema_field(serializers.ListField(child=serializers.CharField()))
    def get_warnings(self, revision: StudyRevision) -> list[str]:
        notices = revision.definition.notices(revision)
        return [" — ".join(filter(None, [", ".join(each.components), each.text])) for each in notices]


class RevisionSubmissionSerializer(StrictSerializer):
    comment = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_COMMENT)


class RevisionReturnSerializer(StrictSerializer):
    comment = serializers.CharField(max_length=LONGEST_COMMENT)


class RevisionApprovalSerializer(StrictSerializer):
    password = serializers.CharField(trim_whitespace=False, write_only=True)
    waive_second_person = serializers.BooleanField(default=False)


def _act(name: str, service: Callable[..., StudyRevision], takes: type[StrictSerializer], says: str) -> Any:
    def run(view: ReadViewSet, request: Request, pk: str) -> Response:
        revision, asked = view.get_object(), takes(data=request.data)
        asked.is_valid(raise_exception=True)
        done = service(actor=actor_of(request), revision=revision, **asked.validated_data)
        return Response(RevisionSummarySerializer(done, context=view.get_serializer_context()).data)

    run.__name__, run.__doc__ = name, says
    routed: Any = action(detail=True, methods=["post"], url_path=name.replace("_", "-"), filter_backends=[])
    return extend_schema(request=takes, responses=RevisionSummarySerializer)(routed(run))


def _columns(part: str) -> Any:
    def run(view: ReadViewSet, request: Request, pk: str) -> HttpResponseBase:
        if (stored := getattr(view.get_object(), f"{part}_file")) is None:
            raise Http404
        return file_response(stored)

    run.__name__, run.__doc__ = f"{part}_columns", f"The {part}'s long columns, if it has any, for `numpy.load`."
    routed: Any = action(detail=True, url_path=f"{part}-columns", filter_backends=[])
    return extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})(routed(run))


class StudyRevisionViewSet(ReadViewSet):
    """The stored runs of studies. `documents/print/?kind=study` gives one as PDF or Excel."""

    serializer_class = RevisionSerializer
    related = ["study"]
    filterset_fields = ["state", "is_stale"]
    named_filters = {"study": IdFilter("study"), "kind": CharFilter("study__kind")}

    submit = _act("submit", approval.revision_submit, RevisionSubmissionSerializer, "Submit it for approval.")
    approve = _act("approve", approval.revision_approve, RevisionApprovalSerializer, "Approve and issue it.")
    send_back = _act("send_back", approval.revision_return, RevisionReturnSerializer, "Return it.")
    input_columns = _columns("input")
    result_columns = _columns("result")

    def get_serializer_class(self) -> Any:
        return RevisionSummarySerializer if self.action == "list" else RevisionSerializer

    def get_queryset(self) -> QuerySet[Any]:
        sources = Prefetch("sources", StudyRevision.objects.only("pk"))
        return super().get_queryset().defer(*StudyRevision.DOCUMENTS).prefetch_related(sources)


VIEWSETS: dict[str, Any] = {"studies": StudyViewSet, "study-revisions": StudyRevisionViewSet}
