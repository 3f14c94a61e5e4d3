"""The min-plus fold with memoisation and hash consing, for when all vertices cost the same.

A circuit and its costs go in, and cost tables that are fit only for a traceback come out. Which
transition is cheapest does not change if one number is subtracted from a whole table. With their
least entry subtracted, few of a large graph's tables are distinct. So steps share equal tables, and
most steps find their result in a cache.
"""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel, scatter
from gspdom._fold.circuit.minplus import Costs, CostTables, minimize
from gspdom._fold.circuit.wiring import LEAF_TABLE, Circuit

_CACHE_SLOTS = 1 << 14  # in each of the two caches, where a newer item overwrites an older


def minimize_to_trace(circuit: Circuit, costs: Costs) -> CostTables:
    """Cost tables that serve `trace_back` and `feasible` as the true ones do, but no other pass.

    This is plain `minimize` unless all vertices cost the same, the circuit is long, and the costs
    are machine integers.
    """
    if (
        not costs.are_alike
        or len(circuit.operation) < tuning.MEMOISED_STEPS
        or costs.table.dtype.hasobject
    ):
        return minimize(circuit, costs)
    best = np.empty(int(circuit.offset[-1]), costs.table.dtype)
    offset = np.zeros(len(circuit.operation), np.uint64)
    shared = CostTables(circuit._replace(offset=offset), costs, best)
    results, interned = np.full((_CACHE_SLOTS, 3), -1), np.zeros(_CACHE_SLOTS, np.int64)
    shared.run(_minimize, costs.infinity, results, interned)
    return shared


@Kernel
def _minimize(
    steps: Circuit, costs: Array, best: Array, infinity: int, results: Array, interned: Array
) -> None:
    """Fill `best` with tables less their least entries, and point `steps.offset` at each step's.

    Two hash tables serve as caches. A row of `results` has the offset of a left table packed with
    an operation, the offset of a right table, and the offset of their result. `interned` has the
    offset of a table, by a hash of its entries.
    """
    sizes, start, lefts, rights, states, labels, _ = steps.operations
    best[0], free = 0, 1
    for step in range(LEAF_TABLE, len(steps.operation)):
        left, right = steps.offset[steps.left[step]], steps.offset[steps.right[step]]
        operation, vertex = steps.operation[step], steps.vertex[step]
        first, second = np.int64(left) << 5 | np.int64(operation), np.int64(right)
        at = scatter(int((first << 21 ^ second) & (1 << 62) - 1), len(results) - 1)
        if results[at, 0] != first or results[at, 1] != second:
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
            place = scatter(digest, len(interned) - 1)
            old, same = interned[place], 0
            while same < len(table) and old + same < free and best[old + same] == table[same]:
                same += 1
            if same < len(table):  # No equal table was found, so this one is kept.
                old = interned[place] = free
                free += len(table)
            results[at, 0], results[at, 1], results[at, 2] = first, second, old
        steps.offset[step] = results[at, 2]
