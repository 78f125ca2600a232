from datetime import date
from functools import partial
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site, User
from apps.core import fields
from apps.core.records import Immutable, Record, RecordQuerySet
from apps.equipment.labels.construction import EQUIPMENT_KINDS
from apps.equipment.models import Unit
from apps.jobs.models import Job
from apps.rbi.labels import CRITERIA
from apps.rbi.models import Assessment
from apps.shutdowns import labels
from pressureguard.engine.limits import limits_of
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.shutdowns.inputs import Effort, Window

_of_window, _of_effort = partial(limits_of, Window), partial(limits_of, Effort)


class Shutdown(Record):
    """A window in which equipment can be opened. Its work counts as done on its first day."""

    parent_field = "site"
    unique_field = "name"

    site = models.ForeignKey(Site, models.PROTECT, "shutdowns", verbose_name=_("site"))
    name = fields.line(_("name"), required=True)
    start_date = fields.required_day(_("first day"), _("Its work counts as done on this day."), future=True)
    end_date = fields.day(_("last day"), future=True)
    inspection_hours = fields.required_quantity(
        _("inspection hours"), _of_window("hours"), _("The working hours of all its inspectors together.")
    )
    budget_usd = fields.quantity(_("budget"), _of_window("budget_usd"), _("Left blank, money is no limit."))
    units = models.ManyToManyField(Unit, "shutdowns", blank=True, verbose_name=_("units"))
    notes = fields.paragraph(_("notes"))

    class Meta:
        verbose_name = _("shutdown")
        verbose_name_plural = _("shutdowns")
        ordering = ["start_date", "id"]
        constraints = [models.UniqueConstraint(fields=["site", "name"], name="unique_shutdown_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.site.url("shutdowns")

    def clean(self) -> None:
        super().clean()
        if isinstance(self.start_date, date) and isinstance(self.end_date, date) and self.end_date < self.start_date:
            raise ValidationError({"end_date": _("It cannot be before the first day.")})

    def check_relations(self) -> None:
        """Two windows at once would credit one inspection twice."""
        own = set(self.units.all())
        begun = self.site.shutdowns.filter(start_date__lte=self.end_date or self.start_date).exclude(pk=self.pk)
        for other in begun.prefetch_related("units"):
            units = set(other.units.all())
            if (other.end_date or other.start_date) >= self.start_date and (not own or not units or own & units):
                text = _("It overlaps “{name}”, which stops the same unit.")
                raise ValidationError({"start_date": text.format(name=other)})


class TaskRate(Record):
    """What one kind of task takes. One for a kind of equipment prevails over one for all."""

    parent_field = "site"

    site = models.ForeignKey(Site, models.PROTECT, "task_rates", verbose_name=_("site"))
    task = fields.choice(_("task"), labels.TASKS, required=True)
    equipment_kind = fields.choice(_("kind of equipment"), EQUIPMENT_KINDS, _("Left blank, it holds for every kind."))
    work_hours = fields.required_quantity(_("working hours"), _of_effort("hours"))
    cost_usd = fields.required_quantity(_("cost"), _of_effort("cost_usd"))

    class Meta:
        verbose_name = _("task rate")
        verbose_name_plural = _("task rates")
        ordering = ["equipment_kind", "task"]
        constraints = [models.UniqueConstraint(fields=["site", "task", "equipment_kind"], name="one_rate_a_task")]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.get_task_display(), self.get_equipment_kind_display()]))

    def get_absolute_url(self) -> str:
        return self.site.url("task-rates")

    def clean(self) -> None:
        same = TaskRate.objects.filter(site=self.site_id, task=self.task, equipment_kind=self.equipment_kind)
        if same.exclude(pk=self.pk).exists():
            raise ValidationError({"task": _("This task already has a rate for this kind of equipment. Edit it.")})


class _ScheduleManager(models.Manager.from_queryset(RecordQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> Any:
        """A large site's input is megabytes, and few pages read it."""
        return super().get_queryset().defer("input")


class Schedule(Immutable, Record):
    """One run of the planner, with all that went in and all that came out. The columns repeat what lists show."""

    parent_field = "site"
    DOCUMENTS = ("input", "result", "basis")
    history_labels = {"plan_count": _("Accepted: draft plans")}

    site = models.ForeignKey(Site, models.PROTECT, "schedules", verbose_name=_("site"))
    job = models.OneToOneField(Job, models.PROTECT, related_name="schedule")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    software_version = models.CharField(max_length=40)
    number = models.PositiveIntegerField()

    input = fields.document("The planner's input.")
    result = fields.document("Its result, but for the equipment, which are the schedule's lines.")
    basis = fields.document("The records behind the input, and what was left out of it.")

    start_date = models.DateField()
    end_date = models.DateField()
    status = fields.choice(_("outcome"), labels.STATUSES, required=True)
    risk_measure = fields.choice(_("risk to lower"), labels.MEASURES, required=True)
    equipment_count = models.PositiveIntegerField()
    work_hours = models.FloatField(null=True)
    cost_usd = models.FloatField(null=True)
    mean_risk = models.FloatField(null=True, help_text="In the unit of its `risk_measure`.")
    gap_percent = models.FloatField(null=True)

    objects: ClassVar[Any] = _ScheduleManager()

    class Meta:
        verbose_name = _("shutdown schedule")
        verbose_name_plural = _("shutdown schedules")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["site", "number"], name="unique_schedule_number")]

    def __str__(self) -> str:
        return gettext("Schedule {number}").format(number=self.number)

    @property
    def is_found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def is_accepted(self) -> bool:
        return hasattr(self, "acceptance")

    @property
    def risk_key(self) -> str:
        """It names the unit of every risk in the schedule."""
        return UPPER_LIMITS[self.risk_measure]


class ScheduleLine(Immutable, Record):
    """One equipment in a schedule. Risks are means over the period, in the unit of the schedule's `risk_measure`."""

    parent_field = "schedule"

    schedule = models.ForeignKey(Schedule, models.PROTECT, "lines")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    tag = models.TextField()
    unit_name = models.TextField()
    result = models.JSONField(help_text="Its visits and risk under the schedule, plain inspection and none.")
    shutdown_keys = models.TextField(help_text="The ids of the shutdowns that it is visited in, each between bars.")

    work_hours = models.FloatField()
    cost_usd = models.FloatField()
    mean_risk = models.FloatField()
    limit_passed = fields.choice(_("limit passed"), CRITERIA)
    limit_passed_date = models.DateField(null=True)
    plain_risk = models.FloatField()

    # The budget ranking.
    graded_hours = models.FloatField()
    graded_cost_usd = models.FloatField()
    avoided_risk = models.FloatField()
    rank = models.PositiveIntegerField(null=True)
    cumulative_cost_usd = models.FloatField(null=True)
    cumulative_avoided_percent = models.FloatField(null=True)

    class Meta:
        verbose_name = _("line of a schedule")
        verbose_name_plural = _("lines of a schedule")
        ordering = ["-mean_risk", "id"]

    def __str__(self) -> str:
        return self.tag


class Acceptance(Immutable, Record):
    """A schedule was written into the draft plans."""

    parent_field = "schedule"

    schedule = models.OneToOneField(Schedule, models.PROTECT, related_name="acceptance")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    accepted_by_name = models.TextField()
    plan_count = models.PositiveIntegerField()

    def __str__(self) -> str:
        return str(self.schedule)
