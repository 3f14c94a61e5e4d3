"""A vertex rule as linear inequalities, for the integer program.

The rule's `VertexTables` go in. Out come bounds on weighted counts of the labels around a vertex,
which all hold exactly when the vertex is met; or None, if no such bounds are found.

A rule does not declare that it is linear. Its tables are read as a test on how many neighbours have
each label. Each small weighting of the labels then gets the tightest bounds that let all passing
counts through, and greedy set cover picks weightings until every failing count is cut off.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables

_MOST_COUNTS = 20_000  # combinations of counts to try for one label
_MOST_WEIGHTINGS = 256  # that one call of `_weightings` may return
_HEAVIEST = 3  # the largest weight to try


class Bounds(NamedTuple):
    """A two-sided linear constraint on the neighbours of a vertex.

    Around a vertex with label `k`, the sum of `weights[label]` over the neighbours' labels must be
    from `low[k]` to `high[k]`, inclusive. `high[k]` may be infinite.
    """

    weights: Array
    low: Array
    high: Array


def linear_form(tables: VertexTables, plain_labels: Sequence[int]) -> list[Bounds] | None:
    """Bounds that all hold exactly when a vertex is met, or None if none are found.

    `plain_labels` has an item for each label: the label that it extends, or else itself. Labels
    with equal items are likely to weigh the same, so such weightings are tried first.
    """
    count, groups = len(plain_labels), np.unique(plain_labels, return_inverse=True)[1]
    tests = [_test_on_counts(tables, label, count) for label in range(count)]
    weights = np.concatenate([_weightings(groups.max() + 1)[:, groups], _weightings(count)])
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
    """Every row of `count` small weights, lightest first. More labels get smaller weights."""
    heaviest = max(h for h in range(_HEAVIEST + 1) if (h + 1) ** count <= _MOST_WEIGHTINGS)
    return np.array(sorted(product(range(heaviest + 1), repeat=count), key=sum))


def _test_on_counts(
    tables: VertexTables, label: int, label_count: int
) -> tuple[Array, Array] | None:
    """The rule at a vertex with `label`, as a test on how many neighbours have each label.

    Returns a row for each combination of counts, and whether each row passes. A column's highest
    count stands for all above it. Returns None if the labels do not decide what an edge does, if
    the states cycle as a count grows, or if there are too many combinations.
    """
    merge = np.pad(tables.merge, (0, 1), constant_values=INCOMPATIBLE)
    powers = []  # for each label, the states that 0, 1, 2, ... neighbours with it give the vertex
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
    """The tightest bounds that let all passing rows of `counts` through, for each weighting.

    Returns `low[weighting]`, `high[weighting]`, and `[failing row, weighting]`: whether those
    bounds cut the row off.
    """
    least = counts @ weights.T
    most = np.where((counts == counts[-1]) @ weights.T, math.inf, least)
    low = least[passes].min(axis=0) if passes.any() else np.ones(len(weights), np.int64)
    high = most[passes].max(axis=0, initial=0)
    return low, high, ((most < low) | (least > high))[~passes]
