"""The transition tables of one join, for the full fold.

The *supports* of the two children go in, which list the codes that their tables can have. A hash
join finds every compatible pair, and out come the transition tables and the parent's support.

A step of the circuit closes one vertex at most, so a join that closes several is several
operations. The first combines the children, and closes the last vertex of the bag unless that stays
open. Each further one closes the vertex before.
"""

from __future__ import annotations

from functools import cache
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
from gspdom._fold.decomposition.tree_decomposition import Decomposition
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
from gspdom._problem import connectivity

BYTES_PER_ENTRY = 8  # of a table of the circuit
_BYTES_PER_TRANSITION = 26  # in its own table, and again once the tables are laid end to end
_BYTES_PER_CODE = 16  # with its connectivity partition
_BYTES_WHILE_SORTING = 40  # for each transition
_BYTES_WHILE_JOINING = 160  # for each transition, at most


class Support(NamedTuple):
    """The codes that a node can take, as bytes so that they hash, and the entry that holds each."""

    codes: bytes
    entries: bytes | None = None  # None: code `i` is held by entry `i`
    partitions: bytes | None = None  # one for each code; None if nothing need be connected


UNIT_SUPPORT = Support(bytes(8), None, bytes(1))  # for a missing child: one code, of no vertex


class JoinTransitions(NamedTuple):
    """The operations of one join, with the work and the memory that it took to make them.

    Those are recorded so that a join that is remembered is charged like a new one.
    """

    operations: TransitionTables
    sizes: list[int]  # of the table that each operation makes
    support: Support  # of the join's result
    work: float
    peak: float  # bytes

    @property
    def bytes(self) -> int:
        """The memory that the transition tables and the support hold."""
        return _BYTES_PER_TRANSITION * len(self.operations.state) + 2 * len(self.support.codes)


def most_bytes(decomposed: Decomposed) -> float:
    """The full fold's memory if no two joins were alike and all reached the domains' bounds."""
    transitions, bag_size = decomposed.domains.transitions + 1, np.diff(decomposed.tree.start)
    if decomposed.rule.connected:
        # Each side may split its n terminals into blocks in at most n! ways.
        factorials = np.arange(1.0, bag_size.max() + 1).cumprod()
        transitions *= 4 * factorials[np.maximum(bag_size, 1) - 1] ** 2
    steps = np.maximum(1, bag_size - decomposed.tree.kept)
    each = _BYTES_PER_TRANSITION + _BYTES_PER_CODE + BYTES_PER_ENTRY
    return float(each * (transitions * steps).sum() + _BYTES_WHILE_JOINING * transitions.max())


def piece_supports(decomposed: Decomposed) -> list[Support]:
    """The support of each piece: its rows."""
    rule, (start, state, entry) = decomposed.rule, decomposed.rows
    codes = (state[:, 0] | state[:, 1].astype(np.int64) << rule.modes.bits).tobytes()
    entries = entry.astype(np.int64).tobytes()
    spans = starmap(slice, pairwise((8 * start).tolist()))
    if not rule.connected:
        return [Support(codes[at], entries[at]) for at in spans]

    @cache
    def partitions(own: bytes) -> bytes:
        return b"".join(map(rule.piece_partitions.__getitem__, _array(own).tolist()))

    return [Support(codes[at], entries[at], partitions(entries[at])) for at in spans]


def join_transitions(
    decomposed: Decomposed,
    node: int,
    left: Support,
    right: Support,
    workspace: tuple[Workspace, Array],
    meter: Meter,
) -> JoinTransitions | Stopped:
    """The operations of the join at `node`, whose children have the supports `left` and `right`.

    `workspace` is the pair that `new_workspace` returns. This stops if it passes the limits that
    `meter` has left, but charges nothing to it: the caller does that.
    """
    tree, bits, label = decomposed.tree, decomposed.rule.modes.bits, decomposed.rule.vertex.label
    bag_size, kept = int(tree.start[node + 1] - tree.start[node]), int(tree.kept[node])
    lefts, rights, own_meter = _array(left.codes), _array(right.codes), meter.rest()
    join = Join(node, 0, len(lefts), len(lefts), len(rights), max(kept, bag_size - 1))
    joined = _transitions(decomposed, join, np.concatenate([lefts, rights]), *workspace, own_meter)
    if isinstance(joined, Stopped):
        return joined
    codes, transitions = joined
    partitions = None
    if decomposed.rule.connected:
        partitions, is_valid = _joined_partitions(tree, node, left, right, transitions)
        codes, transitions = codes[is_valid], transitions.compress(is_valid, axis=0)
        partitions = _as_words(partitions.compress(is_valid, axis=0))
    state, codes, partitions = _distinct(codes, partitions)
    labels = _closing_labels(decomposed, node, lefts, rights, transitions) if bag_size > kept else 0
    inputs = _entries(left, transitions[:, 0]), _entries(right, transitions[:, 1])
    operations = [transition_table(len(codes), *inputs, state, labels)]
    for closing in range(bag_size - 2, kept - 1, -1):
        labels = label[codes >> bits * closing]
        state, codes, partitions = _distinct(codes & (1 << bits * closing) - 1, partitions)
        operations.append(transition_table(len(codes), np.arange(len(state)), 0, state, labels))
    own_partitions = None
    if partitions is not None:
        own_partitions = partitions.view(np.int8)[:, : kept + 1].tobytes()
    support = Support(codes.tobytes(), None, own_partitions)
    together = operations[0] if len(operations) == 1 else end_to_end(operations)
    sizes = together.size.tolist()
    return JoinTransitions(together, sizes, support, own_meter.work, own_meter.peak)


def _places(tree: Decomposition, child: int) -> Array:
    """For each terminal of a child, its offset in the parent's bag."""
    first, count = (0, 0) if child == NONE else (tree.start[child], tree.kept[child])
    places: Array = tree.up[first : first + count]
    return places


def _joined_partitions(
    tree: Decomposition, node: int, left: Support, right: Support, transitions: Array
) -> tuple[Array, Array]:
    """The connectivity partition that each transition makes, and whether it is a valid one."""

    def side(child: int, support: Support, rows: Array) -> connectivity.Side:
        places = _places(tree, child)
        own = np.frombuffer(support.partitions or b"", np.int8).reshape(-1, len(places) + 1)
        return connectivity.Side(own.take(rows, axis=0), places)

    lefts = side(tree.left[node], left, transitions[:, 0])
    rights = side(tree.right[node], right, transitions[:, 1])
    size, kept = tree.start[node + 1] - tree.start[node], tree.kept[node]
    partitions, is_valid = connectivity.join(lefts, rights, size, kept)
    if not kept:  # The root has one entry, with a sealed component or with none.
        partitions[:] = 0
    return partitions, is_valid


def _as_words(rows: Array) -> Array:
    """Rows of bytes as rows of 64-bit words, padded with zeros. Those are quicker to sort."""
    words = np.zeros((len(rows), -(-rows.shape[1] // 8)), np.int64)
    words.view(np.int8)[:, : rows.shape[1]] = rows
    return words


def _closing_labels(
    decomposed: Decomposed, node: int, lefts: Array, rights: Array, transitions: Array
) -> Array:
    """For each transition, the label with which the last vertex of the node's bag closes.

    `lefts` and `rights` are the children's codes. The left child always has that vertex.
    """
    tree, bits, tables = decomposed.tree, decomposed.rule.modes.bits, decomposed.rule.vertex
    last = tree.start[node + 1] - tree.start[node] - 1
    label = tables.label.astype(np.uint8)

    def states(child: int, codes: Array) -> Array:
        places = _places(tree, child).tolist()
        if last not in places:
            return np.full(len(codes), tables.identity)
        return codes >> bits * int(places.index(last)) & (1 << bits) - 1

    own = states(tree.left[node], lefts)
    if tables.keeps_labels:
        return label.take(own).take(transitions[:, 0])
    other = states(tree.right[node], rights)
    merged: Array = label[tables.merge][own.take(transitions[:, 0]), other.take(transitions[:, 1])]
    return merged


def _transitions(
    decomposed: Decomposed,
    join: Join,
    both: Array,
    workspace: Workspace,
    costs: Array,
    meter: Meter,
) -> tuple[Array, Array] | Stopped:
    """Run the hash join, and return each transition's code and its two rows, left and right.

    `both` has the codes of the children. The results are views of the workspace.
    """
    workspace.need[:] = workspace.cursor[:] = 0
    workspace.need[CODES] = workspace.cursor[TOP] = len(both)
    grow(workspace, costs)
    workspace.codes[: len(both)] = both
    layout = Layout(decomposed.tree, decomposed.domains, decomposed.rule.modes)
    most_work = len(both) + float(decomposed.domains.transitions[join.node])
    microseconds = UNIT_TIME * min(tuning.SLICE, most_work)
    # Connectivity partitions take twice as much again, in memory and in time.
    factor = 3 if decomposed.rule.connected else 1
    is_done = False
    while not is_done:
        grow(workspace, costs)
        is_done = _make(join, layout, workspace, costs, tuning.SLICE, microseconds=microseconds)
        memory = bytes_needed(workspace, costs) + _BYTES_WHILE_SORTING * int(workspace.cursor[SIZE])
        # Making the transition tables afterwards takes half as much work again.
        meter.spend(factor * 1.5 * work_done(workspace), factor * memory)
        if stopped := meter.stop(is_done=is_done):
            return stopped
    size = workspace.cursor[SIZE]
    return workspace.codes[len(both) :][:size], workspace.origins[:size]


@Kernel
def _make(join: Join, layout: Layout, workspace: Workspace, costs: Array, until: int) -> bool:
    """`join.make` as a kernel, with no penalties."""
    return make(join, layout, workspace, costs, costs[:0], until)


def _distinct(codes: Array, partitions: Array | None) -> tuple[Array, Array, Array | None]:
    """Number the distinct pairs of a code and a partition, which is a row of words or absent.

    Returns the number of each item, and each number's code and partition. They are sorted, which
    makes equal supports identical: a graph that repeats itself then repeats its transition tables.
    """
    bits = len(codes).bit_length()
    if partitions is not None:
        order = np.lexsort((*partitions.T, codes))
        codes, partitions = codes[order], partitions.take(order, axis=0)
    elif codes.max(initial=0) >> 63 - bits:
        order = codes.argsort()
        codes = codes[order]
    else:  # Each code has spare bits for its index, and sorting beats `argsort` twofold.
        keys = codes << bits | np.arange(len(codes))
        keys.sort()
        order, codes = keys & (1 << bits) - 1, keys >> bits
    is_new = np.ones(len(codes), np.bool_)
    is_new[1:] = codes[1:] != codes[:-1]
    if partitions is not None:
        for words in partitions.T:
            is_new[1:] |= words[1:] != words[:-1]
        partitions = partitions.compress(is_new, axis=0)
    entry = np.empty(len(order), np.uint32)
    entry[order] = is_new.cumsum(dtype=np.uint32) - 1
    return entry, codes.compress(is_new), partitions


def _entries(support: Support, rows: Array) -> Array:
    """The entry of a node's table that holds each of these rows of its support."""
    if support.entries is None:
        return rows.astype(np.uint32)
    return _array(support.entries).astype(np.uint32).take(rows)


def _array(column: bytes) -> Array:
    return np.frombuffer(column, np.int64)
