"""For a problem with `connected=`: the tags of a join, which say which terminals are joined."""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._fold.compiled.compiled_rule import MOST_SLOTS, SEALED
from gspdom._fold.decomposition.tree_decomposition import Decomposition
from gspdom._graph.reduction import NONE

BROKEN = -1


def joined_tags(decomposition: Decomposition, node: int, left: Array, right: Array) -> Array:
    """For each pair of the children's tags, that of the node's open terminals, or BROKEN."""
    tags, scratch = np.empty(len(left), np.int64), np.empty((2, MOST_SLOTS), np.int64)
    _join_tags(decomposition, node, left, right, tags, *scratch, work=12 * len(tags))
    return tags


@Kernel
def _join_tags(
    decomposition: Decomposition,
    node: int,
    left: Array,
    right: Array,
    out: Array,
    block: Array,
    lead: Array,
) -> None:
    slots, kept = (
        decomposition.start[node + 1] - decomposition.start[node],
        decomposition.kept[node],
    )
    for m in range(len(out)):
        for i in range(slots):
            block[i] = NONE
        for child, tag in (
            (decomposition.left[node], left[m]),
            (decomposition.right[node], right[m]),
        ):
            for i in range(0 if child == NONE else decomposition.kept[child]):
                if tag >> 4 * i & 15:
                    place = decomposition.up[decomposition.start[child] + i]
                    if block[place] == NONE:
                        block[place] = place
                    lead[i] = place
                    ours, theirs = block[place], block[lead[(tag >> 4 * i & 15) - 1]]
                    for j in range(slots if ours != theirs else 0):
                        if block[j] == max(ours, theirs):
                            block[j] = min(ours, theirs)
        # The open slots come first, so a block that a closing slot leads has no open one.
        finished, joined = (left[m] >= SEALED) + (right[m] >= SEALED), 0
        for i in range(slots):
            if i >= kept:
                finished += block[i] == i
            elif block[i] != NONE:
                joined |= block[i] + 1 << 4 * i
        is_sealed = (
            finished > 0 and kept > 0
        )  # The root has one entry, with a component or without.
        out[m] = (
            BROKEN if finished > 1 or (finished and joined) else SEALED if is_sealed else joined
        )
