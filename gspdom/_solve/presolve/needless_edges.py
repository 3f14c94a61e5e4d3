"""Delete the edges that can make no difference, and split the fixed vertices that are always met.

A vertex is *settled* if its fixed neighbours alone see to it that it is met, whatever its label and
its other neighbours. An edge is needless if neither end has anything to learn from the other. For
domination, that is an edge between two vertices which forced ones dominate already.

A fixed vertex whose own label meets it, as a forced vertex's does, only passes that label on. So
each of its edges can end at a copy of its own, which takes the vertex out of every cycle.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.circuit.minplus import Costs
from gspdom._graph.indexed import IndexedGraph
from gspdom._solve.presolve.reduced import Reduced, StateTables


def cut_needless_edges(given: Reduced, tables: StateTables, states: Array) -> Reduced:
    """The graph with those edges deleted, and with the copies after its own vertices.

    `states[vertex, label]` is the vertex's state after its fixed neighbours.
    """
    allowed, (table, infinity) = given.allowed, (given.costs.table, given.costs.infinity)
    is_fixed, label = allowed.sum(axis=1) == 1, allowed.argmax(axis=1)
    is_settled = np.asarray((tables.is_settled[states] | ~allowed).all(axis=1))
    is_split = is_fixed & tables.is_settled[label]

    def tells(v: Array, u: Array) -> Array:
        """For each edge, whether its end in `u` may need to know the label of its end in `v`."""
        needs = np.where(is_fixed[v], ~tables.is_neutral[label[v]], ~is_settled[u])
        return np.asarray(needs & ~is_split[u])

    low, high = given.graph.simple_edges()
    ends = np.array([low, high], np.int32)[:, tells(low, high) | tells(high, low)]
    copied = ends[is_split[ends]]
    if ends.shape[1] == len(low) and not len(copied):
        return given
    ends[is_split[ends]] = len(allowed) + np.arange(len(copied))
    rows = np.zeros((len(copied) + 1, table.shape[1]), table.dtype)
    rows[:-1][~allowed[copied]] = infinity
    graph = IndexedGraph(range(len(allowed) + len(copied)), *np.ascontiguousarray(ends))
    return Reduced(graph, Costs(np.concatenate([table[:-1], rows]), infinity), given.image)
