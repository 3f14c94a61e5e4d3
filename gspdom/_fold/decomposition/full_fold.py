"""The arithmetic circuit of all solutions, extended through the joins of a tree decomposition.

The forest's circuit and a decomposed core go in. Out comes a circuit with every transition of every
join too, which any semiring can evaluate.

The transition tables of a join are memoised by its *signature*: the supports of its children, where
their terminals go, and the feasible states of its bag. So a graph that repeats itself is cheap.
Small joins recur from graph to graph too, and are remembered between calls.
"""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from gspdom._base import tuning
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Stopped
from gspdom._fold.circuit.wiring import UNIT, Circuit, extend
from gspdom._fold.compiled.transitions import PRODUCT, end_to_end
from gspdom._fold.decomposition.join_transitions import (
    BYTES_PER_ENTRY,
    UNIT_SUPPORT,
    JoinTransitions,
    Support,
    join_transitions,
    most_bytes,
    piece_supports,
)
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._fold.decomposition.workspace import new_workspace
from gspdom._graph.reduction import NONE

_remembered: dict[Hashable, JoinTransitions] = {}  # small joins of any graph, by signature


def with_joins(circuit: Circuit, decomposed: Decomposed, limits: Limits) -> Circuit | Stopped:
    """The forest's circuit with the core's joins added, or why that stopped at the limits."""
    estimate = most_bytes(decomposed)
    meter = Meter(limits.for_fold(estimate))
    joins = _transitions_of_joins(decomposed, meter)
    if isinstance(joins, Stopped):
        return joins._replace(width=decomposed.width, estimate=estimate)
    return _wired(circuit, decomposed, joins)


def _transitions_of_joins(decomposed: Decomposed, meter: Meter) -> list[JoinTransitions] | Stopped:
    """The operations of each join, in order. Joins with one signature get the same object."""
    tree, joins = decomposed.tree, []
    lefts, rights = tree.left.tolist(), tree.right.tolist()
    start, kept = tree.start.tolist(), tree.kept.tolist()
    up, inside = tree.up.tobytes(), decomposed.domains.inside.data
    support = {NONE: UNIT_SUPPORT, **dict(enumerate(piece_supports(decomposed)))}
    workspace = new_workspace(np.int8, keeps_all=True)
    known: dict[Hashable, JoinTransitions] = {}
    alike: dict[Support, Support] = {}  # One object for equal supports is quick to compare.

    def places(child: int) -> bytes:
        return b"" if child == NONE else up[start[child] : start[child] + kept[child]]

    for node in range(len(decomposed.core.step), len(kept)):
        left, right = lefts[node], rights[node]
        states = inside[start[node] : start[node + 1]].tobytes()
        sides = support[left], support[right]
        signature = *sides, places(left), places(right), states, kept[node], decomposed.rule.vertex
        if (operations := known.get(signature)) is None:
            made = meter.stop() or _remembered.get(signature)
            made = made or join_transitions(decomposed, node, *sides, workspace, meter)
            if isinstance(made, Stopped):
                return made
            _remember(signature, made)
            meter.spend(made.work, made.peak)
            shared = alike.setdefault(made.support, made.support)
            operations = known[signature] = made._replace(support=shared)
            meter.held += operations.bytes
        joins.append(operations)
        support[node] = operations.support
        meter.held += BYTES_PER_ENTRY * sum(operations.sizes)
    return meter.stop(is_done=True) or joins


def _remember(signature: Hashable, made: JoinTransitions) -> None:
    """Keep a join for later graphs, if it is small. A full cache is emptied first."""
    if made.peak <= tuning.REMEMBERED_BYTES:
        if len(_remembered) >= tuning.REMEMBERED_JOINS:
            _remembered.clear()
        _remembered[signature] = made


def _wired(circuit: Circuit, decomposed: Decomposed, joins: list[JoinTransitions]) -> Circuit:
    """The circuit with a step for each operation of each join, and a product with its old root.

    The steps of a join close the vertices of its bag from the last backwards, up to those that stay
    open.
    """
    tree, pieces = decomposed.tree, len(decomposed.core.step)
    distinct = {id(join): join for join in joins}
    counts = [len(circuit.operations.size), *(len(join.sizes) for join in distinct.values())]
    first_operation = dict(zip(distinct, np.cumsum(counts).tolist(), strict=False))
    lefts, rights = tree.left.tolist(), tree.right.tolist()
    start, kept = tree.start.tolist(), tree.kept.tolist()
    names, no_vertex = decomposed.core.name[tree.vertex].data, circuit.vertex_count
    step, last = {NONE: UNIT, **dict(enumerate(decomposed.core.step.tolist()))}, circuit.root
    rows: list[int] = []
    for node, join in enumerate(joins, pieces):
        inputs = step[lefts[node]], step[rights[node]]
        for i in range(len(join.sizes)):
            position = start[node + 1] - 1 - i
            closed = names[position] if position >= start[node] + kept[node] else no_vertex
            rows += *inputs, first_operation[id(join)] + i, closed
            last = step[node] = last + 1
            inputs = last, UNIT
    rows += circuit.root, last, PRODUCT, no_vertex
    operations = end_to_end([circuit.operations, *(join.operations for join in distinct.values())])
    return extend(circuit, np.array(rows).reshape(-1, 4), operations)
