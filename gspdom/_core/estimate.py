"""The memory that a plan will take, worked out before any table is made.

The estimate follows which states each terminal can be in, but treats terminals as independent.
Real tables are sparser, sometimes by a large factor.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import prod
from typing import TypeAlias

from gspdom._core.plan import Join, Shape
from gspdom._core.vertex import CLASH, RuleMachine

Reach: TypeAlias = tuple[frozenset[int], ...]
"""For each terminal of a piece, the states that it can be in."""

BYTES_PER_MOVE = 32
BYTES_PER_ENTRY = 8

# Joins that look alike often share a gate. Allow for this many different gates among them.
_VARIANTS = 8


def estimate_bytes(
    joins: Sequence[Join], pieces: Sequence[Reach], rule: RuleMachine, vertex_count: int
) -> int:
    """The bytes for every join's table, and for the gates."""
    merge = rule.tables.merge.tolist()
    # A small dense graph has fewer ways to start than its tables have cells.
    ceiling = rule.start_count ** min(vertex_count, 128)

    @cache
    def meet(a: frozenset[int], b: frozenset[int]) -> tuple[frozenset[int], int]:
        merged = [merge[x][y] for x in a for y in b if merge[x][y] != CLASH]
        return frozenset(merged), len(merged)

    @cache
    def join(left: Reach, right: Reach, shape: Shape) -> tuple[Reach, int, int]:
        at = {p: (states, len(states)) for p, states in zip(shape.left, left, strict=True)}
        for p, states in zip(shape.right, right, strict=True):
            at[p] = meet(at[p][0], states) if p in at else (states, len(states))
        moves = min(ceiling, prod([ways for _, ways in at.values()]))
        reach = tuple([at[p][0] for p in range(shape.closes, shape.width)])
        return reach, min(ceiling, prod(map(len, reach))), moves

    reaches, total = list(pieces), 0
    seen: Counter[object] = Counter()
    for left, right, shape, _ in joins:
        look = reaches[left], reaches[right], shape
        reach, entries, moves = join(*look)
        reaches.append(reach)
        seen[look] += 1
        total += BYTES_PER_ENTRY * entries + BYTES_PER_MOVE * moves * (seen[look] <= _VARIANTS)
    return total
