"""An equipment's damage review as it stands: the present screening, and the decisions in force."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from apps.equipment.models import Component, Equipment
from apps.equipment.models.damage import facts_on, offered
from apps.reviews import labels
from apps.reviews.facts import facts_of
from apps.reviews.models import Decision
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.screening.factors import DAMAGE_FACTORS
from pressureguard.engine.rbi.screening.facts import Facts
from pressureguard.engine.rbi.screening.rules import screen

# What to prefetch on equipment, so that reviewing many takes no further query.
RELATED = ["site", "loop__toxics", "components__loop__toxics", "exposures", "decisions", "damage_facts"]
PROPOSALS = {"applies": "active", "consider": "potential"}


class Damage(NamedTuple):
    """A mechanism's code, with its name if the code is `other`."""

    mechanism: str
    name: str = ""

    @property
    def label(self) -> str:
        return labels.mechanism_name(*self)


class Entry(NamedTuple):
    """Where one mechanism stands on one component. `decided_on` is the result that the decision was taken on."""

    component: Component
    damage: Damage
    result: str
    decision: Decision | None
    decided_on: str | None

    @property
    def state(self) -> str:
        return self.decision.state if self.decision else "undecided"

    @property
    def is_outdated(self) -> bool:
        return self.decision is not None and self.decided_on != self.result

    @property
    def proposal(self) -> str | None:
        return None if self.decision else PROPOSALS.get(self.result)


@dataclass(frozen=True)
class Group:
    """Components on one loop with the same facts, which therefore screen alike."""

    components: list[Component]
    facts: Facts

    @property
    def screening(self) -> Mapping[str, Json]:
        return screen(self.facts)


class Review:
    def __init__(self, equipment: Equipment, components: Sequence[Component] | None = None) -> None:
        """Of `components`, or else of all that are in place."""
        self.equipment = equipment
        if components is None:
            components = [each for each in equipment.components.all() if each.retired_date is None]
        self.components = list(components)
        alike = defaultdict(list)
        for component in components:
            alike[facts_of(component), component.loop_id or equipment.loop_id].append(component)
        self.groups = [Group(members, facts) for (facts, _loop), members in alike.items()]
        self._screenings = {each.pk: group.screening for group in self.groups for each in group.components}

    @classmethod
    def of(cls, equipment_id: int, only: Container[int] | None = None) -> "Review":
        """Read afresh, in a fixed number of queries. `only` holds ids of components, in place or not."""
        equipment = Equipment.objects.prefetch_related(*RELATED).get(pk=equipment_id)
        return cls(
            equipment, None if only is None else [each for each in equipment.components.all() if each.pk in only]
        )

    def result(self, component: Component, mechanism: str) -> str:
        screened = self._screenings[component.pk].get(mechanism)
        return screened["result"] if screened else "no_rule"

    @cached_property
    def entries(self) -> list[Entry]:
        """For each component, every screened mechanism and those added by hand."""
        latest: dict[int, dict[Damage, tuple[Decision, str]]] = defaultdict(dict)
        for decision in self.equipment.decisions.all():
            for each in decision.components:
                latest[each["id"]][Damage(decision.mechanism, decision.name)] = decision, each["result"]
        return [entry for component in self.components for entry in self._entries(component, latest[component.pk])]

    def _entries(self, component: Component, latest: dict[Damage, tuple[Decision, str]]) -> Iterator[Entry]:
        in_force = {damage: ruling for damage, ruling in latest.items() if ruling[0].state != "undecided"}
        for damage in dict.fromkeys([*map(Damage, self._screenings[component.pk]), *in_force]):
            decision, decided_on = in_force.get(damage, (None, None))
            yield Entry(component, damage, self.result(component, damage.mechanism), decision, decided_on)

    def proposals(self) -> dict[tuple[Damage, str], list[Component]]:
        """The components for which each mechanism is proposed in each state."""
        proposed = defaultdict(list)
        for entry in self.entries:
            if entry.proposal:
                proposed[entry.damage, entry.proposal].append(entry.component)
        return proposed

    @property
    def is_started(self) -> bool:
        return any(each.decision for each in self.entries)

    @cached_property
    def active(self) -> list[Damage]:
        return _damages(each for each in self.entries if each.state == "active")

    @cached_property
    def proposed(self) -> list[Damage]:
        return _damages(each for each in self.entries if each.proposal)

    @cached_property
    def outdated(self) -> list[Damage]:
        return _damages(each for each in self.entries if each.is_outdated)

    @cached_property
    def unknown(self) -> list[Damage]:
        return _damages(each for each in self.entries if each.result == "unknown" and not each.decision)

    @cached_property
    def lacking_facts(self) -> list[Damage]:
        return _damages(filter(_lacks_facts, self.entries))

    @property
    def status(self) -> str:
        owed = {
            "not_started": not self.is_started and (self.proposed or self.unknown or not self.components),
            "changed": self.outdated,
            "to_decide": self.proposed,
            "facts_missing": self.unknown or self.lacking_facts,
        }
        return next((status for status, is_owed in owed.items() if is_owed), "complete")

    @property
    def status_label(self) -> str:
        return str(labels.STATUSES[self.status])

    def snapshot(self) -> Json:
        """Every answer and decision as JSON values, free of any language."""
        return {
            "status": self.status,
            "groups": [
                {
                    "components": [{"id": each.pk, "name": each.name} for each in group.components],
                    "screening": dict(group.screening),
                }
                for group in self.groups
            ],
            "decisions": [_decision_record(entries) for entries in by_decision(self.entries)],
            "damage_facts": [
                {"mechanism": each.mechanism, "component": each.component_id, "note": each.note} | each.stated()
                for each in self.equipment.damage_facts.all()
            ],
        }


def by_decision(entries: Iterable[Entry]) -> list[list[Entry]]:
    """The decided entries, gathered where decision, result then and result now are the same."""
    alike = defaultdict(list)
    for each in entries:
        if each.decision:
            alike[each.decision.pk, each.decided_on, each.result].append(each)
    return list(alike.values())


def _lacks_facts(entry: Entry) -> bool:
    """Whether it is active, and its damage factor awaits facts of its own."""
    factor = DAMAGE_FACTORS.get(entry.damage.mechanism)
    if entry.state != "active" or factor not in offered(entry.component.equipment):
        return False
    return factor not in facts_on(entry.component)


def _damages(entries: Iterable[Entry]) -> list[Damage]:
    return list(dict.fromkeys(each.damage for each in entries))


def _decision_record(entries: list[Entry]) -> Json:
    first = entries[0]
    assert first.decision
    return first.damage._asdict() | {
        "id": first.decision.pk,
        "state": first.state,
        "reason": first.decision.reason,
        "created_by_name": first.decision.created_by_name,
        "created_at": first.decision.created_at.isoformat(),
        "components": [each.component.name for each in entries],
        "result": first.result,
        "decided_on_result": first.decided_on,
    }
