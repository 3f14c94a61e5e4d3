"""An order in which to eliminate the core's vertices: least fill first, or else a sweep.

Eliminating a vertex makes its neighbours a clique. The edges added are its *fill*, and the most
neighbours that any vertex has at its turn is the order's *width*.

NetworkX's `treewidth_min_fill_in` rescans the graph for each vertex and cannot stop early. Here
the fills are kept up to date, so a narrow core takes nearly linear time.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations
from typing import NamedTuple

import networkx as nx

# Vertex pairs to examine, once the order is known to be too wide, just to report its width.
_CURIOSITY = 500_000

# Up to this width, tables are too small to repay the search for a second order.
_NARROW = 6


class Order(NamedTuple):
    """If the search gave up, `vertices` is unfinished and `width` is the width so far."""

    vertices: list[int]
    width: int
    finished: bool


def best_order(edges: Sequence[tuple[int, int]], widest: int) -> Order:
    """Min-fill, unless a sweep from one end to the other is narrower, as it is on a mesh."""
    order = _min_fill(edges, widest)
    if order.width <= _NARROW or not order.vertices:
        return order
    return _sweep(edges, min(order.width - 1, widest)) or order


def _sweep(edges: Sequence[tuple[int, int]], widest: int) -> Order | None:
    """The Cuthill-McKee order, if at most `widest` vertices are ever on its front."""
    graph = nx.from_edgelist(edges)
    vertices = list(nx.utils.cuthill_mckee_ordering(graph))
    reached: set[int] = set()
    width = 0
    for done, v in enumerate(vertices, 1):
        reached.update(graph[v], [v])
        width = max(width, len(reached) - done)
        if width > widest:
            return None
    return Order(vertices, width, True)


def _min_fill(edges: Iterable[tuple[int, int]], widest: int) -> Order:
    """Order the vertices, giving up soon after the width passes `widest`."""
    around: dict[int, set[int]] = defaultdict(set)
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    degrees = list(map(len, around.values()))
    if (least := max(min(degrees), sum(degrees) // (2 * len(degrees)))) > widest:
        return Order([], least, False)  # No order is narrower than this.
    triangles = {v: sum(len(near & around[u]) for u in near) // 2 for v, near in around.items()}

    def rank(v: int) -> tuple[int, int, int]:
        degree = len(around[v])
        return degree * (degree - 1) // 2 - triangles[v], degree, v

    heap = list(map(rank, around))
    heapify(heap)
    order: list[int] = []
    width = spent = 0
    while around and spent < _CURIOSITY:
        _, degree, v = entry = heappop(heap)
        if v in around and entry == rank(v):
            order.append(v)
            width = max(width, degree)
            spent += degree**3 // 16 if width > widest else 0
            for u in _eliminate(v, around, triangles):
                heappush(heap, rank(u))
    return Order(order, width, not around)


def _eliminate(v: int, around: dict[int, set[int]], triangles: dict[int, int]) -> set[int]:
    """Remove `v`, keep each vertex's count of triangles right, and return those that changed."""
    neighbours = around.pop(v)
    changed = set(neighbours)
    for a, b in combinations(neighbours, 2):
        if b not in around[a]:
            common = around[a] & around[b]
            around[a].add(b)
            around[b].add(a)
            triangles[a] += len(common)
            triangles[b] += len(common)
            for c in common:
                triangles[c] += 1
            changed |= common
    for u in neighbours:
        around[u].remove(v)
        triangles[u] -= len(neighbours) - 1
    changed.discard(v)
    return changed
