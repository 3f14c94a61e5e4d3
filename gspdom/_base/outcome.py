"""How a method ends: it has solved the graph, has shown that nothing does, or has stopped."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple, TypeAlias

from gspdom._base.kernel import Array


class Reason(IntEnum):
    """The reasons to stop. Of several, the user hears of the highest."""

    OVERTAKEN = 1  # Another method has ended the race.
    WORK = 2
    ROUNDING = 3  # HiGHS has finished, but its doubles cannot prove the last digits.
    MEMORY = 4
    WIDTH = 5  # The entries of such a table cannot even be named.
    TIME = 6
    FAULT = 7  # HiGHS could not start, or has failed.


class Solved(NamedTuple):
    """The label of each vertex in an optimal solution."""

    labels: Array


class Infeasible:
    """There is no solution."""


class Best(NamedTuple):
    """A solution, its cost, and a cost below which there is none."""

    labels: Array
    cost: int
    bound: int


class Stopped(NamedTuple):
    """The method has no proof."""

    reason: Reason
    detail: str = ""
    width: int = 0
    estimate: float = 0  # bytes that would be enough
    best: Best | None = None


Outcome: TypeAlias = Solved | Infeasible | Stopped


def combined(earlier: Outcome | None, later: Outcome) -> Outcome:
    """All that two attempts at one graph have found."""
    if not isinstance(earlier, Stopped):
        return later if earlier is None else earlier
    if not isinstance(later, Stopped):
        return later
    best = earlier.best or later.best
    if earlier.best and later.best:
        cheaper = min(earlier.best, later.best, key=lambda each: each.cost)
        best = cheaper._replace(bound=max(earlier.best.bound, later.best.bound))
    if best and best.bound >= best.cost:
        return Solved(best.labels)
    reason, detail = max(earlier[:2], later[:2])
    return Stopped(
        reason, detail, later.width or earlier.width, later.estimate or earlier.estimate, best
    )
