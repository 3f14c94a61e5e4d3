"""A solution that gets better, one region at a time.

It starts with one pair on all edges, as when every vertex is chosen. A vertex that is then unmet,
or has a label that it may not, is *faulty*. It pays a fine, which doubles until it is mended.
"""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from functools import partial

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE
from gspdom._solve.incumbent import Incumbent
from gspdom._solve.regions.instance import BANNED, DEAREST, Terrain
from gspdom._solve.regions.region import Folded, fold, region_of
from gspdom._solve.regions.region_size import Gauge
from gspdom._solve.regions.shapes import Fence, from_afar, spread

_FIRST_FINE, _LAST_FINE = 2 * DEAREST, 2**8 * DEAREST


class Descent:
    """A *sweep* is an iterator. Each step folds a region, and gives what that has saved."""

    def __init__(self, terrain: Terrain) -> None:
        self.is_begun, self.pair = False, np.zeros(terrain.edges, np.int16)
        self.labels, self.is_faulty = np.zeros(terrain.size, np.uint8), np.ones(terrain.size, bool)
        self.terrain, self._fines = terrain, np.full(terrain.size, _FIRST_FINE)
        self._random = np.random.default_rng(0)
        self._thicknesses: list[int] = []  # of the last sweep of bands
        if starts := list(_easy_starts(terrain)):
            self.take(np.full_like(self.pair, min(starts)[-1]))

    def take(self, pair: Array) -> None:
        """Go on from this pair of each edge. No vertex may have a clash."""
        self.is_begun, self.pair[:], (self.labels, states) = True, pair, self.terrain.judged(pair)
        self.is_faulty = _faults(self.terrain, np.arange(len(states)), self.labels, states)

    def exchange(self, incumbent: Incumbent) -> None:
        """Post our solution if we have one, and take the board's if that is better."""
        cost = None if self.is_faulty.any() else incumbent.post(self.labels)
        is_beaten = (best := incumbent.best) and (cost is None or best.cost < cost)
        if best and is_beaten and (pair := self.terrain.pairs_of(best.labels)) is not None:
            self.take(pair)

    def tiles(self, gauge: Gauge) -> Iterator[int]:
        """A sweep of balls that do not overlap: the quickest way to a fair solution."""
        return self._balls(np.arange(self.terrain.size), 1, gauge, is_restless=False)

    def repairs(self, gauge: Gauge) -> Iterator[int]:
        """A sweep of balls around the faulty vertices."""
        yield from self._balls(np.flatnonzero(self.is_faulty), 2, gauge, is_restless=True)
        self._fines[self.is_faulty] = np.minimum(2 * self._fines[self.is_faulty], _LAST_FINE)

    def balls(self, gauge: Gauge) -> Iterator[int]:
        """A sweep of balls. Of equal solutions it takes the least like ours, and so it drifts."""
        return self._balls(np.arange(self.terrain.size), 2, gauge, is_restless=True)

    def afresh(self, gauge: Gauge) -> Iterator[int]:
        """A sweep of bands of one thickness from the easy start, which we keep if it is better.

        A mesh is best in one pattern throughout. Patches of several stay, but this carries one on.
        """
        rival = Descent(self.terrain)
        rival._random = self._random
        if rival.is_begun:
            yield from (0 for _ in rival.bands(gauge, statistics.median_low(self._thicknesses)))
        saved = self.terrain.cost(self.labels) - self.terrain.cost(rival.labels)
        if saved > 0 and not rival.is_faulty.any():
            self.take(rival.pair)
            yield int(saved)

    def bands(self, gauge: Gauge, thickness: int | None = None) -> Iterator[int]:
        """A sweep of runs of breadth-first layers, which in a mesh are long and thin."""
        self._thicknesses = []
        network, level = self.terrain.network, np.zeros(size := self.terrain.size, np.int64)
        seeds = np.roll(np.arange(size), self._random.integers(size))
        seeds, level[seeds] = from_afar(network, seeds, Fence(level))
        for ahead in _unused(seeds, is_used := np.diff(network.first) == 0):
            low, layers = int(level[ahead[0]]), thickness or round(gauge.size)
            self._thicknesses.append(layers)
            fence = Fence(level, low, low + layers, tuning.BAND, self._hub())
            inside, _ = spread(network, ahead, is_used, fence)
            saved = self._mend(inside, gauge, is_restless=False)
            if saved is not None or layers == 1:  # The next band begins half way through this one.
                is_used[inside[level[inside] < low + (layers + 1) // 2]] = True
            elif thickness:
                return
            yield saved or 0

    def _balls(self, seeds: Array, times: int, gauge: Gauge, *, is_restless: bool) -> Iterator[int]:
        """Each seed is in one at least, and no vertex is in more than so many."""
        network, left = self.terrain.network, np.full(self.terrain.size, times)
        is_used = np.diff(network.first) == 0
        for ahead in _unused(self._random.permutation(seeds), is_used):
            fence = Fence(left, 1, ends=round(gauge.size), degree=self._hub())
            inside, _ = spread(network, ahead, is_used, fence)
            saved = self._mend(inside, gauge, is_restless=is_restless)
            if saved is not None or len(inside) == 1:
                is_used[inside], left[inside] = True, left[inside] - 1
            yield saved or 0

    def _hub(self) -> int:
        """A degree past which vertices stay on the rim, as a search would explode through them."""
        return int(4 * self.terrain.edges / self.terrain.size / (1 - self._random.random()))

    def _mend(self, inside: Array, gauge: Gauge, *, is_restless: bool) -> int | None:
        """What it saves, or None if the region is too wide."""
        terrain, region = self.terrain, region_of(self.terrain, inside, self.pair)
        name, is_held = region.name, ~region.is_loose
        ours, costs = (np.arange(len(name)), self.labels[name]), terrain.costs[name]
        fines = self._fines[name]
        costs[ours] = np.where(costs[ours] == BANNED, fines, costs[ours])
        before = int(costs[ours].sum())
        costs[ours] += is_restless
        prices = np.zeros((len(region.end), 1), np.int64)
        fines = fines if self.is_faulty[name].any() else fines[:0]
        found = gauge.tried(
            len(prices) * len(terrain.pairs), partial(fold, terrain, region, costs, prices, fines)
        )
        if not isinstance(found, Folded):
            return None
        name, states = name[is_held], found.states[is_held]
        self.pair[region.edge], self.labels[name] = found.pair, terrain.rule.vertex.label[states]
        self.is_faulty[name] = _faults(terrain, name, self.labels[name], states)
        return max(0, before - found.cost)


def _unused(seeds: Array, is_used: Array) -> Iterator[Array]:
    """Again and again, some seeds from the first that is not used by then."""
    at = 0
    while at < len(seeds):
        if (ahead := is_used[seeds[at : at + 256]])[0]:
            at += int(ahead.argmin()) or len(ahead)
        else:
            yield seeds[at : at + 2 * tuning.LARGEST_REGION]


def _easy_starts(terrain: Terrain) -> Iterator[tuple[int, float, int]]:
    """For each pair that fits all edges at once: the number of faults, the cost, and the pair."""
    vertices = np.arange(terrain.size)
    for pair in np.flatnonzero(terrain.pairs[:, 0] == terrain.pairs[:, 1]):
        labels, states = terrain.judged(np.full(terrain.edges, pair))
        if INCOMPATIBLE not in states:
            faults = _faults(terrain, vertices, labels, states).sum()
            yield faults, terrain.cost(labels), int(pair)


def _faults(terrain: Terrain, vertices: Array, labels: Array, states: Array) -> Array:
    is_banned: Array = terrain.costs[vertices, labels] == BANNED
    return is_banned | ~terrain.rule.vertex.closed[states]
