from django.db import models

from apps.accounts.models import Site
from apps.equipment.models import Equipment


class ListedStanding(models.Model):
    """An equipment's line in its site's compliance list. Derived: call `listing_refresh` before reading it."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, primary_key=True, related_name="listed_standing")
    site = models.ForeignKey(Site, models.CASCADE, "+")
    regulation = models.DateField(null=True)
    requalification = models.DateField(null=True)
    programme = models.DateField(null=True)
    internal = models.DateField(null=True)
    on_stream = models.DateField(null=True)
    external = models.DateField(null=True)
    devices = models.DateField(null=True)
    states = models.TextField(help_text="Their codes, each between spaces.")

    def __str__(self) -> str:
        return str(self.equipment)
