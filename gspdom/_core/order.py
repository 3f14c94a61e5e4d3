"""An order in which to eliminate the core's vertices: least fill first.

Eliminating a vertex makes its neighbours a clique. The edges added are its *fill*, and the most
neighbours that any vertex has at its turn is the order's *width*.

NetworkX's `treewidth_min_fill_in` rescans the graph for each vertex and cannot stop early. Here
the fills are kept up to date, so a narrow core takes nearly linear time.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from itertools import combinations
from typing import NamedTuple

# Vertex pairs to examine, once the order is known to be too wide, just to report its width.
_CURIOSITY = 500_000


class Order(NamedTuple):
    """If the search gave up, `vertices` is unfinished and `width` is the width so far."""

    vertices: list[int]
    width: int
    finished: bool


def min_fill(edges: Iterable[tuple[int, int]], widest: int) -> Order:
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
