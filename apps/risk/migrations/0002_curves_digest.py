from typing import Any

from django.db import migrations

from apps.risk.models import CurvesDigest


def fill(apps: Any, _editor: Any) -> None:
    for profile in apps.get_model("risk", "RiskProfile").objects.only("curves").iterator(500):
        profile.save(update_fields=["digest"])


class Migration(migrations.Migration):
    dependencies = [("risk", "0001_initial")]

    operations = [
        migrations.AddField("riskprofile", "digest", CurvesDigest(max_length=32, default="")),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
