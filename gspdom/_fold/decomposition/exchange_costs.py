"""The most that each flip of a terminal can add to the cost of the pieces outside its node.

For one piece and each of its rows, take the cheapest row that has the flipped state at this end and
serves the other end as well. The worst such difference is the piece's *toll*. It comes from the
tables, so it covers the vertex's own weight, whatever its sign, and the pins.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.circuit.limbs import below
from gspdom._fold.compiled.dominance import NO_FLIP, Kinds
from gspdom._fold.decomposition.core import Rows
from gspdom._fold.decomposition.domains import Domains
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._fold.decomposition.tree_decomposition import PostOrder


def flip_margins(decomposed: Decomposed, domains: Domains, costs: Array) -> tuple[Array, Array]:
    """Two arrays [slot, flip]: the margin, and whether every piece outside allows the flip."""
    core, rows, decomposition, post_order, kinds = (
        decomposed.core,
        decomposed.rows,
        decomposed.decomposition,
        decomposed.post_order,
        decomposed.rule.kinds,
    )
    shape = len(post_order.around) + 1, kinds.flips
    tolls, bans = np.zeros(shape, costs.dtype), np.zeros(shape, np.int32)
    work = 0.5 * kinds.flips * len(rows.entry) ** 2 / len(core.step)
    _tolls(rows, post_order, domains, kinds, costs, tolls, bans, work=work)

    def outside(each: Array) -> Array:
        sums = each.cumsum(axis=0, dtype=each.dtype)
        whole = sums[core.first[1:]] - sums[core.first[:-1]]
        rest: Array = whole[decomposition.vertex] - (
            sums[post_order.high + 1] - sums[post_order.low]
        )
        return rest

    return outside(tolls), outside(bans) == 0


@Kernel
def _tolls(
    rows: Rows,
    post_order: PostOrder,
    domains: Domains,
    kinds: Kinds,
    costs: Array,
    tolls: Array,
    bans: Array,
) -> None:
    """Fill in the ends in the walk's order, after a row of zeros."""

    def state(row: int, end: int) -> int:
        return int(kinds.image[domains.kind[end], rows.state[row, end & 1]])

    def completions(row: int, end: int) -> int:
        return int(kinds.completes[domains.kind[end], state(row, end)] & domains.outside[end])

    for i in range(len(post_order.around)):
        end = post_order.around[i]
        kind, choices = domains.kind[end], range(rows.start[end >> 1], rows.start[(end >> 1) + 1])
        for flip in range(kinds.flips):
            first = True
            for old in choices:
                x, wanted = state(old, end), completions(old, end ^ 1)
                if kinds.family[kind, x] != kinds.source[kind, flip] or not wanted:
                    continue
                best = NO_FLIP
                for new in choices:
                    if (
                        kinds.flip[kind, x, state(new, end)] == flip
                        and not wanted & ~completions(new, end ^ 1)
                        and (best == NO_FLIP or below(costs[new], costs[best]))
                    ):
                        best = new
                if best == NO_FLIP:
                    bans[i + 1, flip] = 1
                elif first or below(tolls[i + 1, flip], costs[best] - costs[old]):
                    tolls[i + 1, flip], first = costs[best] - costs[old], False
