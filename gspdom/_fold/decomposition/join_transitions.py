"""One join as gates. A step closes one vertex at most, so there is a gate for each that closes.

The first gate has the join's moves, and closes its last slot. Each further one drops another.
"""

from __future__ import annotations

from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array, Kernel
from gspdom._base.meter import Meter
from gspdom._base.outcome import Stopped
from gspdom._fold.compiled.transitions import TransitionTables, end_to_end, transition_table
from gspdom._fold.decomposition.join import UNIT_TIME, Join, Layout, make
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._fold.decomposition.tags import BROKEN, joined_tags
from gspdom._fold.decomposition.workspace import (
    CODES,
    SIZE,
    TOP,
    Workspace,
    bytes_needed,
    grow,
    work_done,
)
from gspdom._graph.reduction import NONE

BYTES_PER_ENTRY = 8
_BYTES_PER_TRANSITION = 26  # in its gate, and again once the gates are laid end to end
_BYTES_PER_CODE = 16  # with its tag
_BYTES_WHILE_SORTING = 40
_BYTES_WHILE_JOINING = 160  # for each move, at most


class Support(NamedTuple):
    """The codes that a node can take, as bytes so that they hash, and the entry that holds each."""

    codes: bytes
    entries: bytes | None = None  # None: code `i` is held by entry `i`
    tags: bytes | None = None  # None: nothing need be connected


UNIT_SUPPORT = Support(bytes(8), None, bytes(8))


class JoinTransitions(NamedTuple):
    """With what it took to make them, so that one that is remembered is charged like a new one."""

    operations: TransitionTables
    sizes: list[int]
    support: Support
    work: float
    peak: float  # bytes

    @property
    def bytes(self) -> int:
        """The memory that they keep."""
        return _BYTES_PER_TRANSITION * len(self.operations.state) + 2 * len(self.support.codes)


def most_bytes(decomposed: Decomposed) -> float:
    """What all the joins would take if none were alike and every bound of the survey were met."""
    transitions, slots = decomposed.domains.transitions + 1, np.diff(decomposed.decomposition.start)
    if (
        decomposed.rule.connected
    ):  # Each side may split its terminals into blocks in at most n! ways.
        transitions *= 4 * np.arange(1.0, slots.max() + 1).cumprod()[np.maximum(slots, 1) - 1] ** 2
    steps = np.maximum(1, slots - decomposed.decomposition.kept)
    each = _BYTES_PER_TRANSITION + _BYTES_PER_CODE + BYTES_PER_ENTRY
    return float(each * (transitions * steps).sum() + _BYTES_WHILE_JOINING * transitions.max())


def piece_supports(decomposed: Decomposed) -> list[Support]:
    """The support of each piece: its rows."""
    start, state, entry, tag = decomposed.rows
    codes = (state[:, 0] | state[:, 1].astype(np.int64) << decomposed.rule.modes.bits).tobytes()
    entries, tags = entry.astype(np.int64).tobytes(), tag.tobytes()
    spans = starmap(slice, pairwise((8 * start).tolist()))
    return [
        Support(codes[at], entries[at], tags[at] if decomposed.rule.connected else None)
        for at in spans
    ]


def join_transitions(
    decomposed: Decomposed,
    node: int,
    left: Support,
    right: Support,
    room: tuple[Workspace, Array],
    meter: Meter,
) -> JoinTransitions | Stopped:
    """It keeps within what the meter has left, but the caller charges that."""
    decomposition, bits, label = (
        decomposed.decomposition,
        decomposed.rule.modes.bits,
        decomposed.rule.vertex.label,
    )
    slots, kept = (
        int(decomposition.start[node + 1] - decomposition.start[node]),
        int(decomposition.kept[node]),
    )
    lefts, rights, own = _array(left.codes), _array(right.codes), meter.rest()
    join = Join(node, 0, len(lefts), len(lefts), len(rights), max(kept, slots - 1))
    joined = _transitions(decomposed, join, np.concatenate([lefts, rights]), *room, own)
    if isinstance(joined, Stopped):
        return joined
    codes, transitions = joined
    tags = None
    if left.tags is not None and right.tags is not None:
        sides = _array(left.tags)[transitions[:, 0]], _array(right.tags)[transitions[:, 1]]
        is_whole = (tags := joined_tags(decomposition, node, *sides)) != BROKEN
        codes, transitions, tags = codes[is_whole], transitions[is_whole], tags[is_whole]
    state, codes, tags = _distinct(codes, tags)
    labels = _closing_labels(decomposed, node, lefts, rights, transitions) if slots > kept else 0
    inputs = _entries(left, transitions[:, 0]), _entries(right, transitions[:, 1])
    operations = [transition_table(len(codes), *inputs, state, labels)]
    for closing in range(slots - 2, kept - 1, -1):
        labels = label[codes >> bits * closing]
        state, codes, tags = _distinct(codes & (1 << bits * closing) - 1, tags)
        operations.append(transition_table(len(codes), np.arange(len(state)), 0, state, labels))
    support = Support(codes.tobytes(), None, None if tags is None else tags.tobytes())
    together = operations[0] if len(operations) == 1 else end_to_end(operations)
    return JoinTransitions(together, together.size.tolist(), support, own.work, own.peak)


def _closing_labels(
    decomposed: Decomposed, node: int, lefts: Array, rights: Array, transitions: Array
) -> Array:
    """For each move, the label of the node's last slot. The left child has that vertex too."""
    decomposition, bits, tables = (
        decomposed.decomposition,
        decomposed.rule.modes.bits,
        decomposed.rule.vertex,
    )
    slot, label = (
        decomposition.start[node + 1] - decomposition.start[node] - 1,
        tables.label.astype(np.uint8),
    )

    def states(child: int, codes: Array) -> Array:
        places = (
            []
            if child == NONE
            else decomposition.up[decomposition.start[child] :][
                : decomposition.kept[child]
            ].tolist()
        )
        if slot not in places:
            return np.full(len(codes), tables.identity)
        return codes >> bits * places.index(slot) & (1 << bits) - 1

    own = states(decomposition.left[node], lefts)
    if tables.keeps_labels:
        return label.take(own).take(transitions[:, 0])
    other = states(decomposition.right[node], rights)
    merged: Array = label[tables.merge][own.take(transitions[:, 0]), other.take(transitions[:, 1])]
    return merged


def _transitions(
    decomposed: Decomposed, join: Join, both: Array, room: Workspace, costs: Array, meter: Meter
) -> tuple[Array, Array] | Stopped:
    """The code that each move makes, and its two rows. `both` has the codes of the children."""
    room.need[:] = room.cursor[:] = 0
    room.need[CODES] = room.cursor[TOP] = len(both)
    grow(room, costs)
    room.codes[: len(both)] = both
    layout = Layout(decomposed.decomposition, decomposed.domains, decomposed.rule.modes)
    work = UNIT_TIME * min(
        tuning.SLICE, len(both) + float(decomposed.domains.transitions[join.node])
    )
    share = (
        3 if decomposed.rule.connected else 1
    )  # Tags take twice as much again, in room and in time.
    is_done = False
    while not is_done:
        grow(room, costs)
        is_done = _make(join, layout, room, costs, tuning.SLICE, work=work)
        memory = bytes_needed(room, costs) + _BYTES_WHILE_SORTING * int(room.cursor[SIZE])
        meter.spend(share * 1.5 * work_done(room), share * memory)  # The gates take half again.
        if stopped := meter.stop(is_done=is_done):
            return stopped
    return room.codes[len(both) :][: room.cursor[SIZE]], room.origins[: room.cursor[SIZE]]


@Kernel
def _make(join: Join, layout: Layout, room: Workspace, costs: Array, until: int) -> bool:
    return make(join, layout, room, costs, costs[:0], until)


def _distinct(codes: Array, tags: Array | None) -> tuple[Array, Array, Array | None]:
    """The entry of each item, and each entry's code and tag.

    They are sorted, which makes equal supports identical: a graph that repeats repeats its gates.
    """
    bits = len(codes).bit_length()
    if tags is None and not codes.max(initial=0) >> 63 - bits:  # Sorting beats `argsort` twofold.
        keys = codes << bits | np.arange(len(codes))
        keys.sort()
        order, codes = keys & (1 << bits) - 1, keys >> bits
    else:
        order = codes.argsort() if tags is None else np.lexsort((tags, codes))
        codes, tags = codes[order], None if tags is None else tags[order]
    is_new = np.ones(len(codes), np.bool_)
    is_new[1:] = codes[1:] != codes[:-1]
    if tags is not None:
        is_new[1:] |= tags[1:] != tags[:-1]
    entry = np.empty(len(order), np.uint32)
    entry[order] = is_new.cumsum(dtype=np.uint32) - 1
    return entry, codes.compress(is_new), None if tags is None else tags[is_new]


def _entries(support: Support, rows: Array) -> Array:
    if support.entries is None:
        return rows.astype(np.uint32)
    return _array(support.entries).astype(np.uint32).take(rows)


def _array(column: bytes) -> Array:
    return np.frombuffer(column, np.int64)
