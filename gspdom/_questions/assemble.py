"""The pipeline that all questions share: graph, forest, circuit."""

from __future__ import annotations

from typing import Any

from gspdom._errors import InfeasibleError, InputError
from gspdom._fold.circuit import Circuit, wire
from gspdom._fold.gates import machine_for
from gspdom._fold.minplus import Optima, minimize, optimal_part
from gspdom._graph.forest import build_forest
from gspdom._graph.witness import not_gsp
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._questions.request import Request

DEFAULT_BUDGET = 4_000_000_000
"""The bytes of memory that the part of a graph that is not series-parallel may take."""


def circuit_for(request: Request[Any], problem: ProblemLike, budget: float) -> Circuit:
    """The circuit of all solutions. Pins are not yet applied."""
    if not (isinstance(budget, int | float) and budget >= 0):
        raise InputError(f"budget is a number of bytes, not {budget!r}.")
    problem = resolve(problem)
    machine = machine_for(problem)
    graph = request.graph
    forest = build_forest(graph)
    if not problem.componentwise and forest.component_count() > 1:
        raise InputError(
            f"The problem {problem.name!r} needs a connected graph, and this one is disconnected. "
            "Solve each connected component on its own."
        )
    if not len(forest.core.root):
        return wire(forest, machine, len(graph.vertices))
    if getattr(problem, "vertex_rule", None) is None:
        raise not_gsp(
            graph,
            "The graph has a K4 minor, which .witness (--draw) shows. Only a problem with a vertex "
            f"rule can be solved on it, and {problem.name!r} has none. Use an integer program.",
        )
    from gspdom._core.finish import wire_with_core

    return wire_with_core(graph, forest, problem, budget)


def optima_for(request: Request[Any], problem: ProblemLike, budget: float) -> Optima:
    """The min-plus tables."""
    circuit = circuit_for(request, problem, budget)
    return minimize(circuit, request.costs(circuit.label_count))


def space_for(request: Request[Any], problem: ProblemLike, budget: float, optimal: bool) -> Circuit:
    """The circuit of all solutions, or of the optimal ones."""
    if optimal:
        return optimal_part(optima_for(request, problem, budget))
    return circuit_for(request, problem, budget)


def infeasible(request: Request[Any], problem: ProblemLike) -> InfeasibleError:
    """The error for an empty space of solutions."""
    pinned = request.included or request.excluded
    return InfeasibleError(
        f"The problem {resolve(problem).name!r} has no solution on this graph"
        + (" with these vertices included and excluded. Try fewer pins." if pinned else ".")
    )
