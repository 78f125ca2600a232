from typing import Any

from django import template
from django.conf import settings

from apps.core.records import Record
from apps.reports.catalogue import kinds
from apps.reports.issuing import may_sign, refusal_of
from apps.reports.printing import standing_copy
from apps.reports.workbooks import is_long

register = template.Library()


@register.simple_tag(takes_context=True)
def offer(context: template.Context, code: str, subject: Record) -> dict[str, Any]:
    """What a page's buttons for one document need."""
    copies = [(language, name, standing_copy(code, subject, language)) for language, name in settings.LANGUAGES]
    is_unissued = not all(copy for _language, _name, copy in copies)
    can_sign = is_unissued and may_sign(context["request"].user, subject) and not refusal_of(code, subject)
    return {"kind": kinds()[code], "copies": copies, "can_sign": can_sign, "is_long": is_long(code, subject)}
