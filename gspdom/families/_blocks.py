"""For `connected=`: which open vertices are joined through those that must be connected.

A row's tags are one for each open vertex: 0 if it is not known to be such a vertex, and otherwise
one more than the place of the first that it is joined to. A last tag is 1 once a component has lost
its last open vertex, after which there may be no other.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array

BROKEN = -1  # as the last tag


def joined(tags: Array, i: int, j: int, is_inside: Array) -> Array:
    """The tags after an edge. `is_inside[row]` tells of each end whether it must be connected."""
    blocks, sealed = tags[:, :-1].copy(), tags[:, -1]
    ends = blocks[:, [i, j]]
    blocks[:, [i, j]] = ends = np.where(
        is_inside & (ends == 0), np.array([i + 1, j + 1], np.int8), ends
    )
    low, high = np.hsplit(np.sort(ends), 2)
    blocks = np.where((low > 0) & (blocks == high), low, blocks)
    return np.column_stack([blocks, np.where(is_inside.any(axis=1) & (sealed > 0), BROKEN, sealed)])


def closed(tags: Array, i: int, is_inside: Array) -> Array:
    """The tags without vertex i."""
    own, rest = tags[:, [i]], np.delete(tags, i, axis=1)
    is_mate = (rest == own) & (own > 0)
    is_mate[:, -1] = False
    is_last = is_inside & ~is_mate.any(axis=1)
    rest[is_last, -1] = np.where(rest[is_last].any(axis=1), BROKEN, 1)
    first = is_mate.argmax(axis=1, keepdims=True).astype(np.int8)
    return np.where(is_mate, first + 1, rest - (rest > i + 1))
