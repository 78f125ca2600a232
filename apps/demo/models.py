from django.db import models


class DemoAccount(models.Model):
    """Marks an account that the demo made, whatever its name and address become."""

    user = models.OneToOneField("accounts.User", models.PROTECT, related_name="+")
    organisation = models.ForeignKey("accounts.Organisation", models.CASCADE, related_name="+")
    # Its generated password derives from this and the secret key, so that no password is stored.
    salt = models.CharField(max_length=64)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.user)
