"""Prove that a family's optima are eventually periodic, with a fixed rise for each residue of n.

A `Transfer` goes in. Out come a period and the optima of as many members as the proof took. This is
the periodicity of matrix powers in min-plus (or max-plus) algebra, with a slope for each entry, as
the matrix may be reducible. The period is guessed from a random projection of the tables.

The proof: let A be the min-plus matrix of p copies and v a table, with A v = v + s. Call s the
slopes. Each entry of A (v + k s) is a minimum of lines in k, and so concave. If it lies on the line
v + (k + 1) s both at k = 0 and at a k so large that the least slope has won, it does for every k.
That is: no entry has a transition from one of smaller slope, and each takes its minimum from one of
equal slope. The table then gains s with every p copies, for ever. A member's optimum is again a
minimum of lines in k, and once it is on the line of least slope it stays there.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom.families._array_semiring import ArraySemiring
from gspdom.families._transfer import Transfer

LINEAR_PERIODS = 4  # The optima are computed until this many periods lie on their final lines.


class _Lines(NamedTuple):
    """The final lines: for large k, the optima k periods from now are `costs + k * rises`."""

    costs: Array
    rises: Array


def periodic_costs(transfer: Transfer, semiring: ArraySemiring) -> tuple[list[float], int]:
    """Return the optima from member 0 on, and a proved period.

    The last `LINEAR_PERIODS` periods of the list follow the pattern that then holds for ever. A
    member with no solution has an infinite cost. `transfer` raises if its budget runs out first.
    """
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
    """Guess the tables' period from their projections, or return 0 if none fits.

    A projection is linear, so it too rises by a fixed amount with each period. The guess is the
    least p for which the last three periods show that, modulo 2**64.
    """

    def fits(p: int) -> bool:
        last = range(len(projections) - p, len(projections))
        return not any(
            (projections[t] - 2 * projections[t - p] + projections[t - 2 * p]) % 2**64 for t in last
        )

    return next(filter(fits, range(1, len(projections) // 3 + 1)), 0)


def _proved_lines(
    transfer: Transfer, semiring: ArraySemiring, table: Array, copies: int, period: int
) -> _Lines | None:
    """Prove that `table` gains the same with every period, and return the optima's final lines.

    Returns None if the proof fails. `table` belongs to the member with `copies` copies.
    """

    def optima(start: Array) -> tuple[Array, Array]:
        """The optima of one period from the table `start`, and the table after that period."""
        found, end = transfer.run(semiring, [*transfer.cycle] * period, start)
        return np.array(found), end

    later = optima(table)[1]
    if not np.array_equal(np.isinf(table), np.isinf(later)):
        return None
    slope = _gain(table, later)
    most_per_copy = len(transfer.family.cell) * np.abs(semiring.label_weights).max()
    far = 2 * most_per_copy * (copies + 2 * period) + 1  # more than any two entries differ by
    if (far + 2) * (np.abs(slope).max() + 1) >= 2**53:  # Doubles would not be exact.
        return None
    distant, beyond = optima(table + far * slope)
    if not np.array_equal(beyond, table + (far + 1) * slope):
        return None
    rises = _gain(distant, optima(beyond)[0])
    return _Lines(distant - far * rises, rises)


def _gain(before: Array, after: Array) -> Array:
    """`after - before`, with 0 where `before` is infinite."""
    gain: Array = np.subtract(after, before, out=np.zeros(len(before)), where=np.isfinite(before))
    return gain
