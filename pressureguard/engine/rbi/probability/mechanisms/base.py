"""What a damage mechanism provides: an input model, a batch of arrays built from it, and the damage on any days."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import ClassVar, Literal, NamedTuple, Self

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import InputModel, Json
from pressureguard.engine.rbi.probability.component import BareComponent

Group = Literal["thinning", "external", "cracking", "htha", "brittle", "fatigue"]
Extent = Literal["general", "local"]


class Subjects(NamedTuple):
    """The components that one mechanism attacks. An inspection or reading after a component's `as_of` is unknown."""

    mechanism: str
    components: Sequence[BareComponent]
    as_of: Sequence[date]
    flow_thickness_mm: Floats


class WallLoss(NamedTuple):
    starting_thickness_mm: Floats
    loss_mm: Floats


class Damage(ABC):
    """One mechanism's damage to its subjects, on the days it was projected to."""

    value: Floats
    wall: WallLoss | None = None

    def inspected(self, counts: Integers, last_day: Integers) -> Floats:
        """`value` had each subject more inspections; right from the last of them on.

        `counts` has one row for each of GRADES, and `last_day` is that of the last of grade A, B or C.
        A mechanism that earns no credit for inspection keeps this default.
        """
        return self.value

    @abstractmethod
    def worksheets(self) -> list[Json]:
        """Each subject's `value` and the steps to it, on the first of the days."""


class MechanismBatch(ABC):
    """One mechanism over all its subjects, as arrays. Building it reads the inputs; projecting it does not."""

    @abstractmethod
    def project(self, days: Integers) -> Damage:
        """`days` has one row a date and one column a subject, none before the subject's `as_of`."""

    @abstractmethod
    def warnings(self) -> Iterator[tuple[int, Json]]:
        """Each warning, after the position of its subject."""


class Mechanism(InputModel):
    """The keys of one mechanism."""

    group: ClassVar[Group]
    # The sentence for each warning code that is the mechanism's own.
    warning_templates: ClassVar[Mapping[str, str]] = {}

    @classmethod
    @abstractmethod
    def batch(cls, given: Sequence[Self], subjects: Subjects) -> MechanismBatch:
        """The arrays for these inputs, one a subject and never none."""

    @property
    def is_local(self) -> bool:
        return False

    def exemption(self, component: BareComponent) -> Json | None:
        """The warning that says why the mechanism does not apply. The component then stays out of the batch."""
        return None

    def notices(self, component: BareComponent) -> Iterator[Json]:
        """Warnings about the input itself. The mechanism's key is added to each."""
        yield from ()

    def check(self, component: BareComponent) -> None:
        """Refuse what does not fit the component, with a path that starts inside the mechanism."""

    def dates_after(self, day: date) -> list[KeyPath]:
        """Where an inspection or a reading is dated after that day: a plan must not take one from the future."""
        return []
