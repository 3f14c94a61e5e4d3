"""One join of two sparse tables, which hold only the combinations of states that occur.

A *code* packs the states of a node's slots into one integer, the first slot lowest. This is a hash
join: the right table is grouped by the families of its states at the shared terminals, and each
left row meets only its own group. The tables lie on the room's stack, and the result is made
above them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from gspdom._compile.kinds import Kinds
from gspdom._kernel import Array, helper, scatter
from gspdom._wide.plan import Plan
from gspdom._wide.room import (
    CODES,
    HEADS,
    MASK,
    MOVED,
    MOVES,
    ORIGINS,
    PARTNERS,
    PHASE,
    ROW,
    SIZE,
    SLOTS,
    STORED,
    TOP,
    WORK,
    Room,
    holds,
)
from gspdom._wide.survey import Survey

CODE_BITS = 62

UNIT_TIME = 5  # microseconds to interpret one unit of work

NEW, GROUPED, MADE = range(3)  # the phases of a table


class Layout(NamedTuple):
    """What a join reads beside its tables."""

    plan: Plan
    survey: Survey
    kinds: Kinds


class Join(NamedTuple):
    """A node of the plan, and where its children's tables lie."""

    node: int
    left: int
    left_size: int
    right: int
    right_size: int
    kept: int  # how many of its slots the result has


@helper
def below(a: Any, b: Any) -> Any:
    """Whether one cost is less than another. See `limbs` for costs that are complex."""
    difference = a - b
    return difference.real + difference.imag < 0


@helper
def find(room: Room, top: int, mask: int, code: int) -> int:
    """The slot that has this code among the entries being made, or that would get it."""
    at = scatter(code, mask)
    while room.slots[at] and room.codes[top + room.slots[at] - 1] != code:
        at = (at + 1) & mask
    return at


@helper
def make_room(room: Room, more: int) -> bool:
    """Whether there is room for this many further entries. The hash table is enlarged to suit."""
    cursor = room.cursor
    top, size = cursor[TOP], cursor[SIZE]
    mask = _mask_for(size + more)
    fits = holds(room, CODES, top + size + more, len(room.codes))
    fits &= holds(room, ORIGINS, cursor[STORED] + size + more, len(room.origins))
    fits &= holds(room, SLOTS, mask + 1, len(room.slots))
    if fits and mask > cursor[MASK]:
        cursor[MASK] = mask
        for at in range(mask + 1):
            room.slots[at] = 0
        for entry in range(size):
            room.slots[find(room, top, mask, room.codes[top + entry])] = entry + 1
    return fits


@helper
def offer(room: Room, costs: Array, code: int, cost: Any, left: int, right: int) -> int:
    """Keep the cheapest way to each code, and return the code's entry."""
    cursor = room.cursor
    top = cursor[TOP]
    at = find(room, top, cursor[MASK], code)
    entry = room.slots[at] - 1
    if entry < 0:
        entry = cursor[SIZE]
        room.codes[top + entry], room.slots[at], cursor[SIZE] = code, entry + 1, entry + 1
    elif not below(cost, costs[top + entry]):
        return int(entry)
    costs[top + entry] = cost
    room.origins[cursor[STORED] + entry, 0], room.origins[cursor[STORED] + entry, 1] = left, right
    return int(entry)


@helper
def make(join: Join, layout: Layout, room: Room, costs: Array, until: int) -> bool:
    """Go on with the join, and say whether it is made. It pauses for room, or at `until` work."""
    if room.cursor[PHASE] == NEW:
        if not _group(join, layout, room):
            return False
        room.cursor[PHASE] = GROUPED
    return _pair(join, layout, room, costs, until)


@helper
def _group(join: Join, layout: Layout, room: Room) -> bool:
    """Group the right table, if there is room."""
    cursor, partners, heads = room.cursor, room.partners, room.heads
    mask = _mask_for(join.right_size)
    cursor[ROW] = cursor[SIZE] = cursor[MASK] = cursor[MOVED] = 0
    fits = holds(room, PARTNERS, join.right_size, len(partners))
    fits &= holds(room, HEADS, mask + 1, len(heads))
    if not (make_room(room, join.left_size) and fits):
        return False
    for at in range(mask + 1):
        heads[at, 0] = heads[at, 1] = 0
    for row in range(join.right_size - 1, -1, -1):
        code, key = _line_up(
            room.codes[join.right + row], join.node, layout.plan.right[join.node], layout
        )
        at = _head(room, mask, key)
        partners[row, 0], partners[row, 1], partners[row, 2] = code, key, heads[at, 0] - 1
        heads[at, 0] = row + 1
        heads[at, 1] += 1
    cursor[WORK] += join.right_size
    return True


@helper
def _pair(join: Join, layout: Layout, room: Room, costs: Array, until: int) -> bool:
    """Go on through the left rows, and say whether all are done."""
    cursor, node, (plan, survey, kinds) = room.cursor, join.node, layout
    first, bits, state_mask = plan.start[node], kinds.bits, (1 << kinds.bits) - 1
    own, width = plan.own[node], plan.start[node + 1] - first
    mask, keeps_moves = _mask_for(join.right_size), len(room.moves) > 0

    def glue(a: int, b: int) -> int:
        code = (a | b) & ((1 << bits * own) - 1)
        for i in range(own, width):
            x, y = a >> bits * i & state_mask, b >> bits * i & state_mask
            state = kinds.merge[survey.kind[first + i], x, y]
            if state < 0 or not survey.inside[first + i] >> state & 1:
                return -1
            code |= state << bits * i
        return int(code & ((1 << bits * join.kept) - 1))

    for row in range(cursor[ROW], join.left_size):
        a, key = _line_up(room.codes[join.left + row], node, plan.left[node], layout)
        at = _head(room, mask, key)
        partner, count = room.heads[at, 0] - 1, room.heads[at, 1]
        fits = not keeps_moves or holds(room, MOVES, cursor[MOVED] + count, len(room.moves))
        if not (make_room(room, count) and fits and cursor[WORK] < until):
            cursor[ROW] = row
            return False
        cursor[WORK] += 1 + count
        while partner >= 0:
            code = glue(a, room.partners[partner, 0])
            if code >= 0:
                cost = costs[join.left + row] + costs[join.right + partner]
                entry = offer(room, costs, code, cost, row, partner)
                if keeps_moves:
                    m, cursor[MOVED] = cursor[MOVED], cursor[MOVED] + 1
                    room.moves[m, 0], room.moves[m, 1], room.moves[m, 2] = row, partner, entry
            partner = room.partners[partner, 2]
    return True


@helper
def _mask_for(size: int) -> int:
    """For a hash table that is at most half full."""
    mask = 2 * size - 1 if size else 1
    for shift in 1, 2, 4, 8, 16, 32:
        mask |= mask >> shift
    return mask


@helper
def _line_up(code: int, node: int, child: int, layout: Layout) -> tuple[int, int]:
    """A child's code with its states in their parent's places, and its key: the shared families."""
    plan, survey, kinds = layout
    moved = key = 0
    if child >= 0:
        for slot in range(plan.start[child], plan.start[child] + plan.kept[child]):
            state, place = code & ((1 << kinds.bits) - 1), plan.up[slot]
            moved |= state << kinds.bits * place
            if place >= plan.own[node]:
                key |= kinds.family[survey.kind[slot], state] << kinds.bits * place
            code >>= kinds.bits
    return moved, key


@helper
def _head(room: Room, mask: int, key: int) -> int:
    at = scatter(key, mask)
    while room.heads[at, 0] and room.partners[room.heads[at, 0] - 1, 1] != key:
        at = (at + 1) & mask
    return at
