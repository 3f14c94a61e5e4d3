"""Bounded breadth-first search, which picks sets of vertices that are likely to be narrow.

Seeds and a `Scope` go in, and the vertices reached come out. A limit on their ends of edges gives a
ball, and a range of breadth-first levels gives a band.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._solve.regions.instance import NOWHERE, Network

UNLIMITED = 2**40


class Scope(NamedTuple):
    """Which vertices a breadth-first search may take, and when it stops."""

    level: Array  # of each vertex. The search takes those with `low <= level < high`.
    low: int = 0
    high: int = UNLIMITED
    ends: int = UNLIMITED  # It stops once the degrees of the vertices taken add up to this.
    degree: int = UNLIMITED  # It leaves out any vertex of a higher degree, but for the first seed.


def breadth_first(
    network: Network, seeds: Array, is_used: Array, scope: Scope
) -> tuple[Array, Array]:
    """Search within `scope`, and return the vertices in the order reached and the depth of each.

    The search starts at the first seed. Whenever it runs out of vertices, it goes on from the next
    seed that is in scope and not marked in `is_used`. It ends at a seed whose level is too high.
    """
    queue, depth = np.empty((2, min(scope.ends + 1, len(network.place))), np.int64)
    microseconds = min(scope.ends, 4 * len(seeds))
    count = _breadth_first(network, seeds, is_used, scope, queue, depth, microseconds=microseconds)
    return queue[:count], depth[:count]


def from_periphery(network: Network, vertices: Array, scope: Scope) -> tuple[Array, Array]:
    """Search all `vertices` as `breadth_first` does, but from one that is far from the first.

    A first search finds that pseudo-peripheral vertex, from which the layers are short.
    """
    none = np.zeros(len(scope.level), np.bool_)
    order, _ = breadth_first(network, vertices, none, scope)
    return breadth_first(network, order[::-1].copy(), none, scope)


@Kernel
def _breadth_first(
    network: Network, seeds: Array, is_used: Array, scope: Scope, queue: Array, depth: Array
) -> int:
    """The kernel of `breadth_first`. It fills `queue` and `depth`, and returns their length."""
    vertex, around, first, place = network

    def is_open(v: int) -> bool:
        is_hub = first[v + 1] - first[v] > scope.degree
        return bool(place[v] == NOWHERE and scope.low <= scope.level[v] < scope.high and not is_hub)

    count = ends = done = 0
    for seed in seeds:
        if ends >= scope.ends or count == len(queue) or scope.level[seed] >= scope.high:
            break
        if count and (is_used[seed] or not is_open(seed)):
            continue
        queue[count], depth[count], place[seed] = seed, depth[count - 1] if count else 0, count
        count, ends = count + 1, ends + first[seed + 1] - first[seed]
        while done < count and ends < scope.ends:
            for end in around[first[queue[done]] : first[queue[done] + 1]]:
                u = vertex[end ^ 1]
                if is_open(u) and ends < scope.ends and count < len(queue):
                    queue[count], depth[count], place[u] = u, depth[done] + 1, count
                    count, ends = count + 1, ends + first[u + 1] - first[u]
            done += 1
    for v in queue[:count]:
        place[v] = NOWHERE
    return count
