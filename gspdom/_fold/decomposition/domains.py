"""What each terminal of the plan can be, inside its node and outside it.

Terminals are treated as independent, so the sizes found here are bounds, and often far too high.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.compiled.dominance import Kinds
from gspdom._fold.decomposition.arc_consistency import meet, viable
from gspdom._fold.decomposition.core import Part, Rows
from gspdom._fold.decomposition.tree_decomposition import Plan, Walk
from gspdom._graph.reduction import NONE


class Survey(NamedTuple):
    """Three items for each slot, and two for each node."""

    kind: Array  # of the slot's vertex
    outside: Array  # the mask of states that the pieces outside the node can give the vertex
    inside: Array  # the mask of states from inside that one of those completes
    entries: Array
    transitions: Array


def survey(part: Part, rows: Rows, plan: Plan, walk: Walk, kinds: Kinds, kind: Array) -> Survey:
    """`kind` has an item for each vertex."""
    outside, inside = np.zeros((2, len(plan.vertex)), np.int64)
    entries, transitions = np.ones((2, len(plan.left)))
    found = Survey(kind[plan.vertex], outside, inside, entries, transitions)
    scratch = np.empty((2, len(walk.around)), np.int64)
    _survey(part, rows, plan, walk, kinds, found, *scratch, work=2 * len(inside) * kinds.blank)
    return found


@Kernel
def _survey(
    part: Part,
    rows: Rows,
    plan: Plan,
    walk: Walk,
    kinds: Kinds,
    out: Survey,
    before: Array,
    after: Array,
) -> None:
    kind, outside, inside, entries, transitions = out

    def count(mask: int) -> int:
        total = 0
        while mask:
            total, mask = total + 1, mask & (mask - 1)
        return total

    for end in range(len(walk.around)):
        for row in range(rows.start[end >> 1], rows.start[(end >> 1) + 1]):
            inside[end] |= 1 << kinds.image[kind[end], rows.state[row, end & 1]]
    for v in range(len(part.name)):
        low, high = part.first[v], part.first[v + 1] - 1
        k = kind[walk.around[low]]
        before[low] = after[high] = 1 << kinds.blank
        for i in range(high - low):
            before[low + i + 1] = meet(kinds, k, before[low + i], inside[walk.around[low + i]])
            after[high - i - 1] = meet(kinds, k, after[high - i], inside[walk.around[high - i]])

    for node in range(len(plan.left)):
        first, pairs = plan.start[node], 1.0
        if plan.left[node] == NONE:
            pairs = float(rows.start[node + 1] - rows.start[node])
        for child in plan.left[node], plan.right[node]:
            if child != NONE:
                pairs *= entries[child]
                for slot in range(plan.start[child], plan.start[child] + plan.kept[child]):
                    above, states = first + plan.up[slot], inside[slot]
                    if child == plan.left[node] or plan.up[slot] < plan.own[node]:
                        inside[above] = states
                        transitions[node] *= count(states)
                        continue
                    most = 0
                    for a in range(kinds.blank):
                        if inside[above] >> a & 1:
                            partners = 0
                            for b in range(kinds.blank):
                                partners += states >> b & (kinds.merge[kind[slot], a, b] >= 0)
                            most = max(most, partners)
                    transitions[node] *= most
                    inside[above] = meet(kinds, kind[slot], inside[above], states)
        for slot in range(first, plan.start[node + 1]):
            k = kind[slot]
            outside[slot] = meet(kinds, k, before[walk.low[slot]], after[walk.high[slot]])
            outside[slot] |= part.relief[plan.vertex[slot]]
            inside[slot] = viable(kinds, k, inside[slot], outside[slot])
            if slot < first + plan.kept[node]:
                entries[node] *= count(inside[slot])
        transitions[node] = pairs if plan.left[node] == NONE else min(transitions[node], pairs)
        entries[node] = min(entries[node], transitions[node])
