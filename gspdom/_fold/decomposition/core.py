"""The wide part as a graph whose edges are pieces, and the rows of each piece's table."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.circuit.minplus import CostTables
from gspdom._fold.circuit.wiring import steps_of
from gspdom._fold.compiled.compiled_rule import CompiledRule
from gspdom._fold.compiled.dominance import MAY_PAY
from gspdom._graph.forest import Forest


class Core(NamedTuple):
    """Piece `p` has the *ends* `2p` and `2p + 1`. Vertices are numbered afresh, in the same order.

    A vertex with a single end is the far source of pendants. All others have three or more.
    """

    name: Array  # each vertex's number in the graph
    step: Array  # the step of the circuit that makes each piece's table
    vertex: Array  # of each end
    around: Array  # the ends, grouped by vertex
    first: Array  # where each vertex's group begins in `around`; then the total
    may_pay_bit: Array  # for each vertex: MAY_PAY if it may close in any state, or else 0


class Rows(NamedTuple):
    """The pairs of states that each piece can give its ends: `start[p]` up to `start[p + 1]`."""

    start: Array
    state: Array  # [row, side]
    entry: Array  # of the piece's table

    def pieces(self) -> Array:
        """The piece of each row."""
        return np.arange(len(self.start) - 1).repeat(self.start[1:] - self.start[:-1])

    def where(self, kept: Array) -> Rows:
        """Only some of the rows."""
        chosen = kept.nonzero()[0]
        return Rows(chosen.searchsorted(self.start), *(column[chosen] for column in self[1:]))


def core_of(forest: Forest, may_pay: Array | None = None) -> Core:
    """Pieces are sorted by their ends, so that a graph that repeats itself repeats its joins."""
    root, source, target = forest.core
    order = np.lexsort((target, source))
    ends = np.empty(2 * len(order), np.int64)
    ends[0::2], ends[1::2] = source[order], target[order]
    degree = np.bincount(ends)
    name = degree.nonzero()[0]
    vertex = ((degree > 0).cumsum() - 1)[ends]
    first = np.concatenate([[0], degree[name].cumsum()])
    if may_pay is None:
        may_pay_bit = np.zeros(len(name), np.int64)
    else:
        may_pay_bit = MAY_PAY * may_pay[name].astype(np.int64)
    around = vertex.argsort(kind="stable")
    return Core(name, steps_of(forest, root[order]), vertex, around, first, may_pay_bit)


def piece_rows(core: Core, cost_tables: CostTables, rule: CompiledRule) -> Rows:
    """The rows that have a solution inside their piece, and that the pins of their ends allow."""
    state, entry = rule.piece_rows
    costs, infinity = cost_tables.costs.table, cost_tables.costs.infinity
    steps, which = np.unique(core.step, return_inverse=True)
    offset = cost_tables.circuit.offset[steps].astype(np.int64)
    possible = (cost_tables.best[offset[:, None] + entry] < infinity)[which]
    allowed = costs[core.name] < infinity
    if not allowed.all():
        allowed = allowed[:, : rule.vertex.may_end.shape[1]] @ rule.vertex.may_end.T
        for side in 0, 1:
            possible &= allowed[core.vertex[side::2]][:, state[:, side]]
    start = np.concatenate([[0], possible.sum(axis=1).cumsum()])
    chosen = possible.nonzero()[1]
    return Rows(start, state[chosen], entry[chosen])


def row_costs(
    core: Core, rows: Rows, cost_tables: CostTables, rule: CompiledRule, own: Array
) -> Array:
    """The cost inside the piece. A vertex of the wide part adds its row of `own` to its first."""
    piece, label = rows.pieces(), rule.vertex.label
    offset = cost_tables.circuit.offset[core.step].astype(np.int64)
    costs: Array = cost_tables.best[offset[piece] + rows.entry]
    payer = np.full(len(core.vertex), cost_tables.circuit.vertex_count)
    payer[core.around[core.first[:-1]]] = core.name
    for side in 0, 1:
        costs += own[payer[side::2][piece], label[rows.state[:, side]]]
    return costs
