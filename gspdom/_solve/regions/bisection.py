"""A set of vertices in two parts that few edges join: a least cut between its far thirds."""

from __future__ import annotations

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel
from gspdom._solve.regions.instance import NOWHERE, Network
from gspdom._solve.regions.shapes import Scope, from_periphery

_UNSEEN, _SOURCE = -1, -2


def bisect(network: Network, vertices: Array) -> tuple[Array, Array]:
    """Of two vertices or more."""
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
    """Whether each vertex is on the side of the first third, unless that takes long to find."""
    third, flow = max(1, len(order) // 3), np.zeros(len(network.vertex), np.int8)
    via, queue = np.empty((2, len(order)), np.int64)
    network.place[order] = np.arange(len(order))
    paths = (
        _augment(network, order, third, flow, via, queue, work=3 * len(order))
        for _ in range(tuning.CUT_ROUNDS)
    )
    is_found = 0 in paths
    network.place[order] = NOWHERE
    return via != _UNSEEN if is_found else None


@Kernel
def _augment(
    network: Network, order: Array, third: int, flow: Array, via: Array, queue: Array
) -> int:
    """Search from the first third, send a unit along each path to the last, and count them.

    `flow` leaves each end's vertex by its edge. `via` gets the end from which a vertex was reached.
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
