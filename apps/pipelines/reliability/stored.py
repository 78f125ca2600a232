"""The features and the kilometres of a stored result."""

from functools import cached_property
from itertools import compress, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apps.pipelines.metal_loss import features as of_metal_loss
from apps.pipelines.metal_loss.defects import Arrays, engine_columns
from apps.pipelines.reliability import labels
from apps.pipelines.reliability.computing import ON_BASIS
from apps.studies.models import StudyRevision
from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.reliability import feature_working
from pressureguard.engine.pipelines.reliability.probabilities import annual, reliability_index

KIND = "metal-loss-reliability"
FLAG_SETS = [" ".join(compress(labels.FLAGS, raised)) for raised in product((0, 1), repeat=len(labels.FLAGS))]
_OUTCOMES = np.array(list(labels.OUTCOMES), object)
_BOUNDS = ("confidence_lower", "confidence_upper")


def dates_of(revision: StudyRevision, years: Floats) -> NDArray[Any]:
    """Blank where the year is."""
    dates = np.array([*revision.result["dates"], "NaT"], "datetime64[D]")
    return np.asarray(dates[np.nan_to_num(years, nan=-1).astype(int)])


class Features(of_metal_loss.Features):
    def __init__(self, revision: StudyRevision) -> None:
        super().__init__(revision)
        self._derived = {key: self._derived[key] for key in ("feature", "clock_position")} | {
            "outcome": lambda: _OUTCOMES[self["rank"]],
            "likelier_mode": lambda: np.array(["burst", "leak"], object)[self["is_leak_likelier"].astype(int)],
            "is_to_repair": lambda: ~np.isnan(self["priority"]),
            "worst_first": lambda: np.lexsort((-self["probability_at_horizon"], self["rank"], self["priority"])),
            "due_date": lambda: dates_of(revision, self["repair_year"]),
            "flags": self._flags,
            # What opening digs asks of a feature.
            "is_on_dig_list": lambda: self["is_to_repair"],
            "category": lambda: np.where(self["repair_year"] == 0, "immediate", "scheduled"),
        }

    def repair_list(self) -> Integers:
        return self["worst_first"][: self.revision.summary["repair_count"]]

    def dig_list(self) -> Integers:
        return self.repair_list()

    def governing(self) -> int:
        """The worst of those left after the repairs of year 0. It sets the next inspection."""
        return int(self["worst_first"][self.revision.summary["repair_now_count"] % self.count])

    def on_basis(self, year: int) -> Floats:
        cumulative = self["probability_of_failure"][:, max(year - 1, 0) : year + 1].T
        is_annual = self.revision.summary["target_basis"] == "annual"
        return np.asarray((annual(cumulative) if is_annual else cumulative)[-1])

    def solved(self, feature: int, solver: str) -> Json:
        """That feature alone, from the stored input, with the solver's usual number of samples."""
        settings = self.revision.input | {"solver": solver, "samples": None}
        return feature_working(settings, engine_columns(self.revision.input_columns, self.members(feature)))

    def working(self, feature: int) -> Json:
        """In the engine's keys. Its `feature` has the stored values, so no sample is drawn again."""
        found, result = self.solved(feature, "form"), self.revision.result
        cumulative, year = self["probability_of_failure"][feature], self["repair_year"][feature]
        is_sampled = result["solver"] != "form"
        stored = {
            "probability_of_failure": cumulative.tolist(),
            "reliability_index": reliability_index(cumulative).tolist(),
            "annual_probability": annual(cumulative[:, None])[:, 0].tolist(),
            **{key: self[key][feature].tolist() if is_sampled else None for key in _BOUNDS},
            **{mode: self._mode(feature, mode) for mode in labels.MODES},
            "repair_year": None if np.isnan(year) else int(year),
            "outcome": self["outcome"][feature],
            "flags": self["flags"][feature].split(),
        }
        own = {key: result[key] for key in ("solver", "warnings", "dates")}
        return found | own | {"feature": found["feature"] | stored}

    def by_variable(self, feature: int, mode: str, key: str) -> Json | None:
        """`key` is "design_point" or "sensitivity"."""
        names = {name: f"{mode}/{key}/{name}" for name in labels.VARIABLES}
        values = {name: float(self[column][feature]) for name, column in names.items() if column in self._stored}
        return {name: value for name, value in values.items() if not np.isnan(value)} or None

    @cached_property
    def _stored(self) -> set[str]:
        return set(self.revision.columns)

    def _mode(self, feature: int, mode: str) -> Json:
        return {
            "probability": self[f"{mode}/probability"][feature].tolist(),
            "design_reliability_index": float(self[f"{mode}/design_reliability_index"][feature]),
            **{key: self.by_variable(feature, mode, key) for key in ("design_point", "sensitivity")},
        }

    def _flags(self) -> NDArray[Any]:
        number = sum(self[f"flags/{code}"] * 2**place for place, code in enumerate(reversed(labels.FLAGS)))
        return np.asarray(np.array(FLAG_SETS, object)[number])


def kilometres_of(revision: StudyRevision) -> Arrays:
    """A row for each kilometre that has features. `on_basis` is the probability that the target applies to."""
    keys = ("kilometre", "feature_count", "first_exceedance_year", "rank", "is_unconfirmed", *labels.BY_YEAR)
    stored = {key: revision.columns[f"kilometres/{key}"] for key in keys}
    return stored | {
        "distance_m": 1000.0 * stored["kilometre"],
        "outcome": _OUTCOMES[stored["rank"]],
        "on_basis": stored[ON_BASIS[revision.summary["target_basis"]]],
    }


def kilometres_worst_first(kilometres: Arrays) -> Integers:
    on_basis = kilometres["on_basis"]
    return np.lexsort((-on_basis[:, -1], -on_basis[:, 0], kilometres["rank"], kilometres["first_exceedance_year"]))


def kilometre_years_of(revision: StudyRevision) -> Arrays:
    """A row for each kilometre and year."""
    kilometres, years = kilometres_of(revision), np.array(revision.result["years"])
    columns = {key: each.ravel() if each.ndim == 2 else each.repeat(len(years)) for key, each in kilometres.items()}
    year = np.tile(years, len(kilometres["kilometre"]))
    return columns | {"year": year, "date": dates_of(revision, year)}


def by_year(name: str, values: NDArray[Any]) -> Arrays:
    """A column for each year, for a table."""
    return {f"{name}_{year}": column for year, column in enumerate(values.T)}
