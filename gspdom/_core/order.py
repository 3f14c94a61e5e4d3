"""An order in which to eliminate the core's vertices: least fill first, or else a sweep.

Eliminating a vertex makes its neighbours a clique. The edges added are its *fill*, and the most
neighbours that any vertex has at its turn is the order's *width*.

NetworkX's `treewidth_min_fill_in` rescans the graph for each vertex and cannot stop early. Here
the fills are kept up to date, so a narrow core takes nearly linear time.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import combinations
from typing import NamedTuple, TypeAlias

import networkx as nx

# Dicts of ints stand in for sets, as the garbage collector does not walk them.
_Neighbours: TypeAlias = dict[int, dict[int, None]]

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
    around: _Neighbours = defaultdict(dict)
    for u, v in edges:
        around[u][v] = around[v][u] = None
    degrees = list(map(len, around.values()))
    if (least := max(min(degrees), sum(degrees) // (2 * len(degrees)))) > widest:
        return Order([], least, False)  # No order is narrower than this.
    triangles = {
        v: sum(len(near.keys() & around[u].keys()) for u in near) // 2 for v, near in around.items()
    }

    base = max(around) + 1

    def rank(v: int) -> int:
        """Fill, degree and vertex as digits of one number, which is lighter than a tuple."""
        degree = len(around[v])
        return ((degree * (degree - 1) // 2 - triangles[v]) * base + degree) * base + v

    # Most vertices are re-ranked before their turn, so the first ranks stay out of the heap.
    first = sorted(map(rank, around), reverse=True)
    heap: list[int] = []
    order: list[int] = []
    width = spent = 0
    while around and spent < _CURIOSITY:
        entry = first.pop() if first and not (heap and heap[0] < first[-1]) else heappop(heap)
        v = entry % base
        if v in around and entry == rank(v):
            order.append(v)
            degree = len(around[v])
            width = max(width, degree)
            spent += degree**3 // 16 if width > widest else 0
            for u in _eliminate(v, around, triangles):
                heappush(heap, rank(u))
    return Order(order, width, not around)


def _eliminate(v: int, around: _Neighbours, triangles: dict[int, int]) -> set[int]:
    """Remove `v`, keep each vertex's count of triangles right, and return those that changed."""
    neighbours = around.pop(v)
    changed = set(neighbours)
    for a, b in combinations(neighbours, 2):
        if b not in around[a]:
            common = around[a].keys() & around[b].keys()
            around[a][b] = around[b][a] = None
            triangles[a] += len(common)
            triangles[b] += len(common)
            for c in common:
                triangles[c] += 1
            changed |= common
    for u in neighbours:
        del around[u][v]
        triangles[u] -= len(neighbours) - 1
    changed.discard(v)
    return changed
