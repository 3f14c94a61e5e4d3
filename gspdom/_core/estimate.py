"""The memory that a plan will take, worked out before any table is made.

The estimate follows which states each terminal can be in, but treats terminals as independent.
Real tables are sparser, sometimes by a large factor.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import TypeAlias

import numpy as np

from gspdom._core.plan import Joins, Shape
from gspdom._core.vertex import CLASH, RuleMachine

Reach: TypeAlias = tuple[frozenset[int], ...]
"""For each terminal of a piece, the states that it can be in."""

BYTES_PER_MOVE = 32
BYTES_PER_ENTRY = 8

# Joins that look alike often share a gate. Allow for this many different gates among them.
_VARIANTS = 8


def estimate_bytes(
    joins: Joins, pieces: Sequence[Reach], rule: RuleMachine, vertex_count: int
) -> int:
    """The bytes for every join's table, and for the gates."""
    # A small dense graph has fewer ways to start than its tables have cells.
    ceiling = rule.start_count ** min(vertex_count, 128)
    reaches, total = list(pieces), 0
    seen: dict[object, int] = {}
    for left, right, shape, _ in zip(*joins, strict=True):
        look = reaches[left], reaches[right], shape
        reach, entries, moves = _join(*look, rule)
        reaches.append(reach)
        total += BYTES_PER_ENTRY * min(ceiling, entries)
        seen[look] = times = seen.get(look, 0) + 1
        if times <= _VARIANTS:
            total += BYTES_PER_MOVE * min(ceiling, moves)
    return total


@lru_cache(maxsize=4096)
def _join(left: Reach, right: Reach, shape: Shape, rule: RuleMachine) -> tuple[Reach, int, int]:
    """The reach of the result, and bounds on its entries and on the gate's moves."""
    at = {p: (states, len(states)) for p, states in zip(shape.left, left, strict=True)}
    for p, states in zip(shape.right, right, strict=True):
        at[p] = _meet(at[p][0], states, rule) if p in at else (states, len(states))
    reach = tuple([at[p][0] for p in range(shape.closes, shape.width)])
    return reach, prod(map(len, reach)), prod([ways for _, ways in at.values()])


@lru_cache(maxsize=4096)
def _meet(a: frozenset[int], b: frozenset[int], rule: RuleMachine) -> tuple[frozenset[int], int]:
    merged = rule.tables.merge[np.ix_(list(a), list(b))]
    fitting = merged[merged != CLASH].tolist()
    return frozenset(fitting), len(fitting)
