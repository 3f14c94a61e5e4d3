"""Gates: the paper's procedures as lists of moves.

A *move* says: entry `left` of one table, with entry `right` of another, is a way to get entry
`state` of a third, and the vertex that closes there has `label`. A *gate* is all the moves of one
operation. Every pass over a graph knows a problem only by its gates.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from gspdom._base.kernel import Array

Transition: TypeAlias = tuple[int, int, int, int]

# Gates 0 to 11 are numbered 4 × kind + 2 × (left is a leaf) + (right is a leaf). A leaf has few
# states, so the gates for leaves are much shorter, and half of all children are leaves.
EDGE, CLOSE_TARGET, CLOSE_SOURCE, ISOLATED, PRODUCT, NEVER = range(12, 18)

UNSORTED = np.empty((0, 0), np.uint64)


class TransitionTables(NamedTuple):
    """One or more gates, end to end: gate `g` has the moves from `start[g]` up to `start[g + 1]`.

    Indices are unsigned, which spares the kernels a test for negative ones.
    """

    size: Array  # of the table that each makes
    start: Array
    left: Array
    right: Array
    state: Array
    label: Array
    first: Array  # [gate, state]: its first move, for as many gates as have their moves by state

    def transitions(self, operation: int) -> Iterator[Transition]:
        """The moves of one gate, as (left, right, state, label)."""
        span = slice(self.start[operation], self.start[operation + 1])
        columns = self.left, self.right, self.state, self.label
        return zip(*[column.data[span] for column in columns], strict=True)


def transition_table(size: int, left: Any, right: Any, state: Any, label: Any) -> TransitionTables:
    """A single gate. A column may be one number that all its moves share."""
    *columns, label = np.broadcast_arrays(np.atleast_1d(left), right, state, label)
    entries = (np.ascontiguousarray(column, np.uint32) for column in columns)
    shape = np.array([max(size, 1)], np.uint64), np.array([0, len(label)], np.uint64)
    return TransitionTables._make([*shape, *entries, label.astype(np.uint8), UNSORTED])


def end_to_end(parts: Sequence[TransitionTables]) -> TransitionTables:
    """All the gates, numbered in turn."""
    size, starts, *columns, firsts = zip(*parts, strict=True)
    lengths = np.concatenate([np.zeros(1, np.uint64), *(s[1:] - s[:-1] for s in starts)])
    return TransitionTables._make(
        [np.concatenate(size), lengths.cumsum(), *map(np.concatenate, columns), firsts[0]]
    )
