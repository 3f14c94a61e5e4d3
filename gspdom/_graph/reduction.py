"""Series-parallel reduction: an indexed graph goes in, and a record of its reductions comes out.

Vertices of degree one and two are removed for as long as there are any, in linear time. A vertex of
degree two is replaced by an edge between its neighbours, and one of degree one becomes a *pendant*
of its neighbour. Parallel edges are merged as they arise. A component with no K4 minor shrinks to a
single vertex. Any other leaves a *core*, in which every vertex has degree three or more.

Each remaining edge stands for a *bundle* of parallel pieces of the graph. A bundle is a linked
list, threaded through `sibling`, of the degree-two vertices that were last removed from its pieces.
The list ends in LEAF if the graph's own edge is one of the pieces, and in NONE otherwise.

The shrinking graph is kept in one int32 array, `store`. It begins with a row for each vertex, which
fills half a cache line:

    0       the degree, above three bits of flags
    1       the sum of the neighbours' numbers
    2, 3    the sum of their squares, as one int64
    4 to 7  up to two edges to lower neighbours, each as a pair (neighbour + 1, bundle)

There are no lists of neighbours, since the two sums determine them once at most two are left. Edges
that do not fit in a row *spill* into a hash table with linear probing, which follows the rows and
holds triples (high end, low end + 1, bundle). A pair or triple that starts with 0 is empty.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper, scatter
from gspdom._graph.indexed import IndexedGraph

LEAF, NONE = -1, -2

# The positions within a vertex's row, and the row's length.
_DEGREE, _SUM, _SQUARES, PAIRS = 0, 1, 2, 4
ROW = 8

# A row's first item is the degree times _ONE, plus _SPILT if one of its edges has spilt, plus a
# status in the two bits of _STATUS. A terminal is _HELD, which keeps it out of the queue.
_ONE, _SPILT, _STATUS = 8, 4, 3
_IDLE, _QUEUED, _DEFERRED, _HELD = range(4)
_SUM_MASK, _SQUARES_MASK = 2**31 - 1, 2**62 - 1


class Reduction(NamedTuple):
    """What became of each vertex. All arrays but the last are indexed by vertex."""

    near: Array  # a neighbour at the time of removal; NONE if the vertex remains
    near_bundle: Array  # the bundle between the vertex and `near`
    far_bundle: Array  # the bundle to the other neighbour, for degree two
    sibling: Array  # the next in the same bundle, or the next pendant of the same vertex
    pendants: Array  # the first pendant, or NONE
    store: Array  # what is left of the graph: the rows, and then the hash table


def reduce_graph(graph: IndexedGraph[Any], terminals: tuple[int, int] = (NONE, NONE)) -> Reduction:
    """Reduce the graph as far as possible.

    If `terminals` are given, the first is kept until no other vertex can be removed, and the second
    is never removed.
    """
    n, m = len(graph.vertices), len(graph.tails)
    near, near_bundle, far_bundle, sibling, pendants = np.empty((5, n), np.int32)
    slots = m // 4 + 8
    while True:  # A second round, if more edges spill than is usual.
        store = np.zeros(ROW * n + 6 * (3 * slots // 4 + 2), np.int32)
        reduction = Reduction(near, near_bundle, far_bundle, sibling, pendants, store)
        scratch = store.view(np.int64), np.empty(n + 1, np.int32)
        microseconds = 3 * m + 5 * n
        if _reduce(
            graph.tails,
            graph.heads,
            *terminals,
            slots,
            reduction,
            *scratch,
            microseconds=microseconds,
        ):
            return reduction
        slots = m + n


@helper
def has_edges(store: Array, v: int) -> bool:
    """Whether vertex `v` still has an edge or, if it has been removed, had one at that time."""
    return bool(store[ROW * v + _DEGREE] >= _ONE)


@helper
def _spilt(store: Array, n: int, low: int, high: int) -> int:
    """The index in `store` at which the hash table has the edge low-high, or would put it."""
    at = ROW * n + 3 * (
        (scatter(high << 31 | low, _SUM_MASK) * ((len(store) - ROW * n) // 3)) >> 31
    )
    while store[at] and (store[at] != high or store[at + 1] != low + 1):
        at = at + 3 if at + 3 < len(store) else ROW * n
    return at


@helper
def _find(store: Array, n: int, u: int, v: int) -> int:
    """The index in `store` of the bundle of the edge uv. A new edge gets an empty bundle."""
    low, high = min(u, v), max(u, v)
    first = ROW * high + PAIRS
    at = first + 2 * (store[first + 2] == low + 1)
    if store[at] == low + 1:
        return int(at + 1)
    at = first + 2 * (store[first] != 0)
    if store[at] or store[ROW * high + _DEGREE] & _SPILT:
        far = _spilt(store, n, low, high)
        if store[far]:
            return far + 2
        if store[at]:
            store[far], at = high, far + 1
            store[ROW * high + _DEGREE] |= _SPILT
    store[at], store[at + 1] = low + 1, NONE
    return int(at + 1)


@Kernel
def _reduce(
    tails: Array,
    heads: Array,
    source: int,
    target: int,
    slots: int,
    reduction: Reduction,
    long: Array,
    queue: Array,
) -> bool:
    """Fill in `reduction`. Returns False, unfinished, if more than `slots` edges had to spill.

    `long` is the store viewed as int64. `queue` is space for a circular queue of the vertices that
    can be removed.
    """
    near, near_bundle, far_bundle, sibling, pendants, store = reduction
    n = len(near)

    def count(v: int, degree: int, total: int, square: int) -> None:
        """Add to the degree of `v`, to the sum of its neighbours, and to that of their squares."""
        store[ROW * v + _DEGREE] += _ONE * degree
        store[ROW * v + _SUM] = (store[ROW * v + _SUM] + total) & _SUM_MASK
        at = (ROW * v + _SQUARES) >> 1
        long[at] = (long[at] + square) & _SQUARES_MASK

    def take(u: int, v: int) -> int:
        """Return the bundle of the edge uv, which is being removed, and free its pair in a row."""
        at = _find(store, n, u, v)
        if at < ROW * n:
            store[at - 1] = 0
        return int(store[at])

    def offer(v: int, back: int) -> int:
        """Queue `v` if it can be removed, and return the new back of the queue.

        If it is queued already, it is deferred to the next round. Neighbours are then never removed
        in the same round, so a long chain is halved each round and its tree is balanced.
        """
        word = store[ROW * v + _DEGREE]
        is_new = (word & _STATUS == _IDLE) & (word < 3 * _ONE)
        store[ROW * v + _DEGREE], queue[back] = word + (is_new | (word & _STATUS == _QUEUED)), v
        return 0 if back + is_new > n else back + is_new

    for i in range(len(tails)):
        u, v = 0 + tails[i], 0 + heads[i]  # Compiled, adding 0 widens an int32 to 64 bits.
        at = _find(store, n, u, v)
        if store[at] == NONE:
            store[at], slots = LEAF, slots - (at >= ROW * n)
            count(u, 1, v, v * v)
            count(v, 1, u, u * u)
            if slots < 0:
                return False

    if source != NONE:
        store[ROW * source + _DEGREE] |= _HELD
        store[ROW * target + _DEGREE] |= _HELD
    front = back = 0
    for v in range(n):
        near[v] = pendants[v] = NONE
        if has_edges(store, v):
            back = offer(v, back)

    while (front != back or source != NONE) and slots >= 0:
        if front == back:
            store[ROW * source + _DEGREE] &= ~_STATUS
            back = offer(source, back)
            source = NONE
            continue
        v = 0 + queue[front]
        front = front + 1 if front < n else 0
        status, degree = store[ROW * v + _DEGREE] & _STATUS, store[ROW * v + _DEGREE] // _ONE
        store[ROW * v + _DEGREE] -= status
        if status == _DEFERRED:
            back = offer(v, back)
        elif degree == 1:
            u = 0 + store[ROW * v + _SUM]
            near[v], near_bundle[v], sibling[v], pendants[u] = u, take(v, u), pendants[u], v
            count(u, -1, -v, -v * v)
            back = offer(u, back)
        elif degree == 2:
            total = 0 + store[ROW * v + _SUM]
            gap = int(math.sqrt(2 * long[(ROW * v + _SQUARES) >> 1] - total * total) + 0.5)
            u, w = (total - gap) >> 1, (total + gap) >> 1
            near[v], near_bundle[v], far_bundle[v] = u, take(v, u), take(v, w)
            at = _find(store, n, u, w)
            is_new = 0 + (store[at] == NONE)
            sibling[v], store[at], slots = store[at], v, slots - is_new * (at >= ROW * n)
            count(w, is_new - 1, is_new * u - v, is_new * u * u - v * v)
            count(u, is_new - 1, is_new * w - v, is_new * w * w - v * v)
            back = offer(u, offer(w, back))
    return slots >= 0
