from django.db import models

from apps.accounts.models import Site, User
from apps.rbi.models import Assessment


class AssessedDate(models.Model):
    """A date that an assessment sets, copied out of its documents so that a site's calendar need not unpack them."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, "+")
    basis = models.CharField(max_length=40)
    due_date = models.DateField()
    component = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assessment", "basis"], name="one_date_a_basis")]

    def __str__(self) -> str:
        return f"{self.basis} {self.due_date}"


class StoredDue(models.Model):
    """A line of a site's calendar in one language. Derived: read it through `stored_dues`."""

    site = models.ForeignKey(Site, models.CASCADE, "+", db_index=False)
    language = models.CharField(max_length=10)
    key = models.TextField()
    source = models.CharField(max_length=40, db_index=True)
    date = models.DateField()
    is_legal = models.BooleanField()
    title = models.TextField()
    url = models.TextField()
    equipment_id = models.BigIntegerField(null=True, db_index=True)
    tag = models.TextField()
    assignee = models.ForeignKey(User, models.CASCADE, "+", null=True)
    search_text = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["site", "language", "date", "is_legal"], name="stored_dues_by_date"),
            models.Index(fields=["site", "language", "tag"], name="stored_dues_by_tag"),
        ]

    def __str__(self) -> str:
        return self.key


class SentDigest(models.Model):
    """Written before the e-mail leaves, so that no second run sends it again."""

    user = models.ForeignKey(User, models.CASCADE, "+")
    week_date = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "week_date"], name="one_digest_a_week")]

    def __str__(self) -> str:
        return f"{self.user} {self.week_date}"
