"""Minimum-cut bisection: split a set of vertices into two parts that few edges join.

The vertices are put in breadth-first order from a peripheral one. The first third of that order is
the source and the last third the sink, so that the parts are balanced. A minimum cut between them
is found by augmenting paths, with a capacity of one on each edge.
"""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel
from gspdom._solve.regions.instance import NOWHERE, Network
from gspdom._solve.regions.shapes import Scope, from_periphery

_UNSEEN, _SOURCE = -1, -2  # in `via`, for a vertex not reached and for one in the source


def bisect(network: Network, vertices: Array) -> tuple[Array, Array]:
    """Split two or more `vertices` into two non-empty parts that few edges join.

    A large set is cut only within the middle of its order. If the minimum cut takes too long to
    find, the order is cut in half instead.
    """
    level = np.zeros(len(network.place), np.int64)
    level[vertices] = 1
    order, _ = from_periphery(network, vertices, Scope(level, 1))
    margin = max(0, len(order) - tuning.CUT_VERTICES) // 2
    is_first = np.arange(len(order)) < len(order) // 2
    middle = slice(margin, len(order) - margin)
    if (cut := _least_cut(network, order[middle])) is not None:
        is_first[middle] = cut
    return order[is_first], order[~is_first]


def _least_cut(network: Network, order: Array) -> Array | None:
    """For each vertex of `order`, whether it is on the source's side of a minimum cut.

    Return None if the flow is not maximal after `tuning.CUT_ROUNDS` rounds.
    """
    third, flow = max(1, len(order) // 3), np.zeros(len(network.vertex), np.int8)
    via, queue = np.empty((2, len(order)), np.int64)
    network.place[order] = np.arange(len(order))
    paths = (
        _augment(network, order, third, flow, via, queue, microseconds=3 * len(order))
        for _ in range(tuning.CUT_ROUNDS)
    )
    is_found = 0 in paths
    network.place[order] = NOWHERE
    return via != _UNSEEN if is_found else None


@Kernel
def _augment(
    network: Network, order: Array, third: int, flow: Array, via: Array, queue: Array
) -> int:
    """Make one round of augmentation, and return the number of paths found.

    A breadth-first search runs from the first `third` vertices of `order`, and a unit is sent along
    each path of its tree that reaches the last `third` and still has capacity. `flow[end]` is what
    leaves the end's vertex by its edge. `via` gets, by position in `order`, the end from which each
    vertex was reached.
    """
    vertex, around, first, place = network

    def has_capacity(end: int) -> bool:
        while end != _SOURCE and flow[end] < 1:
            end = via[place[vertex[end]]]
        return end == _SOURCE

    for i in range(len(order)):
        via[i], queue[i] = _SOURCE if i < third else _UNSEEN, i
    done, count, paths = 0, third, 0
    while done < count:
        v, done = order[queue[done]], done + 1
        for end in around[first[v] : first[v + 1]]:
            to = place[vertex[end ^ 1]]
            if to == NOWHERE or via[to] != _UNSEEN or flow[end] == 1:
                continue
            if to < len(order) - third:
                via[to], queue[count], count = end, to, count + 1
            elif has_capacity(end):
                paths, back = paths + 1, end
                while back != _SOURCE:
                    flow[back], flow[back ^ 1] = flow[back] + 1, flow[back ^ 1] - 1
                    back = via[place[vertex[back]]]
    return paths
