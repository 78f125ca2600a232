from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import ReadSerializer, ReadViewSet
from apps.core.rights import actor_of
from apps.jobs.models import Job
from apps.jobs.services import job_cancel, job_run_again


class JobSerializer(ReadSerializer):
    result = serializers.JSONField(source="presented_result", read_only=True)
    status_text = serializers.CharField(read_only=True)
    seconds_left = serializers.IntegerField(read_only=True, allow_null=True)

    class Meta:
        model = Job
        exclude = ["step", "address", "heard_at", "updated_at"]


def accepted(job: Job) -> Response:
    return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)


class JobViewSet(ReadViewSet):
    """Background work. Poll a job until its `state` is `succeeded`, `failed` or `cancelled`."""

    serializer_class = JobSerializer
    filterset_fields = ["state", "kind"]

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"], url_path="run-again")
    def run_again(self, request: Request, pk: str) -> Response:
        """Start a new job for what a failed or cancelled one left undone."""
        return accepted(job_run_again(actor=actor_of(request), job=self.get_object()))

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop an assessment once its batches in hand are stored."""
        return accepted(job_cancel(actor=actor_of(request), job=self.get_object()))
