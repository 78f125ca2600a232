"""Monte Carlo and importance sampling."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from zlib import crc32

import numpy as np
from scipy.special import betaincinv

from pressureguard.engine.columns import Floats
from pressureguard.engine.pipelines.metal_loss.features import blocks
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings, VariableName
from pressureguard.engine.pipelines.reliability.limit_states import Values, burst_margin, leak_margin
from pressureguard.engine.pipelines.reliability.variables import NAMES, Variables

_AT_ONCE = 16_384
_Z_95 = 1.96

Normals = Mapping[VariableName, Floats]


@dataclass(frozen=True)
class Sampler:
    """Each feature draws from a stream of its own, named by its id: alone or in a listing, it gets the same result.

    An estimate has three rows: leak, burst, and either.
    """

    line: ReliabilitySettings
    variables: Variables
    ids: Sequence[str]
    count: int

    def failures(self, years: range) -> Floats:
        """The number of failed samples, by estimate, year and feature."""
        failed = np.zeros((3, len(years), len(self.ids)))
        for rows, normals in self._draws():
            values = self._values(rows, normals)
            for year in years:
                failed[:, year, rows] += self._fails(values, year, normals).sum(axis=-1)
        return failed

    def weighted(self, centres: Mapping[int, Floats]) -> tuple[Floats, Floats]:
        """The probability and its 95 % margin, by estimate, year and feature.

        Each year has two centres, as an array by centre, each of NAMES, and feature. The samples take them in turn.
        """
        sums = np.zeros((2, 3, len(centres), len(self.ids)))
        for rows, normals in self._draws():
            turn = np.arange(next(iter(normals.values())).shape[1]) % 2
            for place, (year, pair) in enumerate(centres.items()):
                own = {name: pair[:, NAMES.index(name), rows] for name in normals}
                u = {name: normals[name] + own[name].T[:, turn] for name in normals}
                exponent = np.sum([c[..., None] * (u[name] - c[..., None] / 2) for name, c in own.items()], axis=0)
                scores = self._fails(self._values(rows, u), year, u) * (2 / np.exp(exponent).sum(axis=0))
                sums[:, :, place, rows] += scores.sum(axis=-1), (scores**2).sum(axis=-1)
        mean, mean_square = sums / self.count
        return np.minimum(mean, 1), _Z_95 * np.sqrt(np.maximum(mean_square - mean**2, 0) / (self.count - 1))

    def _draws(self) -> Iterator[tuple[slice, Normals]]:
        """Standard normals by feature and sample, a piece at a time."""
        random = [name for name in NAMES if self.variables[name].is_random] or [NAMES[0]]
        for rows in blocks(len(self.ids), max(1, _AT_ONCE // self.count)):
            keys = [crc32(each.encode(errors="replace")) for each in self.ids[rows]]
            streams = {
                name: [np.random.default_rng([self.line.seed, key, NAMES.index(name)]) for key in keys]
                for name in random
            }
            for done in range(0, self.count, _AT_ONCE):
                size = min(_AT_ONCE, self.count - done)
                yield rows, {name: np.array([each.standard_normal(size) for each in streams[name]]) for name in random}

    def _values(self, rows: slice, u: Normals) -> Values:
        variables = {name: variable.take((rows, None)) for name, variable in self.variables.items()}
        return {name: variable.at(u[name])[0] if name in u else variable.mean for name, variable in variables.items()}

    def _fails(self, values: Values, year: int, u: Normals) -> Floats:
        """A margin that cannot be calculated counts as a failure."""
        fails = np.empty((3, *next(iter(u.values())).shape))
        with np.errstate(all="ignore"):
            fails[0] = ~(leak_margin(self.line, values, year) > 0)
            fails[1] = ~(burst_margin(self.line, values, year) > 0)
        fails[2] = np.maximum(fails[0], fails[1])
        return fails


def clopper_pearson(failed: Floats, count: int) -> tuple[Floats, Floats]:
    """The exact 95 % interval of a proportion."""
    k, position = np.unique(failed, return_inverse=True)
    lower = np.where(k > 0, betaincinv(np.maximum(k, 1), count - k + 1, 0.025), 0)
    upper = np.where(k < count, betaincinv(k + 1, np.maximum(count - k, 1), 0.975), 1)
    return lower[position].reshape(failed.shape), upper[position].reshape(failed.shape)
