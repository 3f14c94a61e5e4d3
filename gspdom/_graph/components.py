"""The connected components of an indexed graph, by union-find, and the subgraphs that they make."""

from __future__ import annotations

from typing import Any

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._graph.batch import bounds
from gspdom._graph.indexed import IndexedGraph


def component_numbers(graph: IndexedGraph[Any]) -> Array:
    """Each vertex's component. Components are numbered from 0, in order of their lowest vertex."""
    numbers = np.arange(len(graph.vertices), dtype=np.int32)
    _number(graph.tails, graph.heads, numbers, microseconds=0.5 * (len(graph.tails) + len(numbers)))
    return numbers


def split(graph: IndexedGraph[Any], owner: Array) -> list[tuple[Array, IndexedGraph[int]]]:
    """The vertices and the subgraph for each number in `owner`, which has one for each vertex.

    No edge may join two of the subgraphs. Vertices and edges keep their order.
    """
    first = bounds(np.bincount(owner))
    start = bounds(np.bincount(owner[graph.tails], minlength=len(first) - 1))
    order, edges = owner.argsort(kind="stable"), owner[graph.tails].argsort(kind="stable")
    number = np.empty(len(owner), np.int32)
    number[order] = np.arange(len(owner)) - first[owner[order]]
    tails, heads = (np.split(number[e[edges]], start[1:-1]) for e in (graph.tails, graph.heads))
    return [
        (own, IndexedGraph(range(len(own)), *ends))
        for own, *ends in zip(np.split(order, first[1:-1]), tails, heads, strict=True)
    ]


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
