"""`solve` on a graph with a wide part: the search, the pruned fold, and perhaps a program."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import attrs

from gspdom._errors import TooWideError
from gspdom._fold.minplus import Optima
from gspdom._graph.witness import too_wide
from gspdom._kernel import Array, clock
from gspdom._problem import guard
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._questions.assemble import Parsed, infeasible
from gspdom._questions.searching import FIRST_TRY, MOST_NODES, searcher
from gspdom._request.request import Request
from gspdom._search.branch import SOLVED, UNFINISHED
from gspdom._wide.optimum import pruned_labels
from gspdom._wide.prepare import prepare

# The fold's first try under a time limit: this much work, and so much more for each piece.
_SOON, _SOON_PER_PIECE = 10_000_000, 1_000
_WORK_PER_NODE = 8

# The search gets a node for this many of the moves that the fold may need at worst.
_MOVES_PER_NODE = 1_000


def solve_wide(
    request: Request[Any],
    problem: ProblemLike,
    parsed: Parsed,
    optima: Optima,
    deadline: float | None,
) -> tuple[Array, Any]:
    """The labels, and how much less than theirs the least cost might be."""
    search_on = searcher(
        request.graph, parsed.problem, optima.costs, parsed.limits.budget, deadline
    )
    wide = None

    def settled(labels: Array | None) -> tuple[Array, int]:
        if labels is None:
            raise infeasible(request, problem)
        return labels, 0

    def searched(nodes: float) -> tuple[Array, int] | None:
        status, labels = search_on(nodes) if search_on else (UNFINISHED, None)
        return None if status == UNFINISHED else settled(labels if status == SOLVED else None)

    def fold(**limits: Any) -> tuple[Array, int]:
        allowed = attrs.evolve(parsed.limits, **limits)
        return settled(wide and pruned_labels(wide, optima, parsed.rule, allowed))

    most_nodes = MOST_NODES if deadline is None else _SOON / _WORK_PER_NODE
    try:
        if found := searched(FIRST_TRY):
            return found
        wide = prepare(parsed.forest, optima, parsed.rule, parsed.limits)
        if wide and (found := searched(min(most_nodes, wide.survey.moves.sum() / _MOVES_PER_NODE))):
            return found
        if deadline is None:
            return fold()
        soon = _SOON + _SOON_PER_PIECE * len(parsed.forest.wide.root)
        return fold(most_work=soon, deadline=(clock() + deadline) / 2)
    except TooWideError as error:
        if found := searched(most_nodes):
            return found
        if deadline is None:
            raise
        width, estimate = error.width, error.estimate

    from gspdom._program.search import search

    labels, gap, trouble = search(request.graph, parsed.rule, optima.costs, deadline)
    if gap and wide and clock() < deadline:  # HiGHS has ended, but doubles prove too little.
        with suppress(TooWideError):
            return fold(deadline=deadline)
    if labels is not None:
        _check(request, problem, labels)
        return labels, gap
    if not gap:
        raise infeasible(request, problem)
    cause = (
        f"the integer program failed ({trouble})."
        if trouble
        else "the time ran out before a solution was found. Raise time_limit (--time-limit)."
    )
    message = f"The graph is too wide to fold in the time limit, and {cause}"
    raise too_wide(request.graph, message, width, estimate)


def _check(request: Request[Any], problem: ProblemLike, labels: Array) -> None:
    problem, graph = resolve(problem), request.graph
    named = dict(zip(graph.vertices, labels.tolist(), strict=True))
    if not guard.call(problem, "is_solution", graph.to_networkx(), named):
        raise guard.fault(
            problem,
            "is_solution rejects a labelling that the vertex rule allows. "
            "Run gspdom.testing.check_problem on it.",
        )
