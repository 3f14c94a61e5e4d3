"""A greedy elimination order that sweeps a frontier through a core, as suits a mesh or a ring.

The *frontier* is the vertices that have been reached and not yet eliminated. The next to go is the
one that brings the fewest new vertices to it, and of those the one whose new vertices have the most
neighbours reached already. Each component is swept from several starts, near the two ends of a long
shortest path that two breadth-first searches find.

Each search or sweep has a number of its own, its `stamp`, and writes that in `mark` for the
vertices that it reaches. So `mark` never needs clearing.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.decomposition.core import Core

_MOST_STARTS = 32
_MOST_ELIMINATIONS = 200_000  # over all the starts, though two starts are always allowed
_HUB = 64  # In breaking a tie, only this many neighbours of a vertex are looked at.


def frontier_order(core: Core, widest: int) -> Array | None:
    """The narrowest order found, or None if none is found within the width `widest`."""
    size = len(core.name)
    starts = max(2, min(_MOST_STARTS, 1 << max(widest - 4, 0), _MOST_ELIMINATIONS // size))
    rank, mark, component, order, unreached = np.zeros((5, size), np.int64)
    scratch = mark, component, order, unreached, np.empty(widest + 2, np.int64)
    found = _best_orders(core, widest, starts, rank, *scratch, microseconds=starts * size * widest)
    return rank.argsort(kind="stable") if found else None


@helper
def _is_pendant(core: Core, v: int) -> bool:
    """Whether `v` has a single end, as the source of a pendant piece does."""
    return bool(core.first[v + 1] - core.first[v] == 1)


@helper
def _breadth_first(core: Core, root: int, stamp: int, mark: Array, found: Array) -> int:
    """List the component of `root` in `found`, without pendants, and return its size."""
    found[0], mark[root] = root, stamp
    done, size = 0, 1
    while done < size:
        v, done = found[done], done + 1
        for i in range(core.first[v], core.first[v + 1]):
            u = core.vertex[core.around[i] ^ 1]
            if mark[u] != stamp and not _is_pendant(core, u):
                found[size], mark[u] = u, stamp
                size += 1
    return size


@helper
def _advance(
    core: Core,
    root: int,
    widest: int,
    stamp: int,
    mark: Array,
    order: Array,
    unreached: Array,
    frontier: Array,
) -> int:
    """Sweep from `root`, and write the vertices in `order` as they are eliminated.

    Returns the width, or `widest + 1` as soon as it is above `widest`. For each vertex of the
    frontier, `unreached` counts the neighbours that have not been reached.
    """
    first, around, vertex = core.first, core.around, core.vertex

    def is_new(u: int) -> bool:
        return bool(mark[u] != stamp and not _is_pendant(core, u))

    def reach(v: int) -> None:
        mark[v], unreached[v] = stamp, 0
        for i in range(first[v], first[v + 1]):
            u = vertex[around[i] ^ 1]
            if is_new(u):
                unreached[v] += 1
            else:
                unreached[u] -= 1

    def reached_nearby(v: int) -> int:
        total = 0
        for i in range(first[v], min(first[v + 1], first[v] + _HUB)):
            u = vertex[around[i] ^ 1]
            if is_new(u):
                for j in range(first[u], min(first[u + 1], first[u] + _HUB)):
                    total += mark[vertex[around[j] ^ 1]] == stamp
        return total

    reach(root)
    frontier[0], size, done, width = root, 1, 0, 0
    while size:
        fewest = unreached[frontier[0]]
        for k in range(size):
            fewest = min(fewest, unreached[frontier[k]])
        width = max(width, size - 1 + fewest)
        if width > widest:
            return widest + 1
        chosen, most = 0, -1
        for k in range(size):
            if unreached[frontier[k]] == fewest:
                score = reached_nearby(frontier[k]) if fewest else 0
                if score > most:
                    chosen, most = k, score
        v = order[done] = frontier[chosen]
        size, done = size - 1, done + 1
        for k in range(chosen, size):
            frontier[k] = frontier[k + 1]
        for i in range(first[v], first[v + 1]):
            u = vertex[around[i] ^ 1]
            if is_new(u):
                reach(u)
                frontier[size] = u
                size += 1
    return width


@Kernel
def _best_orders(
    core: Core,
    widest: int,
    starts: int,
    rank: Array,
    mark: Array,
    component: Array,
    order: Array,
    unreached: Array,
    frontier: Array,
) -> bool:
    """Sweep each component from several starts, and say whether all are within `widest`.

    `rank` gets each vertex's index in the best order found. The later arrays are scratch space.
    """
    stamp = done = 0
    for v in range(len(rank)):
        if mark[v] or _is_pendant(core, v):
            continue
        size = _breadth_first(core, v, stamp + 1, mark, component)
        _breadth_first(core, component[size - 1], stamp + 2, mark, component)
        stamp, best = stamp + 2, widest + 1
        for k in range(min(starts, size)):
            stamp += 1
            root = component[size - 1 - k // 2 if k % 2 else k // 2]
            width = _advance(core, root, best - 1, stamp, mark, order, unreached, frontier)
            if width < best:
                best = width
                for i in range(size):
                    rank[order[i]] = done + i
        if best > widest:
            return False
        done += size
    return True
