"""One optimal solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from gspdom._fold.minplus import trace
from gspdom._graph.indexed import GraphLike, V
from gspdom._problem.registry import ProblemLike
from gspdom._questions.assemble import DEFAULT_BUDGET, infeasible, optima_for
from gspdom._questions.request import Request, make_request
from gspdom._questions.solution import Solution
from gspdom._questions.weights import Weight


def solve(
    graph: GraphLike[V],
    problem: ProblemLike,
    *,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    budget: float = DEFAULT_BUDGET,
) -> Solution[V]:
    """Find a solution of least value, in linear time.

    Args:
        graph: A networkx graph, a parse tree, an iterable of vertex pairs or an (m, 2) integer
            array. Loops are ignored, and repeated edges count once.
        problem: A `Problem`, or a registered name.
        weight: The name of a node attribute, or a mapping from each vertex to a number. By default
            every vertex weighs 1.
        include: Vertices whose label must be above 0.
        exclude: Vertices whose label must be 0.
        maximize: Find a solution of greatest value instead.
        budget: The bytes of memory that the part of the graph that is not series-parallel may take.

    Raises:
        InfeasibleError: There is no solution.
        TooWideError: The graph is too far from series-parallel for the budget.
        NotGSPError: The graph has a K4 minor, and the problem has no vertex rule.
        InputError: An argument is wrong.

    Examples:
        >>> solve([("hub", "a"), ("hub", "b"), ("hub", "c")], "one-two")
        Solution(value=1, vertices={'hub'})
    """
    request = make_request(graph, weight, include, exclude, maximize, exact=False)
    return answer(request, problem, budget)


def answer(request: Request[V], problem: ProblemLike, budget: float) -> Solution[V]:
    """`solve`, after its arguments have been checked."""
    optima = optima_for(request, problem, budget)
    if not optima.feasible:
        raise infeasible(request, problem)
    labels, _ = trace(optima)
    del optima  # The tables are the largest thing in memory; free them before the set is built.
    return request.solution(labels)
