"""The pipeline that all questions share: graph, forest, circuit."""

from __future__ import annotations

from typing import Any

import attrs

from gspdom._compile.problem import CompiledProblem, compile_problem
from gspdom._errors import InfeasibleError, InputError
from gspdom._fold.circuit import Circuit, unsolvable, wire
from gspdom._fold.minplus import Optima, minimize, optimal_part
from gspdom._graph.forest import Forest, build_forest
from gspdom._graph.witness import not_gsp
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._request.request import Request
from gspdom._wide.budget import Limits

DEFAULT_BUDGET = 4_000_000_000
"""The bytes of memory that the part of a graph that is not series-parallel may take."""

# A fold that is not sure to fit the budget also gives up after this much work for each byte of it,
# or of the default budget if that is more. It is what makes a refusal come in seconds.
_WORK_PER_BYTE = 0.06

_COUNTING = "counts, lists and samples"


@attrs.frozen(eq=False)
class Parsed:
    """A graph's parse trees and their circuit. `rule` and `limits` are for the wide part."""

    problem: CompiledProblem  # with the states that this graph needs
    forest: Forest
    circuit: Circuit
    rule: Any  # None if there is no wide part
    limits: Limits


def require_budget(budget: object) -> None:
    """Check that it is a number of bytes."""
    if not (isinstance(budget, int | float) and budget >= 0):
        raise InputError(f"budget is a number of bytes, not {budget!r}.")


def parse_for(request: Request[Any], problem: ProblemLike, budget: float) -> Parsed:
    """Check that the problem suits the graph, and wire all that is series-parallel."""
    require_budget(budget)
    sized, graph, rule = compile_problem(problem).for_graph(request.graph), request.graph, None
    problem = sized.plugin
    gates, forest = sized.pieces.gates, build_forest(graph)
    if not problem.componentwise and len(forest.component_vertices()) > 1:
        raise InputError(
            f"The problem {problem.name!r} needs a connected graph, and this one is disconnected. "
            "Solve each connected component on its own."
        )
    if len(forest.wide.root):
        if sized.by_rule is None:
            raise not_gsp(
                graph,
                "The graph has a K4 minor, which .witness (--draw) shows. Only a problem with a "
                f"vertex rule can be solved on it, and {problem.name!r} has none.",
            )
        rule, gates = sized.rule, sized.rule.pieces.gates
    patience = _WORK_PER_BYTE * min(max(budget, DEFAULT_BUDGET), 1e300)
    limits = Limits(graph, problem.name, budget, patience)
    return Parsed(sized, forest, wire(forest, gates, len(graph.vertices)), rule, limits)


def circuit_for(request: Request[Any], problem: ProblemLike, budget: float) -> Circuit:
    """The circuit of all solutions. It may also have some that the pins forbid."""
    parsed = parse_for(request, problem, budget)
    return parsed.circuit if parsed.rule is None else _widened(request, parsed)[0]


def optima_for(request: Request[Any], problem: ProblemLike, budget: float) -> Optima:
    """The min-plus tables of that circuit, for a question that tells solutions apart."""
    compile_problem(problem).require_unique(_COUNTING)
    parsed = parse_for(request, problem, budget)
    circuit, begun = (parsed.circuit, None) if parsed.rule is None else _widened(request, parsed)
    return minimize(circuit, begun.costs if begun else request.costs(), begun)


def _widened(request: Request[Any], parsed: Parsed) -> tuple[Circuit, Optima | None]:
    """The whole circuit, and the tables of its first steps, which show what each piece can be."""
    from gspdom._wide.full import with_joins
    from gspdom._wide.prepare import prepare

    begun = minimize(parsed.circuit, request.costs())
    wide = prepare(parsed.forest, begun, parsed.rule, parsed.limits)
    if wide is None:
        return unsolvable(parsed.circuit), None
    return with_joins(parsed.circuit, wide, parsed.rule, parsed.limits), begun


def space_for(request: Request[Any], problem: ProblemLike, budget: float, optimal: bool) -> Circuit:
    """The circuit of all solutions, or of the optimal ones."""
    compile_problem(problem).require_unique(_COUNTING)
    if optimal:
        return optimal_part(optima_for(request, problem, budget))
    return circuit_for(request, problem, budget)


def infeasible(request: Request[Any], problem: ProblemLike) -> InfeasibleError:
    """The error for an empty space of solutions."""
    pinned = request.pins is not None
    return InfeasibleError(
        f"The problem {resolve(problem).name!r} has no solution on this graph"
        + (" with these vertices included and excluded. Try fewer pins." if pinned else ".")
    )
