"""The features of a stored result: lone defects, and clusters of defects that interact."""

from collections.abc import Callable, Iterator, Mapping
from itertools import compress, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apps.pipelines.metal_loss import labels
from apps.pipelines.metal_loss.defects import Arrays, engine_columns
from apps.studies.models import StudyRevision
from pressureguard.engine.columns import Integers, finite_or_null
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.matching.listing import clock_positions
from pressureguard.engine.pipelines.metal_loss import CATEGORIES, feature_working

KIND = "metal-loss"
# Every set of flags, in the order of the number that they make as binary digits.
FLAG_SETS = [" ".join(compress(labels.FLAGS, raised)) for raised in product((0, 1), repeat=len(labels.FLAGS))]


class Features(Mapping[str, NDArray[Any]]):
    """The stored columns and a few that follow from them. Each is read when it is first asked for."""

    def __init__(self, revision: StudyRevision, *, is_printed: bool = False) -> None:
        self.revision, self.count, self.is_printed = revision, revision.summary["feature_count"], is_printed
        self._made: Arrays = {}
        self._derived: dict[str, Callable[[], NDArray[Any]]] = {
            "feature": lambda: np.arange(self.count),
            "rank": lambda: np.select([self["category"] == each for each in CATEGORIES], range(len(CATEGORIES))),
            "is_on_dig_list": lambda: ~np.isnan(self["priority"]),
            "clock_position": lambda: clock_positions(self["clock_hours"]),
            "worst_first": lambda: np.lexsort((-self["erf"], self["priority"])),
            "due_date": self._due_dates,
            "flags": self._flags,
        }

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._made:
            self._made[name] = self._derived[name]() if name in self._derived else self.revision.columns[name]
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*self.revision.columns, *self._derived])

    def __len__(self) -> int:
        return len(self.revision.columns) + len(self._derived)

    def dig_list(self) -> Integers:
        return self["worst_first"][: self.revision.summary["dig_count"]]

    def members(self, feature: int) -> Integers:
        """Rows of the revision's `input_columns`."""
        return np.flatnonzero(self["defects/feature"] == feature)

    def working(self, feature: int) -> Json:
        """The engine's, from the stored input. Its `feature` has the stored values, whatever today's engine gives."""
        found = feature_working(self.revision.input, engine_columns(self.revision.input_columns, self.members(feature)))
        own = {key: self[key][feature : feature + 1] for key in found["feature"].keys() & set(self.revision.columns)}
        stored = {key: finite_or_null(each)[0] if each.dtype.kind == "f" else each.item() for key, each in own.items()}
        return found | {"feature": found["feature"] | stored}

    def _due_dates(self) -> NDArray[Any]:
        days = np.floor(self["remaining_life_years"] * DAYS_PER_YEAR).astype("timedelta64[D]")
        return np.asarray(np.datetime64(self.revision.input["inspection_date"]) + days)

    def _flags(self) -> NDArray[Any]:
        number = np.zeros(self.count, np.int64)
        for code in labels.FLAGS:
            number = 2 * number + self[f"flags/{code}"]
        return np.array(FLAG_SETS, object)[number]


def not_assessed_of(revision: StudyRevision) -> Arrays:
    stored, prefix = revision.input_columns, "not_assessed/"
    columns = {name.removeprefix(prefix): stored[name] for name in stored if name.startswith(prefix)}
    texts = {name: each.astype(object) for name, each in columns.items() if each.dtype.kind == "U"}
    return columns | texts | {"clock_position": clock_positions(columns["clock_hours"])}
