"""The parts of a graph that no fold can take, and whose labellings are tried one and all.

This serves a problem in logic, which has no vertex rule, but can evaluate its formula on a small
graph. The parts are the components with a K4 minor, or the whole graph if it is not connected and
the problem is not componentwise. Their truth tables join the circuit of the rest of the graph.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Reason, Stopped
from gspdom._fold.circuit.diagram import with_diagrams
from gspdom._fold.circuit.wiring import Circuit, wire
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.batch import batch_of
from gspdom._graph.components import split
from gspdom._graph.forest import build_forest
from gspdom._graph.indexed import IndexedGraph

TOO_MANY_LABELLINGS = "too many labellings"

_BYTES_PER_LABELLING = 32  # for its verdict, its cost and the bits of its labels


def over_budget(problem: CompiledProblem, order: int, limits: Limits) -> Stopped | None:
    """`Stopped` if the labellings of so many vertices do not fit the budget, and otherwise None."""
    needed = _BYTES_PER_LABELLING * len(problem.label_values.units) ** order
    if needed <= limits.budget:
        return None
    return Stopped(Reason.MEMORY, TOO_MANY_LABELLINGS, estimate=needed)


def circuit_with_parts(
    graph: IndexedGraph[Any], part: Array, problem: CompiledProblem, limits: Limits
) -> Circuit | Stopped:
    """The circuit of all solutions. `part` numbers each vertex's part from 1, or is 0 for none."""
    if stopped := over_budget(problem, int(np.bincount(part)[1:].max(initial=0)), limits):
        return stopped
    is_folded = part[graph.tails] == 0
    forest = build_forest(
        IndexedGraph(graph.vertices, graph.tails[is_folded], graph.heads[is_folded])
    )
    forest = forest._replace(isolated=forest.isolated[part[forest.isolated] == 0])
    circuit = wire(forest, problem.pieces.operations, len(part))

    def truth_tables() -> Iterator[tuple[Array, Array]]:
        for vertices, subgraph in split(graph, part)[1:] or [(part, graph)]:  # or the empty graph
            yield vertices, problem.plugin.truth_tables(batch_of([subgraph]))[0]

    return with_diagrams(circuit, truth_tables(), len(problem.label_values.units))
