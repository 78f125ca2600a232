"""What the API gives of plans, tasks and deferrals, and what each act takes."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.models import User
from apps.core.api import NumberField, ReadSerializer, StrictSerializer, VisibleRecordField, refuse_unknown
from apps.core.rights import Right, actor_of
from apps.fieldwork.labels import MEASURES
from apps.inspections.labels import GRADES
from apps.inspections.models import Inspection
from apps.inspections.techniques import TECHNIQUES
from apps.plans.completing import shortfalls
from apps.plans.models import Deferral, Plan, Task
from apps.plans.readiness import obstacles_of
from apps.plans.revisions import differences_of
from apps.plans.wording import Wording
from apps.plans.writing import LONGEST_TEXT
from apps.rbi.coverage_api import NotIncludedSerializer


def _text(*, required: bool = True) -> serializers.CharField:
    return serializers.CharField(required=required, allow_blank=not required, max_length=LONGEST_TEXT)


class PlanSummarySerializer(ReadSerializer):
    is_stale = serializers.BooleanField(read_only=True)

    class Meta:
        model = Plan
        exclude = ["differences"]


class PlanSerializer(PlanSummarySerializer):
    not_included = NotIncludedSerializer(source="assessment.not_included", many=True, read_only=True)
    differences = serializers.SerializerMethodField(help_text="From the last approved revision.")
    obstacles = serializers.SerializerMethodField(help_text="What keeps it from being submitted or approved.")

    class Meta:
        model = Plan
        fields = "__all__"

    def get_differences(self, plan: Plan) -> dict[str, Any] | None:
        return differences_of(plan)

    def get_obstacles(self, plan: Plan) -> list[str]:
        return obstacles_of(plan) if plan.is_pending else []


@extend_schema_field(OpenApiTypes.EMAIL)
class AssigneeField(serializers.SlugRelatedField[User]):
    def __init__(self, **options: Any) -> None:
        super().__init__("email", allow_null=True, help_text="The e-mail address of a member.", **options)

    def get_queryset(self) -> Any:
        organisations = actor_of(self.context["request"]).organisation_ids(Right.READ)
        return User.objects.filter(memberships__organisation__in=organisations).distinct()

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.EmailField().run_validation(data).lower())


class TaskSerializer(ReadSerializer):
    code = serializers.CharField(read_only=True)
    plan_state = serializers.CharField(source="plan.state", read_only=True)
    is_planned_late = serializers.BooleanField(read_only=True)
    current_due_date = serializers.DateField(
        read_only=True, help_text="The sooner legal date or the deferred date, if there is one."
    )
    assignee = AssigneeField()
    why = serializers.SerializerMethodField()

    class Meta:
        model = Task
        fields = "__all__"

    def get_why(self, task: Task) -> str:
        return Wording(task).why


class TaskDetailSerializer(TaskSerializer):
    shortfalls = serializers.SerializerMethodField(help_text="Where the work recorded is less than was asked.")

    def get_shortfalls(self, task: Task) -> list[str]:
        return shortfalls(task)


class DeferralSerializer(ReadSerializer):
    class Meta:
        model = Deferral
        fields = "__all__"


class PlanSubmissionSerializer(StrictSerializer):
    comment = _text(required=False)


class DecisionCommentSerializer(StrictSerializer):
    comment = _text()


class SigningSerializer(StrictSerializer):
    password = serializers.CharField(write_only=True, trim_whitespace=False)
    waive_second_person = serializers.BooleanField(default=False, help_text="For an organisation's only member.")


class PlanApprovalSerializer(SigningSerializer):
    submission_count = serializers.IntegerField(required=False, help_text="As last read. Refused if it has moved.")


class DeferralApprovalSerializer(SigningSerializer):
    comment = _text(required=False)


class TaskReasonSerializer(StrictSerializer):
    reason = _text()


class TaskWorkSerializer(TaskReasonSerializer):
    technique = serializers.ChoiceField(list(TECHNIQUES), required=False, allow_blank=True)
    assignee = AssigneeField(required=False)


class TaskAdditionSerializer(TaskWorkSerializer):
    due_date = serializers.DateField()
    instructions = _text()
    components = serializers.ListField(child=serializers.CharField(), required=False, help_text="By name.")


class TaskAdjustmentSerializer(TaskWorkSerializer):
    due_date = serializers.DateField(required=False)
    instructions = _text(required=False)
    option_number = serializers.IntegerField(required=False, allow_null=True, help_text="Of `options`, from 1.")
    is_dropped = serializers.BooleanField(required=False)


class TaskAssignmentSerializer(StrictSerializer):
    assignee = AssigneeField()
    reason = _text(required=False)


class TaskCompletionSerializer(StrictSerializer):
    inspection = VisibleRecordField(queryset=Inspection.objects.all(), required=False)
    date = serializers.DateField(required=False, help_text="To record a new inspection.")
    coverage = serializers.DictField(child=NumberField(), required=False, help_text="With the keys of `coverages/`.")
    intrusive = serializers.BooleanField(default=False)
    grade = serializers.ChoiceField(list(GRADES), required=False, help_text="For a task without `options`.")
    cracks_found = serializers.BooleanField(required=False, help_text="Opens a critical finding from the `note`.")
    note = _text(required=False)

    def validate_coverage(self, coverage: dict[str, float]) -> dict[str, float]:
        refuse_unknown(coverage, MEASURES)
        return coverage


class DeferralRequestSerializer(TaskReasonSerializer):
    to_date = serializers.DateField()
