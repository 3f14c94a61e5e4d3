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


class Joins(NamedTuple):
    """One item for each join. Columns spare the garbage collector an object for each."""

    left: list[int]
    right: list[int]
    shape: list[Shape]
    vertex: list[int]  # the one that closes, or NONE


def plan_joins(ends: Sequence[tuple[int, int]], order: list[int]) -> Joins:
    """Joins that reduce pieces with these terminals to a single piece that has none."""
    turn = {v: i for i, v in enumerate(order)}
    terminals: list[tuple[int, ...]] = [(), *((turn[u], turn[v]) for u, v in ends)]
    joins = Joins([], [], [], [])

    def join(left: int, right: int, vertex: int) -> int:
        a, b, closes = terminals[left], terminals[right], vertex != NONE
        both = sorted({*a, *b})
        place = both.index
        joins.left.append(left)
        joins.right.append(right)
        joins.shape.append(_shape(tuple(map(place, a)), tuple(map(place, b)), len(both), closes))
        joins.vertex.append(vertex)
        terminals.append(tuple(both[closes:]))
        return len(terminals) - 1

    # A piece waits for the turn of its earliest terminal. The given ones enter only then.
    given = sorted(range(len(ends), 0, -1), key=lambda piece: -min(terminals[piece]))
    waiting = defaultdict(list)
    for now, vertex in enumerate([*order, NONE]):
        while given and now in terminals[given[-1]]:
            waiting[now].append(given.pop())
        # Small pieces go first, so that a large table is read only once.
        *others, largest = sorted(waiting.pop(now), key=lambda p: (len(terminals[p]), terminals[p]))
        gathered = others[0] if others else NOTHING
        for piece in others[1:]:
            gathered = join(gathered, piece, NONE)
        piece = join(largest, gathered, vertex)
        waiting[min(terminals[piece], default=len(order))].append(piece)
    return joins
