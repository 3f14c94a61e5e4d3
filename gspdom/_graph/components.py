"""An indexed graph goes in, and each vertex's connected component comes out, by union-find."""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._graph.indexed import IndexedGraph


def component_numbers(graph: IndexedGraph[Any]) -> Array:
    """Each vertex's component. Components are numbered from 0, in order of their lowest vertex."""
    numbers = np.arange(len(graph.vertices), dtype=np.int32)
    _number(graph.tails, graph.heads, numbers, microseconds=0.5 * (len(graph.tails) + len(numbers)))
    return numbers


@Kernel
def _number(tails: Array, heads: Array, parent: Array) -> None:
    """Unite the ends of every edge, and then overwrite `parent` with the component numbers.

    `parent` starts as the identity. The unions are by Rem's algorithm, in which a parent's number
    is never greater than its child's, so one pass in order can number all the components.
    """
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        while parent[u] != parent[v]:
            if parent[u] < parent[v]:
                u, v = v, u
            above, parent[u] = parent[u], parent[v]
            u = above
    count = 0
    for v in range(len(parent)):
        if parent[v] == v:
            parent[v], count = count, count + 1
        else:
            parent[v] = parent[parent[v]]
