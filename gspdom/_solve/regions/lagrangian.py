"""A bound: part the vertices into *cells*, fold each with a loose rim, and add up the optima.

An edge between two cells is a piece of both, and they may disagree about its pair. So a vertex
shares its cost with its loose copies, and each pair has a *price*, which one cell pays and the
other is paid. Neither changes the cost of a solution, so the sum is a bound at any prices. They are
moved against the disagreements, by Polyak's step: this is Lagrangian decomposition. If all cells
agree, they have an optimal solution.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._solve.incumbent import Incumbent
from gspdom._solve.regions.bisection import halves
from gspdom._solve.regions.instance import BANNED, DEAREST, Terrain
from gspdom._solve.regions.local_search import Descent
from gspdom._solve.regions.region import Folded, Region, fold, region_of
from gspdom._solve.regions.region_size import Gauge

_NO_FINES = np.empty(0, np.int64)
_HIGHEST_PRICE = 2**6 * DEAREST


class Cells:
    """A *pass* folds every cell once, and its sum is then the `bound`."""

    def __init__(self, terrain: Terrain, incumbent: Incumbent) -> None:
        self.bound, self.is_infeasible, self.is_promising = 0, False, True
        self._terrain, self._incumbent = terrain, incumbent
        self._cells: list[Array] = []
        self._prices = np.zeros((terrain.edges, len(terrain.pairs)), np.int64)  # for the first end
        self._chosen = np.zeros((terrain.edges, 2), np.int16)  # the pair, by the cell of each end

    def passes(self, gauge: Gauge, descent: Descent) -> Iterator[int]:
        """A step for each cell. Once prices stop helping, it begins again with larger cells."""
        terrain, incumbent = self._terrain, self._incumbent
        stride, highest = 1.0, None
        while (total := (yield from self._pass(gauge, descent.pair))) is not None:
            self.bound = max(self.bound, terrain.at_least(total))
            if (self._chosen[:, 0] == self._chosen[:, 1]).all():
                descent.take(self._chosen[:, 0])
                incumbent.is_final = True
                return
            aim = total + max(abs(total) // 20, DEAREST)
            if best := incumbent.best:
                aim = int(best.cost / terrain.unit)
            hope = (aim - total) // 2 if highest is None else 3 * max(0, total - highest)
            if highest is not None and total - highest <= (aim - highest) // 50:
                stride *= 0.7
            highest = total if highest is None else max(highest, total)
            known = max(self.bound, incumbent.bound) / terrain.unit
            self.is_promising = highest + hope - known > tuning.PROMISE * (aim - known)
            self._reprice(stride * (aim - total))
            if stride < tuning.SHORTEST_STRIDE:
                stride, highest, self._cells = 1.0, None, []
                gauge.widen(4)

    def _pass(self, gauge: Gauge, ours: Array) -> Generator[int, None, int | None]:
        """The sum, if there is one. A cell is halved if it is too wide, or new and likely to be."""
        terrain, is_new = self._terrain, not self._cells
        degree = np.diff(terrain.network.first)
        waiting, self._cells = self._cells or [np.flatnonzero(degree)], []
        total: int = sum((alone := terrain.costs[terrain.alone].min(axis=1)).tolist())
        self.is_infeasible, is_free = BANNED in alone, is_new and not self._prices.any()
        while waiting and not self.is_infeasible:
            cell, found = waiting.pop(), None
            if not is_new or len(cell) == 1 or degree[cell].sum() <= gauge.size:
                found = self._fold(cell, gauge, ours)
            if isinstance(found, Folded):
                total += found.cost
                self._cells.append(cell)
                if is_free:  # The cells that are still to come cannot lower the sum.
                    self.bound = max(self.bound, terrain.at_least(total))
            elif isinstance(found, Infeasible):
                self.is_infeasible = True
            elif len(cell) == 1:
                return None
            else:
                waiting += halves(terrain.network, cell)
            yield 0
        return None if self.is_infeasible else total

    def _fold(self, cell: Array, gauge: Gauge, ours: Array) -> Folded | Infeasible | Stopped:
        """A tiny discount on `ours`, the pairs of a good solution, keeps ties from disagreeing."""
        terrain, region = self._terrain, region_of(self._terrain, cell)
        is_own = ~region.is_loose[region.vertex]
        sign = (is_own * (1 - 2 * (region.end & 1))).sum(axis=1)
        prices = self._prices[region.edge] * sign[:, None]
        prices[np.arange(len(sign)), ours[region.edge]] -= sign != 0
        costs = _shared_out(terrain, region)
        found = gauge.tried(prices.size, partial(fold, terrain, region, costs, prices, _NO_FINES))
        if isinstance(found, Folded):
            self._chosen.ravel()[region.end[is_own]] = found.pair.repeat(is_own.sum(axis=1))
        return found

    def _reprice(self, amount: float) -> None:
        """A step that would raise the sum by so much, if no cell changed its mind."""
        edge = np.flatnonzero(self._chosen[:, 0] != self._chosen[:, 1])
        step = min(round(amount / (2 * len(edge))), DEAREST)
        for side, sign in (0, 1), (1, -1):
            at = edge, self._chosen[edge, side]
            self._prices[at] = np.clip(
                self._prices[at] + sign * step, -_HIGHEST_PRICE, _HIGHEST_PRICE
            )


def _shared_out(terrain: Terrain, region: Region) -> Array:
    """The costs of its vertices. Each hands an equal share to every loose copy of itself."""
    first, name, costs = terrain.network.first, region.name, terrain.costs[region.name]
    share = costs // (first[name + 1] - first[name] + 1)[:, None]
    is_cut = region.is_loose[region.vertex].any(axis=1)
    copies = np.bincount(region.vertex[is_cut].ravel(), minlength=len(name))
    own = np.where(region.is_loose[:, None], share, costs - copies[:, None] * share)
    return np.where(costs == BANNED, BANNED, own)
