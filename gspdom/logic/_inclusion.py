"""An automaton goes in, and the inclusions between the languages of its states come out.

A state's *language* is the set of the graphs around a piece in that state which lead to acceptance.
Inclusion is the greatest relation that acceptance respects and every transition keeps. It is found
by starting with all pairs of states of one sort, and striking out those that a transition refutes.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.batch import bounds
from gspdom.logic._automaton import Automaton, pairs

_AT_ONCE = 1 << 16  # tests of a pair of states against a transition


def inclusions(automaton: Automaton) -> tuple[Array, Array]:
    """The pairs of distinct states of one sort in which the first's language is in the second's."""
    first, count = automaton.first, np.diff(automaton.first)
    sort, row, column = pairs(count, count)
    lower, upper = first[sort] + row, first[sort] + column
    # The verdict on two states `a` and `b` of one sort is `holds[origin[a] + b]`.
    holds = automaton.accepts[lower] <= automaton.accepts[upper]
    origin = (column == 0).nonzero()[0] - first[automaton.sort]
    blocks = [
        (holds[origin[a] + a :][: (b - a) ** 2].reshape(b - a, -1), successors)
        for (a, b), successors in zip(pairwise(first.tolist()), _successors(automaton), strict=True)
        if b - a > 1
    ]
    known = -1
    while known != (known := int(holds.sum())):
        for block, successors in blocks:
            (a, b), start = block.nonzero(), 0
            while start < successors.shape[1]:
                some = successors[:, start : start + 1 + _AT_ONCE // len(a)]
                stands = holds[origin[some][a] + some[b]].all(axis=1)
                block[a, b] = stands
                a, b, start = a[stands], b[stands], start + some.shape[1]
    is_proper = holds & (lower != upper)
    return lower[is_proper], upper[is_proper]


def _successors(automaton: Automaton) -> list[Array]:
    """For each sort, a matrix with a row for each of its states.

    A column has the states that they become, if they are all combined with one other state in one
    way. Equal columns are given once.
    """
    sides = [(side, t.result) for t in automaton.transitions for side in (t.left, t.right)]
    state, result = map(np.concatenate, zip(*sides, strict=True))
    result = result[state.argsort(kind="stable")].astype(np.int32)
    start, found = bounds(np.bincount(state, minlength=len(automaton.sort))), []
    for a, b in pairwise(automaton.first.tolist()):
        matrix = result[start[a] : start[b]].reshape(b - a, -1)
        if b - a > 1:
            columns = np.ascontiguousarray(matrix.T).view(f"V{4 * (b - a)}")
            matrix = np.unique(columns).view(np.int32).reshape(-1, b - a).T
        found.append(matrix)
    return found
