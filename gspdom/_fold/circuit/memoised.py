"""The min-plus fold when all vertices cost alike, so that most tables are made only once.

Which move is cheapest does not change if a number is taken from a whole table. With their least
entry taken away, the tables of a large graph are of few kinds, and steps can share them.
"""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel, scatter
from gspdom._fold.circuit.minplus import Costs, CostTables, minimize
from gspdom._fold.circuit.wiring import LEAF_TABLE, Circuit

_REMEMBERED = 1 << 14  # of each kind; a newer one takes the place of an older


def minimize_to_trace(circuit: Circuit, costs: Costs) -> CostTables:
    """Tables that serve `trace_back` and `feasible` as the true ones do, but no other pass."""
    if (
        not costs.are_alike
        or len(circuit.operation) < tuning.MEMOISED_STEPS
        or costs.table.dtype.hasobject
    ):
        return minimize(circuit, costs)
    best = np.empty(int(circuit.offset[-1]), costs.table.dtype)
    shared = CostTables(
        circuit._replace(offset=np.zeros(len(circuit.operation), np.uint64)), costs, best
    )
    shared.run(
        _minimize, costs.infinity, np.full((_REMEMBERED, 3), -1), np.zeros(_REMEMBERED, np.int64)
    )
    return shared


@Kernel
def _minimize(
    steps: Circuit, costs: Array, best: Array, infinity: int, made: Array, known: Array
) -> None:
    """`made` remembers what a gate made of two tables, and `known` where a table lies."""
    sizes, start, lefts, rights, states, labels, _ = steps.operations
    best[0], free = 0, 1
    for step in range(LEAF_TABLE, len(steps.operation)):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        operation, vertex = steps.operation[step], steps.vertex[step]
        first, second = np.int64(left) << 5 | np.int64(operation), np.int64(right)
        at = scatter(int((first << 21 ^ second) & (1 << 62) - 1), len(made) - 1)
        if made[at, 0] != first or made[at, 1] != second:
            table = best[free : free + np.int64(sizes[operation])]
            for i in range(len(table)):
                table[i] = infinity
            for m in range(start[operation], start[operation + 1]):
                cost = best[left + lefts[m]] + best[right + rights[m]] + costs[vertex, labels[m]]
                table[states[m]] = min(table[states[m]], cost)
            least, digest = infinity, 0
            for entry in table:
                least = min(least, entry)
            for i in range(len(table)):
                table[i] -= least if table[i] < infinity else 0
                digest = (digest * 67 + (table[i] & 0xFFFFF)) & (1 << 52) - 1
            place = scatter(digest, len(known) - 1)
            old, same = known[place], 0
            while same < len(table) and old + same < free and best[old + same] == table[same]:
                same += 1
            if same < len(table):
                old = known[place] = free
                free += len(table)
            made[at, 0], made[at, 1], made[at, 2] = first, second, old
        steps.offset[step] = made[at, 2]
