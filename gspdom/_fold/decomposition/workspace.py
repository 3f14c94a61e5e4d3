"""The arrays in which joins work. A kernel that runs short notes its need, and is called again."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, helper

CODES, ORIGINS, SLOTS, PARTNERS, HEADS = range(5)

# Where a kernel left off.
STEP, PHASE, ROW, SIZE, MASK, TOP, STORED, WORK = range(8)

_FIRST_ROWS = 4096
_LARGEST_STEP = 1 << 23  # rows
_CACHED = 1 << 19  # slots


class Workspace(NamedTuple):
    """The costs are kept apart, as their type varies. They go with the codes."""

    codes: Array  # a stack of tables
    origins: Array  # for each entry, its rows in the two tables that it was made of
    slots: Array  # a hash table of the entries being made: the number + 1, or 0
    partners: Array  # for each right row: its code in place, its key, the next with that key
    heads: Array  # a hash table by key: the first such row + 1, or 0; and how many there are
    need: Array  # the most rows that each of the above has had to hold
    cursor: Array
    runs: Array  # of a child's slots: where each begins, its mask, and where it goes in the parent
    keeps_all: bool  # whether each move gets an entry, and not just each code


def new_workspace(cost_type: type, *, keeps_all: bool) -> tuple[Workspace, Array]:
    """The room and its costs."""
    workspace = Workspace(
        np.empty(_FIRST_ROWS, np.int64),
        np.empty((_FIRST_ROWS, 2), np.int32),
        np.empty(_FIRST_ROWS, np.int32),
        np.empty((_FIRST_ROWS, 3), np.int64),
        np.empty((_FIRST_ROWS, 2), np.int32),
        np.zeros(HEADS + 1, np.int64),
        np.zeros(WORK + 1, np.int64),
        np.empty((64, 3), np.int64),
        keeps_all,
    )
    return workspace, np.zeros(_FIRST_ROWS, cost_type)


def bytes_needed(workspace: Workspace, costs: Array) -> int:
    """The arrays themselves are a little longer."""
    need = workspace.need.tolist()
    each = (rows * array.strides[0] for rows, array in zip(need, workspace[:5], strict=True))
    return int(sum(each) + need[CODES] * (48 if costs.dtype.hasobject else costs.itemsize))


def work_done(workspace: Workspace) -> int:
    """Since this was last asked. It counts threefold in a hash table too large for the cache."""
    work, workspace.cursor[WORK] = int(workspace.cursor[WORK]), 0
    return 3 * work if workspace.cursor[MASK] > _CACHED else work


def grow(workspace: Workspace, costs: Array) -> None:
    """Meet the needs in place, so that no array is held twice."""
    need = workspace.need.tolist()
    for rows, array in (*zip(need, workspace[:5], strict=True), (need[CODES], costs)):
        if rows > len(array):
            array.resize((rows + min(rows, _LARGEST_STEP), *array.shape[1:]), refcheck=False)


@helper
def holds(workspace: Workspace, which: int, rows: int, length: int) -> bool:
    """Note a need, and say whether an array of this length meets it."""
    workspace.need[which] = max(workspace.need[which], rows)
    return rows <= length
