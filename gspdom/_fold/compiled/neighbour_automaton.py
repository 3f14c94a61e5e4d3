"""A vertex rule as the search needs it: what each neighbour's start state does to a vertex.

A *situation* is a start state, with all that the neighbours decided so far have made of it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE, VertexTables
from gspdom._problem.refinement import firsts, refine


class NeighbourAutomaton(NamedTuple):
    """Situation `t` is start state `t` with no neighbour decided."""

    start: Array  # of each situation
    content: Array
    after: Array  # [the neighbour's start state, situation]; INCOMPATIBLE if the vertex can never close
    label: Array  # of each start state
    is_neutral: Array  # whether it leaves all its neighbours as they are
    is_connected: Array  # whether the vertices in it must be


def neighbour_automaton_for(
    tables: VertexTables, connected: frozenset[int]
) -> NeighbourAutomaton | None:
    """None unless each vertex keeps to one start state, and an edge has no choices."""
    gives = {(u, v): x for u, v, _, x, _ in tables.edges}
    owners = {(tables.compatibility[x], u) for (u, _), x in gives.items()}
    if len(gives) < len(tables.edges) or len(dict(owners)) < len(owners) or not tables.edges:
        return None
    starts = range(len(tables.start_label))
    found, transitions = [(t, tables.identity) for t in starts], []
    for t, state in found:  # The list grows as we go.
        merged = [
            tables.merge[state, gives[t, u]] if (t, u) in gives else INCOMPATIBLE for u in starts
        ]
        found += dict.fromkeys((t, s) for s in merged if s != INCOMPATIBLE and (t, s) not in found)
        transitions.append(
            [INCOMPATIBLE if s == INCOMPATIBLE else found.index((t, s)) for s in merged]
        )
    alone = [label in tables.isolated for label in tables.start_label]
    content = [alone[t] if s == tables.identity else bool(tables.closed[s]) for t, s in found]

    group = refine(
        zip((t for t, _ in found), content, strict=True),
        lambda group: (
            tuple(INCOMPATIBLE if j == INCOMPATIBLE else group[j] for j in row)
            for row in transitions
        ),
    )
    first = firsts(group)
    after = np.array([*group, INCOMPATIBLE])[np.array(transitions)[first].T]
    return NeighbourAutomaton(
        np.array(found)[first, 0],
        np.array(content)[first],
        np.ascontiguousarray(after),
        np.array(tables.start_label),
        np.asarray((after == np.arange(len(first))).all(axis=1)),
        np.isin(tables.start_label, list(connected)),
    )
