"""The optimum of each member, for as long as it takes to prove that they go on periodically.

Let A be the min-plus matrix of p copies and v a table, with A v = v + s. Each entry of A (v + k s)
is a least of lines in k, and so concave. If it lies on the line v + (k + 1) s both at k = 0 and at
a k so large that the least slope has won, it does for every k. That is: no entry is fed by one of
smaller slope, and each takes its minimum from one of equal slope. The table then gains s with every
p copies, for ever. The optimum is again a least of lines, and stays on the last once it is on it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom.families._array_semiring import ArraySemiring
from gspdom.families._transfer import Transfer

LINEAR_PERIODS = 4  # periods at the end that lie on their lines


class _Lines(NamedTuple):
    """In the end, the optima of the k-th period from now are `costs + k * rises`."""

    costs: Array
    rises: Array


def periodic_costs(transfer: Transfer, semiring: ArraySemiring) -> tuple[list[float], int]:
    """The optima from member 0 on, and a period that they keep from then on."""
    costs, table = transfer.run(semiring, transfer.preperiod, semiring.initial_table())
    direction, projections = np.random.default_rng(0).integers(2**62, size=len(table)), list[int]()
    lines, length = None, 8
    while lines is None:
        while len(projections) < length:
            projections.append(
                int(np.where(np.isinf(table), 2**40, table).astype(np.int64) @ direction)
            )
            found, table = transfer.run(semiring, transfer.cycle, table)
            costs += found
            transfer.reached = len(costs)
        if period := _likely_period(projections):
            lines = _proved_lines(transfer, semiring, table, len(costs), period)
        length *= 2
    on_lines, rounds = 0, count()
    while on_lines < LINEAR_PERIODS:
        found, table = transfer.run(semiring, [*transfer.cycle] * period, table)
        costs += found
        on_lines += np.array_equal(found, lines.costs + next(rounds) * lines.rises)
    return costs, period


def _likely_period(projections: Sequence[int]) -> int:
    """The digest is linear, so it too rises by the same amount with each period. 0 if none does."""

    def fits(p: int) -> bool:
        last = range(len(projections) - p, len(projections))
        return not any(
            (projections[t] - 2 * projections[t - p] + projections[t - 2 * p]) % 2**64 for t in last
        )

    return next(filter(fits, range(1, len(projections) // 3 + 1)), 0)


def _proved_lines(
    transfer: Transfer, semiring: ArraySemiring, table: Array, copies: int, period: int
) -> _Lines | None:
    """None unless the table, which is that of so many copies, gains the same with every period."""

    def optima(start: Array) -> tuple[Array, Array]:
        found, end = transfer.run(semiring, [*transfer.cycle] * period, start)
        return np.array(found), end

    later = optima(table)[1]
    if not np.array_equal(np.isinf(table), np.isinf(later)):
        return None
    slope = _gain(table, later)
    most_per_copy = len(transfer.family.cell) * np.abs(semiring.label_weights).max()  # for one copy
    far = 2 * most_per_copy * (copies + 2 * period) + 1  # No two entries are so far apart.
    if (far + 2) * (np.abs(slope).max() + 1) >= 2**53:  # Doubles would not be exact.
        return None
    distant, beyond = optima(table + far * slope)
    if not np.array_equal(beyond, table + (far + 1) * slope):
        return None
    rises = _gain(distant, optima(beyond)[0])
    return _Lines(distant - far * rises, rises)


def _gain(before: Array, after: Array) -> Array:
    """An infinite entry gains 0."""
    gain: Array = np.subtract(after, before, out=np.zeros(len(before)), where=np.isfinite(before))
    return gain
