"""The damage factors that need facts of their own, as the review and their pages show them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.display import label_of, show
from apps.equipment.models import Component, DamageFacts, Equipment
from apps.equipment.models.damage import CO2, FIELDS, READING_PWHT, SUBJECTS, default_of, offered
from apps.equipment.obstacles import BlockedError, Obstacle, merged
from apps.reviews.factor_doubts import doubt_notices
from apps.reviews.factors import SCREENED, Factor, Value, factors_of
from apps.reviews.models import Exposure
from apps.reviews.review import Entry, Review

Shown = dict[str, Any]

# The words and the badge, in the order in which they are shown.
_STATUSES = {
    "missing": (gettext_lazy("Facts missing: not in the risk"), "applies"),
    "blocked": (gettext_lazy("Stops the assessment"), "applies"),
    "missing_estimate": (gettext_lazy("Gives no rate yet"), "applies"),
    "wanted": (gettext_lazy("No facts: not in the risk"), "consider"),
    "counted": (gettext_lazy("In the risk"), "first"),
    "estimate": (gettext_lazy("Used where no rate is measured or chosen"), "first"),
    "offered": (gettext_lazy("Optional"), ""),
    "dismissed": (gettext_lazy("Dismissed"), ""),
    "screened_out": (gettext_lazy("Ruled out by the screening"), ""),
}


def form_address(equipment: Equipment, mechanism: str, component: Component | None = None) -> str:
    query = {"mechanism": mechanism} | ({"component": str(component.pk)} if component else {})
    return reverse("damagefacts-add", args=[equipment.pk], query=query)


def factor_rows(review: Review) -> list[Shown]:
    """A row for each factor that has facts, or that the review calls for."""
    equipment, factors = review.equipment, {each: factors_of(each) for each in review.components}
    rows = []
    for name in offered(equipment):
        members = defaultdict(list)
        for entry in (each for each in review.entries if each.damage.mechanism == SCREENED[name]):
            factor = factors[entry.component].get(name)
            if status := (_status(factor) if factor else _status_without_facts(name, entry)):
                members[status].append(entry.component)
        records = [each for each in equipment.damage_facts.all() if each.mechanism == name]
        if members or records:
            shared = next((each for each in records if each.component_id is None), None)
            rows.append(
                {
                    "label": SUBJECTS[name],
                    "record": shared or next(iter(records), None),
                    "add": "" if shared else form_address(equipment, name),
                    "statuses": [
                        _badge(status) | {"components": members[status] * (members[status] != review.components)}
                        for status in _STATUSES
                        if status in members
                    ],
                }
            )
    return rows


def factor_groups(review: Review, mechanism: str) -> list[Shown]:
    """Components that read the same values from the same records share a group."""
    groups: dict[str, Shown] = {}
    for factor in filter(None, (factors_of(each).get(mechanism) for each in review.components)):
        shown = _badge(_status(factor)) | {"facts": list(_facts(factor)), "rate_mm_per_year": _rate(factor)}
        shown["doubts"] = doubt_notices(factor)
        group = groups.setdefault(repr(shown), shown | {"components": [], "problems": []})
        group["components"].append(factor.component)
        group["problems"] += _obstacles(factor)
    return [each | {"obstacles": [one.described() for one in merged(each["problems"])]} for each in groups.values()]


def record_statuses(record: DamageFacts, review: Review) -> list[Shown]:
    """Where its mechanism stands on the components in place that read it."""
    readers = (each for each in review.components if record.component_id in (None, each.pk))
    found = {_status(factors_of(each)[record.mechanism]) for each in readers}
    return [_badge(status) for status in _STATUSES if status in found]


def source_of(value: Value) -> str:
    source = value.source
    if isinstance(source, DamageFacts):
        return str(source.component or source.equipment)
    return f"{source._meta.verbose_name} {source}" if isinstance(source, Exposure) else str(source)


def _badge(status: str) -> Shown:
    label, badge = _STATUSES[status]
    return {"status": status, "label": str(label), "badge": badge}


def _status(factor: Factor) -> str:
    if not factor.counts:
        return "dismissed" if factor.is_dismissed else "screened_out"
    if factor.mechanism == CO2:
        return "missing_estimate" if _obstacles(factor) else "estimate"
    return "blocked" if _obstacles(factor) else "counted"


def _status_without_facts(name: str, entry: Entry) -> str:
    if entry.state not in ("active", "potential") and not entry.proposal:
        return ""
    if name == CO2:
        return "offered"
    return "missing" if entry.state == "active" else "wanted"


def _obstacles(factor: Factor) -> list[Obstacle]:
    if not factor.counts:
        return []
    if factor.mechanism != CO2:
        return factor.obstacles()
    try:
        factor.rate_mm_per_year()
    except BlockedError as error:
        return error.obstacles
    return []


def _rate(factor: Factor) -> float | None:
    return factor.rate_mm_per_year() if _status(factor) == "estimate" else None


def _facts(factor: Factor) -> Iterator[tuple[str, str, str]]:
    """A label, a value and where it comes from."""
    for name in FIELDS[factor.mechanism]:
        field: Any = DamageFacts._meta.get_field(name)
        if found := factor.values.get(name):
            yield label_of(field), show(field, found.value), _("from {source}").format(source=source_of(found))
        elif (default := default_of(factor.mechanism, name)) is not None:
            yield label_of(field), show(field, default), _("the method's default")
    if factor.mechanism in READING_PWHT and (source := factor.component.stating("pwht")):
        field = Component._meta.get_field("pwht")
        yield label_of(field), show(field, factor.component.fact("pwht")), _("from {source}").format(source=source)
