"""Sets of vertices that are likely to be narrow: balls and bands, both breadth first."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._solve.regions.instance import NOWHERE, Network

UNLIMITED = 2**40


class Scope(NamedTuple):
    """A search takes vertices of the levels from `low` and below `high`, until it has `ends`."""

    level: Array
    low: int = 0
    high: int = UNLIMITED
    ends: int = UNLIMITED
    degree: int = UNLIMITED  # It leaves out any vertex of a higher one.


def breadth_first(
    network: Network, seeds: Array, is_used: Array, scope: Scope
) -> tuple[Array, Array]:
    """The vertices in the order in which they are reached, and the depth of each.

    It starts at the first seed, and goes on from the next that is not used whenever it runs out.
    """
    queue, depth = np.empty((2, min(scope.ends + 1, len(network.place))), np.int64)
    work = min(scope.ends, 4 * len(seeds))
    count = _breadth_first(network, seeds, is_used, scope, queue, depth, work=work)
    return queue[:count], depth[:count]


def from_periphery(network: Network, vertices: Array, scope: Scope) -> tuple[Array, Array]:
    """The same for all in the fence, from one that is far from the first. Layers are then short."""
    none = np.zeros(len(scope.level), np.bool_)
    order, _ = breadth_first(network, vertices, none, scope)
    return breadth_first(network, order[::-1].copy(), none, scope)


@Kernel
def _breadth_first(
    network: Network, seeds: Array, is_used: Array, scope: Scope, queue: Array, depth: Array
) -> int:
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
