"""Many components as arrays, and their damage on any days. Nothing here builds a result."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import reduce
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask, floats
from pressureguard.engine.rbi.probability.groups import ByMechanism, Grouping
from pressureguard.engine.rbi.probability.inputs import Component
from pressureguard.engine.rbi.probability.mechanisms.base import Mechanism, MechanismBatch, Subjects
from pressureguard.engine.rbi.probability.mechanisms.inspections import Inspectable, counts_of
from pressureguard.engine.rbi.probability.strength import strength_of
from pressureguard.engine.rbi.quantities import TYPES

_GENERIC_FREQUENCIES = {name: float(row["total_per_year"]) for name, row in TYPES.items()}


class Member(NamedTuple):
    """One mechanism in a batch. `rows` are the components that it applies to, out of `size`."""

    rows: Integers
    size: int
    given: Sequence[Mechanism]
    arrays: MechanismBatch

    @property
    def takes_inspections(self) -> bool:
        return isinstance(self.given[0], Inspectable)

    @property
    def applies(self) -> Mask:
        return self.spread(np.ones(len(self.rows))) > 0

    def pick(self, values: Integers) -> Integers:
        """From all the components to this mechanism's."""
        return values if len(self.rows) == self.size else values.take(self.rows, axis=-1)

    def spread(self, values: Floats, fill: float = 0.0) -> Floats:
        """From this mechanism's components to all."""
        if len(self.rows) == self.size:
            return values
        spread = np.full((*values.shape[:-1], self.size), fill)
        spread[..., self.rows] = values
        return spread


class Batch:
    """Components with what was known of each on its `as_of` date, ready to be projected to that day or later ones."""

    def __init__(self, components: Sequence[Component], as_of: Sequence[date], management_factor: Floats) -> None:
        self.components, self.as_of = components, as_of
        self.strength = strength_of(components)
        self.generic_frequency = floats([_GENERIC_FREQUENCIES[each.type] for each in components])
        self.pof_per_damage_factor = self.generic_frequency * management_factor
        # A mechanism that no component names costs no pass over them.
        named = set().union(*(each.mechanisms.model_fields_set for each in components))
        names = [name for name in type(components[0].mechanisms).model_fields if name in named]
        self.members = {name: member for name in names if (member := self._member(name))}
        local = {
            name: member.spread(floats([each.is_local for each in member.given])) > 0
            for name, member in self.members.items()
        }
        self.grouping = Grouping(
            groups={name: member.given[0].group for name, member in self.members.items()},
            apart={name: each & local["thinning"] for name, each in local.items()},
        )

    def _member(self, name: str) -> Member | None:
        declared: list[Mechanism | None] = list(map(attrgetter(f"mechanisms.{name}"), self.components))
        pairs = zip(declared, self.components, strict=True)
        applies = [each is not None and not each.exemption(component) for each, component in pairs]
        given = list(filter(None, compress(declared, applies)))
        if not given:
            return None
        rows = np.flatnonzero(applies)
        components, as_of = list(compress(self.components, applies)), list(compress(self.as_of, applies))
        subjects = Subjects(name, components, as_of, self.strength.flow_thickness_mm[rows])
        return Member(rows, len(declared), given, given[0].batch(given, subjects))

    def project(self, days: Integers) -> "Projection":
        """`days` has one row a date and one column a component."""
        return Projection(self, days)


class Projection:
    """A batch on some days. A mechanism's factor and wall loss are 0 for a component that lacks it."""

    def __init__(self, batch: Batch, days: Integers) -> None:
        self.batch, self.days = batch, days
        members = batch.members
        self.damages = {name: member.arrays.project(member.pick(days)) for name, member in members.items()}
        self.factors = {name: members[name].spread(damage.value) for name, damage in self.damages.items()}
        self.damage_factor = batch.grouping.total(self.factors)
        walls = {name: damage.wall for name, damage in self.damages.items() if damage.wall}
        self.wall_losses_mm = {name: members[name].spread(wall.loss_mm) for name, wall in walls.items()}
        starts = (members[name].spread(wall.starting_thickness_mm, np.inf) for name, wall in walls.items())
        self.starting_thickness_mm = reduce(np.minimum, starts)
        self.wall_loss_mm = batch.grouping.wall(self.wall_losses_mm)
        self.remaining_thickness_mm = np.maximum(self.starting_thickness_mm - self.wall_loss_mm, 0)

    def governing(self, row: int) -> list[str]:
        """Each component's mechanism with the largest factor on one row of days; the first in the registry on a tie."""
        names = list(self.factors)
        return [names[each] for each in np.argmax([factor[row] for factor in self.factors.values()], axis=0).tolist()]

    def inspected(self, grades: Mapping[str, Integers], day: Integers) -> ByMechanism:
        """`factors`, had each component one more inspection on its `day`, of the grade given for each mechanism."""
        factors = dict(self.factors)
        for name, grade in grades.items():
            after = self.factor_after(name, counts_of(grade[np.newaxis]), day)
            factors[name] = np.where(self.days >= day, after, factors[name])
        return factors

    def factor_after(self, mechanism: str, counts: Integers, last_day: Integers) -> Floats:
        """One of `factors` after any number of further inspections, given as to `Damage.inspected`."""
        member = self.batch.members[mechanism]
        return member.spread(self.damages[mechanism].inspected(member.pick(counts), member.pick(last_day)))
