from typing import Any

from django.db import migrations, models


def start_again(apps: Any, _schema_editor: Any) -> None:
    apps.get_model("core", "DerivedState").objects.all().delete()


class Migration(migrations.Migration):
    dependencies = [("core", "0004_derived_lists")]

    operations = [
        migrations.RemoveField("derivedstate", "last_id"),
        migrations.RemoveField("derivedstate", "seen_count"),
        migrations.AddField("derivedstate", "marks", models.JSONField(default=list)),
        migrations.RunPython(start_again, migrations.RunPython.noop),
    ]
