"""The search of one graph, in turns that alternate with the fold."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gspdom._compile.problem import CompiledProblem
from gspdom._compile.situations import Situations
from gspdom._fold.minplus import Costs
from gspdom._graph.batch import batch_of
from gspdom._graph.indexed import IndexedGraph
from gspdom._kernel import Array, clock
from gspdom._search.branch import BYTES, MOST_VERTICES, NODE_TIME, new_search, search_each

FIRST_TRY = 3_000  # nodes, which take about as long as the fold takes to get ready
MOST_NODES = 15_000_000

_LONGEST_TURN = 300_000  # nodes between looks at the clock and Ctrl-C
_UNCOMPILED = 100  # times as slow


def searchable(problem: CompiledProblem, budget: float) -> Situations | None:
    """The problem's tables for the search, if it can be searched."""
    return None if problem.by_rule is None or budget < BYTES else problem.rule.situations


def searcher(
    graph: IndexedGraph[Any],
    problem: CompiledProblem,
    costs: Costs,
    budget: float,
    deadline: float | None,
) -> Callable[[float], tuple[int, Array]] | None:
    """A function that searches on until so many nodes are done in all, and gives the status."""
    rule = searchable(problem, budget) if len(graph.vertices) <= MOST_VERTICES else None
    if rule is None:
        return None
    table = costs.table if costs.table.dtype.hasobject else costs.table.astype(np.int64)
    given = batch_of([graph]), np.zeros(1, np.int64), rule, table, costs.top
    found = (
        *new_search(rule, table.dtype),
        np.zeros(len(graph.vertices), np.uint8),
        np.zeros(1, np.int8),
    )
    slowness, done = _UNCOMPILED if table.dtype.hasobject else 1, 0

    def go_on(nodes: float) -> tuple[int, Array]:
        nonlocal done
        goal = max(FIRST_TRY, int(min(nodes, MOST_NODES)) // slowness)
        while (
            done < goal
            and not found[-1][0]
            and (done < FIRST_TRY or clock() < (deadline or math.inf))
        ):
            turn = min(goal - done, max(50, done), _LONGEST_TURN // slowness)
            search_each(*given, turn, *found, work=NODE_TIME * turn)
            done += turn
        return int(found[-1][0]), found[-2]

    return go_on
