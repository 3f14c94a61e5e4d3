"""Network-flow constraints, for any vertex rule and for connectivity.

The rule's tables and the edges go in, and columns and rows are added to the model. Each edge picks
one of the pairs of states that the rule allows it. Each vertex then sends a unit of flow through
its edges in turn, along the rule's merges, from the identity state to a closed one. This is the
flow formulation of a finite automaton. Connectivity is a single-commodity flow.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables
from gspdom._solve.program.model import Model


def add_flows(model: Model, tails: Array, heads: Array, tables: VertexTables) -> None:
    """Add the columns and rows that hold every vertex to the rule. Each edge is given once."""
    outcomes = np.array(sorted({edge[3:] for edge in tables.edges}), np.int64).reshape(-1, 2)
    picked = model.columns(np.ones((len(tails), len(outcomes)), np.bool_), integer=True)
    vertex = np.concatenate([tails, heads])
    order = vertex.argsort(kind="stable")
    vertex, side, picked = vertex[order], order // len(tails), picked[order % len(tails)]
    is_first, is_last = np.diff(vertex, prepend=-1) != 0, np.diff(vertex, append=-1) != 0
    state = outcomes.T[side]  # [end, outcome]

    def equations(count: int, total: Array | int = 0) -> Array:
        """Add `count` equations for each end of an edge, with `total` on their right."""
        return model.rows(np.zeros((len(vertex), count)) + total, total)

    # At each end, the picked pair agrees with the label of the vertex.
    same_label = equations(model.label_count)
    model.add(np.take_along_axis(same_label, tables.label[state], axis=1), picked, 1)
    for label, only in enumerate(np.eye(model.label_count)):
        model.add_labels(same_label[:, label], vertex, -only)

    # A flow variable for each end and each merge: the state `before`, with the state `seen` at this
    # end, makes the state `after`.
    identity = tables.identity
    is_offered = np.isin(range(identity + 1), outcomes)
    before, seen = ((tables.merge != INCOMPATIBLE) & is_offered).nonzero()
    after = tables.merge[before, seen]
    starts_well = is_first[:, None] == (before == identity)
    usable = starts_well & (tables.closed[after] >= is_last[:, None])
    flow = model.columns(usable, integer=False)

    # The flow at an end sees the state that the picked pair gives it.
    same_state = equations(identity)
    model.add(np.take_along_axis(same_state, state, axis=1), picked, 1)
    model.add(same_state[:, seen], flow, -1 * usable)

    # What leaves one end of a vertex in a state enters its next end in that state.
    supply = is_first[:, None] & (np.arange(identity + 1) == identity)
    conserved = equations(identity + 1, supply)
    model.add(conserved[:, before], flow, usable)
    model.add(conserved[1:, after], flow[:-1], -1 * (usable & ~is_last[:, None])[:-1])


def add_connection(model: Model, tails: Array, heads: Array, labels: frozenset[int]) -> None:
    """Add the columns and rows that keep the vertices with these `labels` connected.

    One root sends 1 / n to each of them, through such vertices alone. Each edge is given in both
    directions.
    """
    size, inside = model.vertex_count, np.isin(range(model.label_count), list(labels))
    root = model.columns(np.ones(size, np.bool_), integer=True)
    flow = model.columns(np.ones(len(tails), np.bool_), integer=False)
    model.add(model.rows(0, 1), root, 1)
    fed = model.rows(np.zeros(size), np.inf)
    model.add(fed, root, size)
    model.add(fed[heads], flow, size)
    model.add(fed[tails], flow, -size)
    model.add_labels(fed, np.arange(size), -1 * inside)
    carried = model.rows(np.full(len(tails), -np.inf), 0)
    model.add(carried, flow, 1)
    model.add_labels(carried, tails, -1 * inside)
