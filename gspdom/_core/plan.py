"""The plan: a parse tree for the core, whose pieces may have any number of terminals.

A *join* glues two pieces at their common terminals and may close one vertex. Series, parallel and
generalized are the joins of two-terminal pieces. To eliminate a vertex, join all the pieces that
have it as a terminal, and close it in the last join.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from gspdom._graph.reduction import NONE

NOTHING = 0
"""Piece 0 has no terminals and no edges. The core's own pieces follow, and then the joins."""


class Shape(NamedTuple):
    """Where each side's terminals lie among all `width` of them, and whether the first closes."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    width: int
    closes: bool


_shape = lru_cache(maxsize=4096)(Shape)  # A few shapes serve every join.


class Join(NamedTuple):
    left: int
    right: int
    shape: Shape
    vertex: int  # the one that closes, or NONE


def plan_joins(ends: Sequence[tuple[int, int]], order: list[int]) -> list[Join]:
    """Joins that reduce pieces with these terminals to a single piece that has none."""
    turn = {v: i for i, v in enumerate(order)}
    terminals: list[tuple[int, ...]] = [(), *((turn[u], turn[v]) for u, v in ends)]
    joins: list[Join] = []

    def join(left: int, right: int, vertex: int) -> int:
        a, b, closes = terminals[left], terminals[right], vertex != NONE
        both = sorted({*a, *b})
        place = both.index
        shape = _shape(tuple(map(place, a)), tuple(map(place, b)), len(both), closes)
        joins.append(Join(left, right, shape, vertex))
        terminals.append(tuple(both[closes:]))
        return len(terminals) - 1

    waiting = defaultdict(list)  # for each turn, the pieces whose earliest terminal goes then
    for piece in range(1, len(terminals)):
        waiting[min(terminals[piece])].append(piece)
    for now, vertex in enumerate([*order, NONE]):
        # Small pieces go first, so that a large table is read only once.
        *others, largest = sorted(waiting.pop(now), key=lambda p: (len(terminals[p]), terminals[p]))
        gathered = others[0] if others else NOTHING
        for piece in others[1:]:
            gathered = join(gathered, piece, NONE)
        piece = join(largest, gathered, vertex)
        waiting[min(terminals[piece], default=len(order))].append(piece)
    return joins
