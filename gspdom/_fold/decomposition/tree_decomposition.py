"""The plan: a parse tree for the wide part, whose nodes may have any number of terminals.

A *join* glues two nodes at their common terminals, and closes those that have no piece left
outside. Series, parallel and generalized are the joins of two-terminal pieces. To eliminate a
vertex, join all the nodes that have it as a terminal.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel, helper
from gspdom._fold.decomposition.core import Core
from gspdom._graph.reduction import NONE


class Decomposition(NamedTuple):
    """The pieces are the first nodes, and the joins follow, children first.

    A node has a *slot* for each terminal of its children, from `start[node]` on. The first `own`
    are those that only one child has, and the first `kept` are those that stay open. A piece's
    slots are its ends.
    """

    left: Array  # NONE for a piece
    right: Array  # NONE for a piece, and for the join that closes a pendant's source
    own: Array
    kept: Array
    start: Array
    vertex: Array  # of each slot
    up: Array  # for each open slot, the position of its vertex among the parent's slots


class PostOrder(NamedTuple):
    """The plan in post-order. The ends of a vertex that lie below a node then come in a run."""

    nodes: Array
    around: Array  # the part's, in this order
    low: Array  # for each slot, where its run begins in `around`
    high: Array  # and where it ends, inclusive


class _Turns(NamedTuple):
    """A node waits for the turn of its earliest terminal, or with none for one after the last."""

    turn: Array  # of each vertex
    waiting: Array  # for each turn, the first node that waits for it
    following: Array  # for each node, the next that waits with it
    due: Array  # the nodes whose turn it is


class Tally(NamedTuple):
    """What `gather` and `arrange` keep while they give the nodes their slots."""

    seen: Array  # for each slot, how many of its vertex's pieces lie below
    degree: Array  # for each vertex, how many pieces it has
    below: Array  # and, during one join, how many of them lie below
    group: Array  # 0 if it is one child's own, and 1 if it is shared; plus 1 if it closes
    position: Array  # among the slots


def decompose(core: Core, order: Array, widest: int) -> tuple[Decomposition, int] | None:
    """The plan that eliminates in this order, and its width, unless that is above `widest`."""
    pieces, size = len(core.step), len(core.name)
    most, room = 2 * pieces + size, 2 * pieces + (pieces + size + 2) * (widest + 1)  # nodes, slots
    left, right, following, due, own, kept = *np.full((4, most), NONE), *np.full((2, most), 2)
    start, vertex, seen = 2 * np.arange(most + 1), *(np.empty(room, np.int32) for _ in range(2))
    vertex[: 2 * pieces], seen[: 2 * pieces] = core.vertex, 1
    decomposition = Decomposition(left, right, own, kept, start, vertex, np.empty(room, np.int8))
    turns = _Turns(order.argsort(), np.full(size + 1, NONE), following, due)
    tally = Tally(seen, core.first[1:] - core.first[:-1], *np.zeros((3, size), np.int64))
    nodes, width = _decompose(
        pieces, widest, decomposition, turns, tally, work=4 * pieces * (widest + 2)
    )
    if width > widest:
        return None
    lengths = [nodes] * 4 + [nodes + 1] + [start[nodes]] * 2
    return Decomposition._make(
        column[:n] for column, n in zip(decomposition, lengths, strict=True)
    ), width


@Kernel
def _decompose(
    pieces: int, widest: int, decomposition: Decomposition, turns: _Turns, tally: Tally
) -> tuple[int, int]:
    """Join the pieces, which are written already. Return the number of nodes and the width."""
    nodes, width = pieces, 0
    for piece in range(pieces):
        is_pendant = tally.degree[decomposition.vertex[2 * piece]] == 1
        if is_pendant:
            decomposition.left[nodes] = piece
            gather(decomposition, tally, nodes)
            arrange(decomposition, turns.turn, tally, nodes)
            nodes += 1
        _wait(decomposition, turns, nodes - 1 if is_pendant else piece)
    for now in range(len(turns.waiting)):
        count = _call_up(decomposition, turns, now)
        for i in range(1, count):  # Each is joined to the join of those before it.
            a, b = turns.due[i - 1], turns.due[i]
            decomposition.left[nodes], decomposition.right[nodes] = (
                (a, b) if decomposition.kept[a] > decomposition.kept[b] else (b, a)
            )
            width = max(width, gather(decomposition, tally, nodes) - 1)
            if width > widest:
                return nodes, width
            arrange(decomposition, turns.turn, tally, nodes)
            turns.due[i], nodes = nodes, nodes + 1
        if count:
            _wait(decomposition, turns, turns.due[count - 1])
    return nodes, width


@helper
def _open_slots(decomposition: Decomposition, node: int) -> tuple[int, int]:
    return (
        (0, 0)
        if node == NONE
        else (decomposition.start[node], decomposition.start[node] + decomposition.kept[node])
    )


@helper
def _wait(decomposition: Decomposition, turns: _Turns, node: int) -> None:
    when = len(turns.turn)
    for slot in range(*_open_slots(decomposition, node)):
        when = min(when, turns.turn[decomposition.vertex[slot]])
    turns.following[node], turns.waiting[when] = turns.waiting[when], node


@helper
def _call_up(decomposition: Decomposition, turns: _Turns, now: int) -> int:
    """List and count the nodes that are due: small ones first, so a large table is read once."""
    found = terminals = 0
    while terminals != NONE:
        node, further = turns.waiting[now], NONE
        while node != NONE:
            if decomposition.kept[node] == terminals:
                turns.due[found], found = node, found + 1
            elif decomposition.kept[node] > terminals and (
                further == NONE or decomposition.kept[node] < further
            ):
                further = decomposition.kept[node]
            node = turns.following[node]
        terminals = further
    return found


@helper
def gather(decomposition: Decomposition, tally: Tally, node: int) -> int:
    """Give the node a slot for each terminal of its children, and count them."""
    seen, degree, below, group, _ = tally
    vertex, first, size, shared, closed = decomposition.vertex, decomposition.start[node], 0, 0, 0
    for child in decomposition.left[node], decomposition.right[node]:
        for slot in range(*_open_slots(decomposition, child)):
            v = vertex[first + size] = vertex[slot]  # A shared one is written over.
            is_shared, below[v] = below[v] > 0, below[v] + seen[slot]
            closes = below[v] == degree[v]
            group[v] = is_shared + closes
            size, shared, closed = size + 1 - is_shared, shared + is_shared, closed + closes
    decomposition.own[node], decomposition.kept[node], decomposition.start[node + 1] = (
        size - shared,
        size - closed,
        first + size,
    )
    return size


@helper
def arrange(decomposition: Decomposition, turn: Array, tally: Tally, node: int) -> None:
    """Sort the node's slots by group and then by turn, and point its children's slots at them."""
    seen, _, below, group, position = tally
    vertex, first, end = (
        decomposition.vertex,
        decomposition.start[node],
        decomposition.start[node + 1],
    )
    for slot in range(first + 1, end):
        v, to = vertex[slot], slot
        while to > first and (group[vertex[to - 1]], turn[vertex[to - 1]]) > (group[v], turn[v]):
            vertex[to], to = vertex[to - 1], to - 1
        vertex[to] = v
    for i, v in enumerate(vertex[first:end]):
        seen[first + i], below[v], position[v] = below[v], 0, i
    for child in decomposition.left[node], decomposition.right[node]:
        for slot in range(*_open_slots(decomposition, child)):
            decomposition.up[slot] = position[vertex[slot]]


def post_order(core: Core, decomposition: Decomposition) -> PostOrder:
    """Left children go first, as they have the larger tables."""
    nodes, stack = np.empty((2, len(decomposition.left)), np.int64)
    found = PostOrder(
        nodes, np.empty_like(core.around), *np.empty((2, len(decomposition.vertex)), np.int32)
    )
    _post_order(decomposition, found, core.first.copy(), stack, work=len(decomposition.vertex))
    return found


@Kernel
def _post_order(decomposition: Decomposition, out: PostOrder, free: Array, stack: Array) -> None:
    """`free` is where each vertex's next end goes in `around`."""
    stack[0], top = len(out.nodes) - 1, 0
    for at in range(len(out.nodes) - 1, -1, -1):  # Backwards, a parent comes before its children.
        node, out.nodes[at], top = stack[top], stack[top], top - 1
        for child in decomposition.left[node], decomposition.right[node]:
            if child != NONE:
                stack[top + 1], top = child, top + 1
    for node in out.nodes:
        for slot in range(decomposition.start[node], decomposition.start[node + 1]):
            out.low[slot], out.high[slot] = len(out.around), 0
            if decomposition.left[node] == NONE:
                at = out.low[slot] = out.high[slot] = free[decomposition.vertex[slot]]
                out.around[at], free[decomposition.vertex[slot]] = slot, at + 1
        for child in decomposition.left[node], decomposition.right[node]:
            for slot in range(*_open_slots(decomposition, child)):
                above = decomposition.start[node] + decomposition.up[slot]
                out.low[above] = min(out.low[above], out.low[slot])
                out.high[above] = max(out.high[above], out.high[slot])
