"""Connected components, by union and find."""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._graph.indexed import IndexedGraph


def component_numbers(graph: IndexedGraph[Any]) -> Array:
    """The component of each vertex. They are numbered from 0, in the order of their vertices."""
    numbers = np.arange(len(graph.vertices), dtype=np.int32)
    _number(graph.tails, graph.heads, numbers, work=0.5 * (len(graph.tails) + len(numbers)))
    return numbers


@Kernel
def _number(tails: Array, heads: Array, parent: Array) -> None:
    """A parent is never above its child (Rem's algorithm), so one pass can number them all."""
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
