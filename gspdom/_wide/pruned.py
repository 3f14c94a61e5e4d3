"""The min-plus fold of the plan, dropping each entry that another makes needless.

An entry goes when a rival differs from it at one terminal and wins either way:

- Its state is of the same family, all that completes ours completes it, and it costs no more. For
  domination, dominated beats undominated.
- Its state is a flip of ours, and it costs no more with the flip's margin added. For domination,
  chosen beats unchosen once its weight is paid.

Any solution through the entry then has one as cheap through the rival. Ties lead one way only, so
an optimal solution survives.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._compile.kinds import NO_FLIP, Kinds
from gspdom._graph.reduction import NONE
from gspdom._kernel import Array, Kernel, helper
from gspdom._wide.budget import Spend
from gspdom._wide.join import (
    CODE_BITS,
    SLICE,
    UNIT_TIME,
    Join,
    below,
    find,
    group,
    make_room,
    offer,
    pair,
)
from gspdom._wide.margins import flip_margins
from gspdom._wide.part import Rows
from gspdom._wide.plan import Plan
from gspdom._wide.prepare import Wide
from gspdom._wide.room import (
    MASK,
    PHASE,
    ROW,
    SIZE,
    STEP,
    STORED,
    TOP,
    WORK,
    Room,
    bytes_needed,
    grow,
    new_room,
    work_done,
)
from gspdom._wide.survey import Survey

_GROUP, _PAIR, _PRUNE = range(3)
_DROPPED = -1


class _Tables(NamedTuple):
    """What is known of each node once its table is made."""

    size: Array
    stored: Array  # where its origins begin
    rivals: Array  # scratch [position, state]: the mask of states that may beat it


def most_bytes(wide: Wide) -> float:
    """What the fold would take if it dropped nothing and every bound of the survey were met."""
    entries, (left, right, *_) = np.append(wide.survey.entries, [0, 0]), wide.plan
    stack = (entries[:-2] - entries[left] - entries[right])[wide.walk.nodes].cumsum()
    return float(8 * entries.sum() + 24 * stack.max() + 160 * (entries.max() + 1))


def cheapest_rows(wide: Wide, survey: Survey, costs: Array, spend: Spend) -> Array | None:
    """The row of each piece in a cheapest solution, or None if there is none."""
    part, rows, plan, walk, kinds = wide.part, wide.rows, wide.plan, wide.walk, wide.kinds
    margins, allowed = flip_margins(part, rows, plan, walk, survey, kinds, costs)
    size, stored, chosen = np.zeros((3, len(plan.left)), np.int64)
    tables = _Tables(size, stored, np.empty((CODE_BITS, kinds.blank), np.int64))
    room, stack = new_room(costs.dtype.type, keep_moves=False)
    work = UNIT_TIME * min(SLICE, float(survey.moves.sum()))
    arguments = rows, plan, walk.nodes, survey, kinds, allowed, tables, room, costs, margins, stack
    done = False
    while not done:
        grow(room, stack)
        done = _fold(*arguments, SLICE // 100 if costs.dtype.hasobject else SLICE, work=work)
        spend(bytes_needed(room, stack), work_done(room))
    if not size[-1]:
        return None
    _trace(plan, stored, room.origins, chosen, work=len(chosen))
    return chosen[: len(part.step)]


@Kernel
def _fold(
    rows: Rows,
    plan: Plan,
    nodes: Array,
    survey: Survey,
    kinds: Kinds,
    allowed: Array,
    tables: _Tables,
    room: Room,
    row_costs: Array,
    margins: Array,
    costs: Array,
    until: int,
) -> bool:
    """Go on from the cursor, and say whether the fold is over."""
    cursor = room.cursor
    while cursor[STEP] < len(nodes):
        node = nodes[cursor[STEP]]
        left, right = plan.left[node], plan.right[node]
        if left == NONE:
            read = 0
            if cursor[PHASE] != _PRUNE and not _load(
                node, rows, survey, kinds, room, row_costs, costs
            ):
                return False
        else:
            join = Join(
                node, tables.size[left], 1 if right == NONE else tables.size[right], plan.kept[node]
            )
            read = join.left + join.right
            if cursor[PHASE] == _GROUP:
                if not group(join, plan, survey, kinds, room):
                    return False
                cursor[PHASE] = _PAIR
            if cursor[PHASE] == _PAIR and not pair(join, plan, survey, kinds, room, costs, until):
                return False
        if cursor[PHASE] != _PRUNE:
            cursor[PHASE], cursor[ROW] = _PRUNE, 0
        if not _prune(
            node, plan, survey, kinds, allowed, tables.rivals, room, margins, costs, until
        ):
            return False
        tables.stored[node] = cursor[STORED]
        tables.size[node] = _settle(room, costs, read)
        if not tables.size[node]:
            break
        cursor[STEP], cursor[PHASE] = cursor[STEP] + 1, _GROUP
        following = nodes[min(cursor[STEP], len(nodes) - 1)]
        if plan.left[following] != NONE and plan.right[following] == NONE:
            # The unit table stands in for the missing child. `_load` left room for it.
            room.codes[cursor[TOP]] = costs[cursor[TOP]] = 0
            cursor[TOP] += 1
    return True


@helper
def _load(
    piece: int, rows: Rows, survey: Survey, kinds: Kinds, room: Room, row_costs: Array, costs: Array
) -> bool:
    """Make a piece's rows its entries, if there is room."""
    first, last = rows.start[piece], rows.start[piece + 1]
    room.cursor[SIZE] = room.cursor[MASK] = 0
    if not make_room(room, last - first + 1):
        return False
    for row in range(first, last):
        x = kinds.image[survey.kind[2 * piece], rows.state[row, 0]]
        y = kinds.image[survey.kind[2 * piece + 1], rows.state[row, 1]]
        if survey.inside[2 * piece] >> x & survey.inside[2 * piece + 1] >> y & 1:
            offer(room, costs, x | y << kinds.bits, row_costs[row], row, 0)
    return True


@helper
def _prune(
    node: int,
    plan: Plan,
    survey: Survey,
    kinds: Kinds,
    allowed: Array,
    rivals: Array,
    room: Room,
    margins: Array,
    costs: Array,
    until: int,
) -> bool:
    """Go on marking the entries that are beaten, and say whether all have been looked at."""
    cursor, first, bits = room.cursor, plan.start[node], kinds.bits
    top, mask, state_mask = cursor[TOP], cursor[MASK], (1 << bits) - 1
    for i in range(plan.kept[node]):
        _list_rivals(first + i, survey, kinds, allowed, rivals, i)

    def is_beaten(entry: int) -> bool:
        code, cost = room.codes[top + entry], costs[top + entry]
        for i in range(plan.kept[node]):
            ours = code >> bits * i & state_mask
            theirs, others = 0, rivals[i, ours]
            while others:
                if others & 1:
                    cursor[WORK] += 1
                    rival = room.slots[find(room, top, mask, code ^ (ours ^ theirs) << bits * i)]
                    if rival:
                        price = costs[top + rival - 1]
                        flip = kinds.flip[survey.kind[first + i], ours, theirs]
                        if flip != NO_FLIP:
                            price += margins[first + i, flip]
                        if not below(cost, price):
                            return True
                theirs, others = theirs + 1, others >> 1
        return False

    for entry in range(cursor[ROW], cursor[SIZE]):
        if cursor[WORK] >= until:
            cursor[ROW] = entry
            return False
        if is_beaten(entry):
            room.origins[cursor[STORED] + entry, 0] = _DROPPED
    return True


@helper
def _list_rivals(
    slot: int, survey: Survey, kinds: Kinds, allowed: Array, rivals: Array, position: int
) -> None:
    kind, inside, outside = survey.kind[slot], survey.inside[slot], survey.outside[slot]
    for a in range(kinds.blank):
        rivals[position, a], ours = 0, kinds.completes[kind, a] & outside
        for b in range(kinds.blank if inside >> a & 1 else 0):
            theirs, flip = kinds.completes[kind, b] & outside, kinds.flip[kind, a, b]
            if flip != NO_FLIP:
                beats = allowed[slot, flip]
            else:
                same = kinds.family[kind, a] == kinds.family[kind, b]
                beats = same and not ours & ~theirs and (ours != theirs or b < a)
            if beats:
                rivals[position, a] |= inside & 1 << b


@helper
def _settle(room: Room, costs: Array, read: int) -> int:
    """Put the entries that are left in place of the `read` rows below them, and count them."""
    cursor, origins = room.cursor, room.origins
    top, stored, size = cursor[TOP], cursor[STORED], 0
    for entry in range(cursor[SIZE]):
        if origins[stored + entry, 0] != _DROPPED:
            at = top - read + size
            room.codes[at], costs[at] = room.codes[top + entry], costs[top + entry]
            for side in 0, 1:
                origins[stored + size, side] = origins[stored + entry, side]
            size += 1
    cursor[TOP], cursor[STORED] = top - read + size, stored + size
    return size


@Kernel
def _trace(plan: Plan, stored: Array, origins: Array, chosen: Array) -> None:
    """From the root's one entry down. A piece ends with its row."""
    for node in range(len(chosen) - 1, -1, -1):
        at = stored[node] + chosen[node]
        if plan.left[node] == NONE:
            chosen[node] = origins[at, 0]
        else:
            chosen[plan.left[node]] = origins[at, 0]
            if plan.right[node] != NONE:
                chosen[plan.right[node]] = origins[at, 1]
