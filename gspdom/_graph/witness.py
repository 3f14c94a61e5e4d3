"""A graph with a K4 minor goes in, and a subdivision of K4 in it comes out, in linear time.

The method is ear decomposition. A depth-first search splits the graph into ears (Schmidt's chain
decomposition): each is a back edge and the tree path above it, as far as the first vertex that an
earlier ear has. The graph is free of K4 minors exactly when these ears nest (Eppstein, 1992): each
has both ends on one earlier ear, its *host*, and no two on the same host cross. Either kind of
failure involves three back edges, which with the tree paths between their ends are a subdivision of
K4.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import networkx as nx

from gspdom._errors import K4Witness, NotGSPError, TooWideError
from gspdom._graph.indexed import IndexedGraph


class _Ear(NamedTuple):
    """A path from `top` by a back edge to `bottom`, and then up the search tree to `end`."""

    top: int
    bottom: int
    end: int


def k4_witness(graph: IndexedGraph[Any]) -> K4Witness:
    """A subdivision of K4 in a graph that is known to have one. Pickles name this function."""
    numbered = IndexedGraph(range(len(graph.vertices)), graph.tails, graph.heads).to_networkx()
    parent = nx.dfs_predecessors(numbered)
    ears = next(_unnested_ears(numbered, parent))
    paths = _paths(_subdivision(ears, parent))
    return K4Witness(tuple(tuple(graph.vertices[v] for v in path) for path in paths))


def not_gsp(graph: IndexedGraph[Any], message: str) -> NotGSPError:
    """The error for a graph with a K4 minor. Its witness is found only if it is asked for."""
    return NotGSPError(message, partial(k4_witness, graph))


def too_wide(graph: IndexedGraph[Any], message: str, width: int, estimate: float) -> TooWideError:
    """The error for a graph that is too wide to fold. Its witness is found only on demand."""
    return TooWideError(message, partial(k4_witness, graph), width, estimate)


def _unnested_ears(
    graph: nx.Graph[int], parent: dict[int, int]
) -> Iterator[tuple[_Ear, _Ear, _Ear]]:
    """Triples of ears that do not nest. Only the first is sure to give a subdivision of K4.

    `parent` is the depth-first search tree, with its vertices in the order of their discovery.
    """
    depth = {v: 0 for v in graph if v not in parent}
    for v, above in parent.items():
        depth[v] = depth[above] + 1
    owner: dict[int, _Ear] = {}
    ears_on = defaultdict(list)
    for top in depth:
        for bottom in graph[top]:
            if depth[bottom] <= depth[top] + 1:
                continue
            inner = [bottom]
            while inner[-1] != top and inner[-1] not in owner:
                inner.append(parent[inner[-1]])
            ear = _Ear(top, bottom, inner.pop())
            owner.update(dict.fromkeys(inner, ear))
            if ear.end != top:
                host = owner[ear.end]
                if depth[host.top] < depth[top] < depth[host.end]:
                    yield owner[host.end], host, ear
                ears_on[host].append(ear)
    for host, ears in ears_on.items():
        yield from ((host, *pair) for pair in _crossings(host, ears, depth))


def _crossings(host: _Ear, ears: list[_Ear], depth: dict[int, int]) -> Iterator[tuple[_Ear, _Ear]]:
    """Pairs of ears whose ends alternate along `host`."""

    def span(ear: _Ear) -> tuple[int, int]:
        if ear.top == host.top:  # the far end of the host, one step past its bottom
            return depth[ear.end], depth[host.bottom] + 1
        return depth[ear.top], depth[ear.end]

    around: list[_Ear] = []
    for ear in sorted(ears, key=lambda e: (span(e)[0], -span(e)[1])):
        low, high = span(ear)
        while around and span(around[-1])[1] <= low:
            around.pop()
        if around and span(around[-1])[1] < high:
            yield around[-1], ear
        around.append(ear)


def _subdivision(ears: tuple[_Ear, ...], parent: dict[int, int]) -> nx.Graph[int]:
    """The union of the cycles that the ears' back edges close in the tree."""
    union: nx.Graph[int] = nx.Graph()
    for top, bottom, _ in ears:
        cycle = [bottom]
        while cycle[-1] != top:
            cycle.append(parent[cycle[-1]])
        nx.add_cycle(union, cycle)
    return union


def _paths(subdivision: nx.Graph[int]) -> Iterator[list[int]]:
    """The six paths of a subdivision of K4, each between two of its vertices of degree three."""
    branches = sorted(v for v in subdivision if len(subdivision[v]) == 3)
    for branch in branches:
        for first in subdivision[branch]:
            path = [branch, first]
            while path[-1] not in branches:
                path.append(next(v for v in subdivision[path[-1]] if v != path[-2]))
            if branch < path[-1]:
                yield path
