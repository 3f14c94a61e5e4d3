"""Transition tables: the paper's procedures as flat arrays.

An *operation* (series, parallel, a join, closing a vertex, ...) makes one table of the fold from
two others. A *transition* (left, right, state, label) says that entry `left` of the first table,
with entry `right` of the second, is a way to get entry `state` of the result, and that the vertex
which closes there has `label`. An operation's *transition table* lists all its transitions. A pass
over a circuit knows the problem only by these tables.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from gspdom._base.kernel import Array

Transition: TypeAlias = tuple[int, int, int, int]

# Operations 0 to 11 are those of the inner nodes of a parse tree, and are numbered
# 4 × (SERIES, PARALLEL or GENERALIZED) + 2 × (left is a leaf) + (right is a leaf). A leaf has few
# states, so the transition tables for leaves are much shorter, and half of all children are leaves.
# The other operations follow. A *total* is a table with a single entry.
#   EDGE          makes the table of a leaf.
#   CLOSE_TARGET  closes a root's target in the accepted states, leaving an entry per source label.
#   CLOSE_SOURCE  then closes the source, which gives the component's total.
#   ISOLATED      makes the total of a vertex without edges.
#   PRODUCT       multiplies two totals.
#   NEVER         has no transitions, and so makes a total with no solution.
EDGE, CLOSE_TARGET, CLOSE_SOURCE, ISOLATED, PRODUCT, NEVER = range(12, 18)

UNSORTED = np.empty((0, 0), np.uint64)  # `first`, if no operation's transitions are sorted by state


class TransitionTables(NamedTuple):
    """The transition tables of one or more operations, laid end to end.

    Operation `g` has the transitions from `start[g]` up to `start[g + 1]`. Indices are unsigned,
    which spares the kernels a test for negative ones.
    """

    size: Array  # [operation]: the number of entries in the table that it makes
    start: Array
    left: Array  # [transition], as are the next three
    right: Array
    state: Array
    label: Array
    # [operation, state]: the first transition to that state. Only the leading operations whose
    # transitions are sorted by state have a row.
    first: Array

    def transitions(self, operation: int) -> Iterator[Transition]:
        """The transitions of one operation, each as (left, right, state, label)."""
        span = slice(self.start[operation], self.start[operation + 1])
        columns = self.left, self.right, self.state, self.label
        return zip(*[column.data[span] for column in columns], strict=True)


def transition_table(size: int, left: Any, right: Any, state: Any, label: Any) -> TransitionTables:
    """The transition table of a single operation, whose result has `size` entries (at least 1).

    The other arguments are its columns. A column may be one number that all transitions share.
    """
    *columns, label = np.broadcast_arrays(np.atleast_1d(left), right, state, label)
    entries = (np.ascontiguousarray(column, np.uint32) for column in columns)
    shape = np.array([max(size, 1)], np.uint64), np.array([0, len(label)], np.uint64)
    return TransitionTables._make([*shape, *entries, label.astype(np.uint8), UNSORTED])


def end_to_end(parts: Sequence[TransitionTables]) -> TransitionTables:
    """Concatenate transition tables, numbering their operations in turn.

    Only the first part keeps its index `first`.
    """
    size, starts, *columns, firsts = zip(*parts, strict=True)
    lengths = np.concatenate([np.zeros(1, np.uint64), *(s[1:] - s[:-1] for s in starts)])
    return TransitionTables._make(
        [np.concatenate(size), lengths.cumsum(), *map(np.concatenate, columns), firsts[0]]
    )
