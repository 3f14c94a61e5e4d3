"""Connectivity partitions: what a table entry must remember for a problem with `connected=`.

Call a vertex *inside* if its label is one of those that must induce a connected subgraph. In a
partial solution, paths of inside vertices divide the open inside vertices into blocks. The rest of
the graph needs to know only this partition, and whether the solution is *sealed*: whether a
component has lost its last open vertex, so that there may be no other. This is the textbook way
to track connectivity along a tree decomposition. Two-terminal pieces, the bags of a decomposition
and the copies of a family all do it through `join`.

A partition is a row of bytes, one for each open vertex and a last one that is 1 if it is sealed.
A vertex's byte is 0 if it is not inside, and otherwise one more than the position of the first
vertex of its block. So equal partitions have equal rows. The functions take many rows at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper

MOST_OPEN = 120  # vertices, as a position must fit a signed byte

_OUTSIDE = -1


class Side(NamedTuple):
    """One of the two partial solutions that are joined, in as many versions as there are rows."""

    partitions: Array
    places: Sequence[int] | Array  # for each of its open vertices, the position in the join


def join(left: Side, right: Side, size: int, kept: int) -> tuple[Array, Array]:
    """Glue row `i` of the left side to row `i` of the right, and close some vertices.

    The two sides have `size` open vertices between them, of which the first `kept` stay open.
    Returns the partitions of those, and for each row whether the inside vertices can still end up
    connected. Where they cannot, the partition means nothing.
    """
    rows = len(left.partitions)
    joined, is_valid = np.empty((rows, kept + 1), np.int8), np.empty(rows, np.bool_)
    sides = (np.ascontiguousarray(array, np.int8) for array in (*left, *right))
    _join(*sides, joined, is_valid, np.empty(size, np.int64), microseconds=rows * (size + 2))
    return joined, is_valid


def of_two(is_inside: Array, *, linked: bool | Array, sealed: bool | Array = False) -> Array:
    """The partitions of two open vertices. `linked` puts them in one block if both are inside."""
    source, target = is_inside.T
    columns = source, target * (2 - (source & linked)), sealed
    return np.column_stack(np.broadcast_arrays(*columns)).astype(np.int8)


def with_new_vertex(partitions: Array) -> Array:
    """The partitions with one more open vertex, last. It is not inside until an edge says so."""
    return np.insert(partitions, -1, 0, axis=1)


def with_edge(partitions: Array, i: int, j: int, is_inside: Array) -> tuple[Array, Array]:
    """Join an edge between the open vertices `i` and `j`. `is_inside[row]` tells of its ends."""
    size = partitions.shape[1] - 1
    edge = Side(of_two(is_inside, linked=True), [i, j])
    return join(Side(partitions, range(size)), edge, size, size)


def without_vertex(partitions: Array, i: int, is_inside: Array) -> tuple[Array, Array]:
    """Close the open vertex `i`, as `join` does. `is_inside` is needed if it has had no edge."""
    last = partitions.shape[1] - 2
    alone = Side(np.column_stack([is_inside, np.zeros_like(is_inside)]), [last])
    return join(Side(partitions, [*range(i), last, *range(i, last)]), alone, last + 1, last)


@helper
def _unite(partitions: Array, row: int, places: Array, block: Array) -> None:
    """Add the blocks of one partition to `block`, which has the first position of each's block."""
    for i in range(len(places)):
        if partitions[row, i]:
            if block[places[i]] == _OUTSIDE:
                block[places[i]] = places[i]
            ours, theirs = block[places[i]], block[places[partitions[row, i] - 1]]
            for j in range(len(block) if ours != theirs else 0):
                if block[j] == max(ours, theirs):
                    block[j] = min(ours, theirs)


@Kernel
def _join(
    left: Array,
    left_places: Array,
    right: Array,
    right_places: Array,
    joined: Array,
    is_valid: Array,
    block: Array,
) -> None:
    kept = joined.shape[1] - 1
    for row in range(len(is_valid)):
        for i in range(len(block)):
            block[i] = _OUTSIDE
        _unite(left, row, left_places, block)
        _unite(right, row, right_places, block)
        finished, has_open = left[row, len(left_places)] + right[row, len(right_places)], False
        for i in range(kept):
            joined[row, i] = block[i] + 1
            has_open |= block[i] != _OUTSIDE
        # The open vertices come first, so a block that begins with a closing one has none of them.
        for i in range(kept, len(block)):
            finished += block[i] == i
        joined[row, kept] = min(finished, 1)
        is_valid[row] = finished + has_open <= 1
