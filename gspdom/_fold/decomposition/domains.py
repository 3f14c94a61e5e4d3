"""What each terminal of the plan can be, inside its node and outside it.

Terminals are treated as independent, so the sizes found here are bounds, and often far too high.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.compiled.dominance import RuleModes
from gspdom._fold.decomposition.arc_consistency import meet, viable
from gspdom._fold.decomposition.core import Core, Rows
from gspdom._fold.decomposition.tree_decomposition import Decomposition, PostOrder
from gspdom._graph.reduction import NONE


class Domains(NamedTuple):
    """Three items for each slot, and two for each node."""

    mode: Array  # of the slot's vertex
    outside: Array  # the mask of states that the pieces outside the node can give the vertex
    inside: Array  # the mask of states from inside that one of those completes
    entries: Array
    transitions: Array


def feasible_domains(
    core: Core,
    rows: Rows,
    decomposition: Decomposition,
    post_order: PostOrder,
    modes: RuleModes,
    mode: Array,
) -> Domains:
    """`mode` has an item for each vertex."""
    outside, inside = np.zeros((2, len(decomposition.vertex)), np.int64)
    entries, transitions = np.ones((2, len(decomposition.left)))
    found = Domains(mode[decomposition.vertex], outside, inside, entries, transitions)
    scratch = np.empty((2, len(post_order.around)), np.int64)
    _feasible_domains(
        core,
        rows,
        decomposition,
        post_order,
        modes,
        found,
        *scratch,
        work=2 * len(inside) * modes.identity,
    )
    return found


@Kernel
def _feasible_domains(
    core: Core,
    rows: Rows,
    decomposition: Decomposition,
    post_order: PostOrder,
    modes: RuleModes,
    out: Domains,
    before: Array,
    after: Array,
) -> None:
    mode, outside, inside, entries, transitions = out

    def count(mask: int) -> int:
        total = 0
        while mask:
            total, mask = total + 1, mask & (mask - 1)
        return total

    for end in range(len(post_order.around)):
        for row in range(rows.start[end >> 1], rows.start[(end >> 1) + 1]):
            inside[end] |= 1 << modes.image[mode[end], rows.state[row, end & 1]]
    for v in range(len(core.name)):
        low, high = core.first[v], core.first[v + 1] - 1
        k = mode[post_order.around[low]]
        before[low] = after[high] = 1 << modes.identity
        for i in range(high - low):
            before[low + i + 1] = meet(
                modes, k, before[low + i], inside[post_order.around[low + i]]
            )
            after[high - i - 1] = meet(
                modes, k, after[high - i], inside[post_order.around[high - i]]
            )

    for node in range(len(decomposition.left)):
        first, pairs = decomposition.start[node], 1.0
        if decomposition.left[node] == NONE:
            pairs = float(rows.start[node + 1] - rows.start[node])
        for child in decomposition.left[node], decomposition.right[node]:
            if child != NONE:
                pairs *= entries[child]
                for slot in range(
                    decomposition.start[child],
                    decomposition.start[child] + decomposition.kept[child],
                ):
                    above, states = first + decomposition.up[slot], inside[slot]
                    if (
                        child == decomposition.left[node]
                        or decomposition.up[slot] < decomposition.own[node]
                    ):
                        inside[above] = states
                        transitions[node] *= count(states)
                        continue
                    most = 0
                    for a in range(modes.identity):
                        if inside[above] >> a & 1:
                            partners = 0
                            for b in range(modes.identity):
                                partners += states >> b & (modes.merge[mode[slot], a, b] >= 0)
                            most = max(most, partners)
                    transitions[node] *= most
                    inside[above] = meet(modes, mode[slot], inside[above], states)
        for slot in range(first, decomposition.start[node + 1]):
            k = mode[slot]
            outside[slot] = meet(
                modes, k, before[post_order.low[slot]], after[post_order.high[slot]]
            )
            outside[slot] |= core.may_pay_bit[decomposition.vertex[slot]]
            inside[slot] = viable(modes, k, inside[slot], outside[slot])
            if slot < first + decomposition.kept[node]:
                entries[node] *= count(inside[slot])
        transitions[node] = (
            pairs if decomposition.left[node] == NONE else min(transitions[node], pairs)
        )
        entries[node] = min(entries[node], transitions[node])
