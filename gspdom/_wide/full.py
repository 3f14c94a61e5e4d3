"""Every move of every join, as further steps of the circuit, for the questions about all solutions.

Joins that look alike share a gate. Small gates recur from graph to graph, and are remembered.
"""

from __future__ import annotations

from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np

from gspdom._compile.kinds import Kinds
from gspdom._compile.rule import CompiledRule
from gspdom._fold.circuit import UNIT, Circuit, extend
from gspdom._fold.gates import PRODUCT, Gates, end_to_end, one_gate
from gspdom._graph.reduction import NONE
from gspdom._kernel import Array, Kernel
from gspdom._wide.blocks import BROKEN, joined_tags
from gspdom._wide.budget import Limits, Spend
from gspdom._wide.join import SLICE, UNIT_TIME, Join, group, pair
from gspdom._wide.plan import Plan
from gspdom._wide.prepare import Wide
from gspdom._wide.room import (
    CODES,
    MOVED,
    PHASE,
    SIZE,
    TOP,
    Room,
    bytes_needed,
    grow,
    new_room,
    work_done,
)
from gspdom._wide.survey import Survey

_BYTES_PER_MOVE = 26  # in its gate, and again once the gates are laid end to end
_BYTES_PER_CODE = 16  # with its tag
_BYTES_PER_ENTRY = 8
_BYTES_WHILE_JOINING = 160  # for each move, at most

_SMALL = 500  # moves
_MOST_REMEMBERED = 8_000


class _Support(NamedTuple):
    """The codes that a node can take, as bytes so that they hash, and the entry that holds each."""

    codes: bytes
    entries: bytes | None = None  # None: code `i` is held by entry `i`
    tags: bytes | None = None  # None: nothing need be connected


class _Made(NamedTuple):
    """A step closes one vertex at most, so a join has a gate for each that it closes."""

    gates: Gates
    sizes: list[int]
    support: _Support
    peak: int  # bytes

    def size(self) -> int:
        return _BYTES_PER_MOVE * len(self.gates.state) + 2 * len(self.support.codes)


_remembered: dict[Any, _Made] = {}
_UNIT_SUPPORT = _Support(bytes(8), None, bytes(8))


def with_joins(circuit: Circuit, wide: Wide, rule: CompiledRule, limits: Limits) -> Circuit:
    """The forest's circuit, carried on through the wide part."""
    plan, tables = wide.plan, rule.vertex
    spend = limits.meter(wide.width, _most_bytes(wide, bool(rule.connected)))
    gates, gate_count = [circuit.gates], len(circuit.gates.size)
    support = {
        NONE: _UNIT_SUPPORT,
        **dict(enumerate(_piece_supports(wide, bool(rule.connected)))),
    }
    step = {NONE: UNIT, **dict(enumerate(wide.part.step.tolist()))}
    start, kept, names = plan.start.tolist(), plan.kept.tolist(), wide.part.name[plan.vertex].data
    up, inside = plan.up.tobytes(), wide.survey.inside.data
    known: dict[Any, tuple[int, _Made]] = {}
    alike: dict[_Support, _Support] = {}  # One object for equal supports is quick to compare.
    rows: list[int] = []
    used = 0

    def side(child: int) -> tuple[_Support, bytes]:
        places = b"" if child == NONE else up[start[child] : start[child] + kept[child]]
        return support[child] if child == NONE else support.pop(child), places

    for node in range(len(wide.part.step), len(kept)):
        left, right, slots = int(plan.left[node]), int(plan.right[node]), start[node : node + 2]
        look = side(left), side(right), inside[slots[0] : slots[1]].tobytes(), kept[node], tables
        if look not in known:
            made = _remembered.get(look) or _make(
                wide, node, look[0][0], look[1][0], tables.label, _after(used, spend)
            )
            _remember(look, made)
            spend(used + made.peak, 0)
            used += made.size()
            known[look] = (
                gate_count,
                made._replace(support=alike.setdefault(made.support, made.support)),
            )
            gates.append(made.gates)
            gate_count += len(made.sizes)
        first, made = known[look]
        support[node], inputs = made.support, (step[left], step[right])
        for i, size in enumerate(made.sizes):
            closing = slots[1] - 1 - i
            is_closed = closing >= slots[0] + kept[node]
            rows += *inputs, first + i, names[closing] if is_closed else circuit.vertex_count
            step[node] = circuit.root + len(rows) // 4
            inputs, used = (step[node], UNIT), used + _BYTES_PER_ENTRY * size
    spend(used, 0)
    rows += circuit.root, step[len(kept) - 1], PRODUCT, circuit.vertex_count
    return extend(circuit, np.array(rows).reshape(-1, 4), end_to_end(gates))


def _most_bytes(wide: Wide, is_connected: bool) -> float:
    moves, slots = wide.survey.moves + 1, np.diff(wide.plan.start)
    if is_connected:  # Each side may split its terminals into blocks in at most n! ways.
        moves *= 4 * np.arange(1.0, slots.max() + 1).cumprod()[np.maximum(slots, 1) - 1] ** 2
    steps = np.maximum(1, slots - wide.plan.kept)
    each = _BYTES_PER_MOVE + _BYTES_PER_CODE + _BYTES_PER_ENTRY
    return float(each * (moves * steps).sum() + _BYTES_WHILE_JOINING * moves.max())


def _piece_supports(wide: Wide, is_connected: bool) -> list[_Support]:
    start, state, entry, tag = wide.rows
    codes = (state[:, 0] | state[:, 1].astype(np.int64) << wide.kinds.bits).tobytes()
    entries, tags = entry.astype(np.int64).tobytes(), tag.tobytes()
    spans = starmap(slice, pairwise((8 * start).tolist()))
    return [_Support(codes[at], entries[at], tags[at] if is_connected else None) for at in spans]


def _after(used: int, spend: Spend) -> Spend:
    return lambda more, work: spend(used + more, work)


def _remember(look: Any, made: _Made) -> None:
    if made.peak <= _BYTES_WHILE_JOINING * _SMALL:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[look] = made


def _make(
    wide: Wide, node: int, left: _Support, right: _Support, label: Array, spend: Spend
) -> _Made:
    plan, bits = wide.plan, wide.kinds.bits
    slots, kept = int(plan.start[node + 1] - plan.start[node]), int(plan.kept[node])
    lefts, rights = (np.frombuffer(side.codes, np.int64) for side in (left, right))
    join = Join(node, len(lefts), len(rights), max(kept, slots - 1))
    share = 1 if left.tags is None else 3  # Tags take twice as much again, in room and in time.
    codes, moves, peak = _moves(
        wide,
        join,
        np.concatenate([lefts, rights]),
        lambda used, work: spend(share * used, share * work),
    )
    labels = np.zeros(len(lefts), np.uint8)
    if slots > kept:
        child = plan.left[node]
        place = plan.up[plan.start[child] :][: plan.kept[child]].tolist().index(slots - 1)
        labels[:] = label[lefts >> bits * place & (1 << bits) - 1]

    tags = None
    if left.tags is not None and right.tags is not None:
        sides = (
            np.frombuffer(side.tags or b"", np.int64)[moves[:, k]]
            for k, side in enumerate((left, right))
        )
        tags = joined_tags(plan, node, *sides)
        moves, tags = moves[tags != BROKEN], tags[tags != BROKEN]
        state, codes, tags = _distinct(codes[moves[:, 2]], tags)
    else:
        rank, codes, _ = _distinct(codes, None)
        state = rank[moves[:, 2]]
    inputs = _entries(left, moves[:, 0]), _entries(right, moves[:, 1])
    gates = [one_gate(len(codes), *inputs, state, labels[moves[:, 0]])]
    for closing in range(slots - 2, kept - 1, -1):
        labels = label[codes >> bits * closing]
        state, codes, tags = _distinct(codes & (1 << bits * closing) - 1, tags)
        gates.append(one_gate(len(codes), np.arange(len(state)), 0, state, labels))
    support = _Support(codes.tobytes(), None, None if tags is None else tags.tobytes())
    together = gates[0] if len(gates) == 1 else end_to_end(gates)
    return _Made(together, together.size.tolist(), support, share * peak)


def _distinct(codes: Array, tags: Array | None) -> tuple[Array, Array, Array | None]:
    """The entry of each item, and each entry's code and tag.

    They are sorted, which makes equal supports identical: a graph that repeats repeats its gates.
    """
    order = codes.argsort() if tags is None else np.lexsort((tags, codes))
    codes, tags = codes[order], None if tags is None else tags[order]
    is_new = np.diff(codes, prepend=-1) != 0
    if tags is not None:
        is_new |= np.diff(tags, prepend=-1) != 0
    entry = np.empty(len(order), np.uint32)
    entry[order] = is_new.cumsum() - 1
    return entry, codes[is_new], None if tags is None else tags[is_new]


def _entries(support: _Support, rows: Array) -> Array:
    if support.entries is None:
        return rows.copy()
    return np.frombuffer(support.entries, np.int64).astype(np.uint32)[rows]


def _moves(wide: Wide, join: Join, both: Array, spend: Spend) -> tuple[Array, Array, int]:
    """The codes that a join makes, its moves, and the bytes that making a gate of them takes."""
    room, costs = new_room(np.int64, keep_moves=True)
    room.need[CODES] = room.cursor[TOP] = len(both)
    grow(room, costs)
    room.codes[: len(both)] = both
    arguments = join, wide.plan, wide.survey, wide.kinds, room, costs
    work = UNIT_TIME * min(SLICE, len(both) + float(wide.survey.moves[join.node]))
    done = False
    while not done:
        grow(room, costs)
        done = _join(*arguments, work=work)
        peak = bytes_needed(room, costs) + _BYTES_PER_MOVE // 2 * int(room.cursor[MOVED])
        spend(peak, 3 * work_done(room) // 2)  # Half as much again goes into making the gate.
    return room.codes[len(both) :][: room.cursor[SIZE]], room.moves[: room.cursor[MOVED]], peak


@Kernel
def _join(join: Join, plan: Plan, survey: Survey, kinds: Kinds, room: Room, costs: Array) -> bool:
    if not room.cursor[PHASE]:
        room.cursor[PHASE] = group(join, plan, survey, kinds, room)
    return bool(room.cursor[PHASE] and pair(join, plan, survey, kinds, room, costs, SLICE))
