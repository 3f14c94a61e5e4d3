"""A rule's condition as linear bounds on the counts of its neighbours' labels, if it is such.

The rule is not asked whether it is such a one. Its tables are read as a test on counts, and we look
for bounds on weighted sums of counts that pass and fail just the same.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables

_MOST_COUNTS = 20_000  # combinations to try for one label
_MOST_WEIGHTINGS = 256
_HEAVIEST = 3


class Bounds(NamedTuple):
    """Around a vertex with label `k`, the labels' `weights` sum to `low[k]` up to `high[k]`."""

    weights: Array
    low: Array
    high: Array


def linear_form(tables: VertexTables, meanings: Sequence[int]) -> list[Bounds] | None:
    """Bounds that all hold just when a vertex is content, if we can find such.

    `meanings` has an item for each label. Those with equal items are likely to weigh the same.
    """
    count, kinds = len(meanings), np.unique(meanings, return_inverse=True)[1]
    tests = [_test_on_counts(tables, label, count) for label in range(count)]
    weights = np.concatenate([_weightings(kinds.max() + 1)[:, kinds], _weightings(count)])
    if count < 2 or not weights.any() or any(test is None for test in tests):
        return None
    lows, highs, cuts = zip(*(_bounds(weights, *test) for test in tests if test), strict=True)
    uncut, found = np.concatenate(cuts), []
    while len(uncut):
        best = uncut.sum(axis=0).argmax()
        if not uncut[:, best].any():
            return None
        found.append(Bounds(weights[best], np.array(lows)[:, best], np.array(highs)[:, best]))
        uncut = uncut[~uncut[:, best]]
    return found


def _weightings(count: int) -> Array:
    heaviest = max(h for h in range(_HEAVIEST + 1) if (h + 1) ** count <= _MOST_WEIGHTINGS)
    return np.array(sorted(product(range(heaviest + 1), repeat=count), key=sum))


def _test_on_counts(
    tables: VertexTables, label: int, label_count: int
) -> tuple[Array, Array] | None:
    """Rows of counts, and whether each passes. A column's top count stands for all above it."""
    merge = np.pad(tables.merge, (0, 1), constant_values=INCOMPATIBLE)
    powers = []
    for other in range(label_count):
        pairs = {
            (x, y) for *_, x, y in tables.edges if tables.label[[x, y]].tolist() == [label, other]
        }
        if len(pairs) > 1:
            return None
        one = pairs.pop()[0] if pairs else INCOMPATIBLE
        states = [tables.identity]
        while (following := merge[states[-1], one]) not in states:
            states.append(following)
        if following != states[-1]:
            return None
        powers.append(np.array(states))
    if math.prod(map(len, powers)) > _MOST_COUNTS:
        return None
    counts = np.array(list(product(*(range(len(states)) for states in powers))))
    state = np.full(len(counts), tables.identity)
    for other, each in enumerate(powers):
        state = merge[state, each[counts[:, other]]]
    passes = tables.closed[state] & (state != INCOMPATIBLE)
    passes[0] = label in tables.isolated
    return counts, passes


def _bounds(weights: Array, counts: Array, passes: Array) -> tuple[Array, Array, Array]:
    """For each weighting, the tightest bounds; and [failing row, weighting] whether they cut it."""
    least = counts @ weights.T
    most = np.where((counts == counts[-1]) @ weights.T, math.inf, least)
    low = least[passes].min(axis=0) if passes.any() else np.ones(len(weights), np.int64)
    high = most[passes].max(axis=0, initial=0)
    return low, high, ((most < low) | (least > high))[~passes]
