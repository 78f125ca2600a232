from datetime import date
from typing import Any

from django.db import migrations

_KEYS = (
    "damage_factor",
    "pof_per_year",
    "area_risk_m2_per_year",
    "safety_risk_per_year",
    "financial_risk_usd_per_year",
)


def copy_from_documents(apps: Any, _schema_editor: Any) -> None:
    assessments = apps.get_model("rbi", "Assessment").objects
    for pk in list(assessments.filter(worst_pof_per_year=None).values_list("pk", flat=True)):
        given, result = assessments.values_list("input", "result").get(pk=pk)
        planned = given.get("planned_date")
        columns = {"chosen_planned_date": planned and date.fromisoformat(planned)}
        for key in _KEYS:
            values = [each["without_plan"][key][0] for each in result["components"]]
            columns[f"worst_{key}"] = None if None in values else max(values)
        assessments.filter(pk=pk).update(**columns)


class Migration(migrations.Migration):
    dependencies = [("rbi", "0003_site_runs")]

    operations = [migrations.RunPython(copy_from_documents, migrations.RunPython.noop)]
