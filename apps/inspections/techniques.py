"""The inspection techniques, whose table holds their names in both languages."""

from django.utils.functional import lazy
from django.utils.translation import get_language

from pressureguard.engine.tables import rows_by

_ROWS = rows_by("damage-review/techniques", "technique")


def _label(technique: str) -> str:
    return _ROWS[technique]["label_fr" if (get_language() or "").startswith("fr") else "label_en"]


TECHNIQUES = {technique: lazy(_label, str)(technique) for technique in _ROWS}
