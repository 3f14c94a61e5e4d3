"""`solutions`: a graph and a problem go in, and all solutions come out, best first.

The method is Lawler's partition. Read from the root of the circuit down, a solution chooses a
transition at each step. It is known by its *deviations*: the steps at which it passes over the best
transition. Each solution but the first has one parent, which takes the next better transition at
the last deviation. No solution beats its parent, and the min-plus tables give the exact difference,
so a heap puts them in order.
"""

from __future__ import annotations

import heapq
from collections.abc import Hashable, Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

from gspdom._base.kernel import Array
from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._fold.circuit.minplus import CostTables, runners_up, trace_back
from gspdom._graph.graph_like import GraphLike, V
from gspdom._problem.registry import ProblemLike
from gspdom._questions.all_solutions import cost_tables_for
from gspdom._questions.solution import Solution, solution_of
from gspdom._request.arguments import make_request
from gspdom._request.per_vertex import Weight


class _Children(NamedTuple):
    """The children of one solution, best first. The arrays have an item for each child."""

    excess: int  # the parent's cost above the optimum
    deviations: dict[int, int]  # the parent's transition at each step where it deviates
    steps: Array  # the step at which the child differs from the parent
    transitions: Array  # the transition that it takes there
    extra_costs: Array  # its cost above the parent's


def solutions(
    graph: GraphLike[V],
    problem: ProblemLike,
    *,
    optimal: bool = False,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    exempt: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> Iterator[Solution[V]]:
    """Every solution once, best first. Each is made when it is asked for, in one pass.

    The arguments are those of `count`, and are checked at the call.

    Examples:
        >>> [s.value for s in solutions([(1, 2), (2, 3)], "domination")]
        [1, 2, 2, 2, 3]
    """
    request = make_request(
        graph,
        problem,
        weight=weight,
        include=include,
        exclude=exclude,
        maximize=maximize,
        exempt=exempt,
    )
    labellings = _best_first(cost_tables_for(request, problem, budget), optimal)
    return (solution_of(request, labels, gap) for labels, gap in labellings)


def _best_first(cost_tables: CostTables, optimal: bool) -> Iterator[tuple[Array, int]]:
    """Yield the labels of each solution, with its cost above the optimum, cheapest first.

    With `optimal`, only the optimal solutions are yielded.
    """
    if not cost_tables.feasible:
        return
    heap: list[tuple[Any, int, _Children, int]] = []
    # Among equals the newest goes first. That is a depth-first walk, which keeps the heap small.
    age = count(0, -1)

    def offer(children: _Children, i: int) -> None:
        """Put child `i` on the heap, if it exists and is wanted."""
        if i < len(children.steps) and not (optimal and children.extra_costs[i]):
            excess = children.excess + int(children.extra_costs[i])
            heapq.heappush(heap, (excess, next(age), children, i))

    excess, step = 0, cost_tables.circuit.root
    deviations: dict[int, int] = {}
    while True:
        labels, transitions = trace_back(cost_tables, deviations)
        yield labels, excess
        steps, next_best, extra_costs = runners_up(cost_tables, transitions, step)
        order = extra_costs.argsort(kind="stable")
        offer(_Children(excess, deviations, steps[order], next_best[order], extra_costs[order]), 0)
        if not heap:
            return
        excess, _, children, i = heapq.heappop(heap)
        offer(children, i + 1)
        step = int(children.steps[i])
        deviations = {**children.deviations, step: int(children.transitions[i])}
