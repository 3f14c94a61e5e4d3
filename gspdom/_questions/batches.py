"""Many small graphs in a few kernel calls: one fold of their union, and a search of the dense ones.

Each gets the very answer that `solve` gives it. One that these do not settle is left to `solve`.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from gspdom._compile.problem import CompiledProblem, compile_problem
from gspdom._errors import InputError
from gspdom._fold.alike import minimize_to_trace
from gspdom._fold.circuit import totals, wire
from gspdom._fold.minplus import Costs, trace
from gspdom._graph.batch import Batch
from gspdom._graph.forest import build_forest
from gspdom._kernel import Array
from gspdom._problem.registry import ProblemLike
from gspdom._questions.searching import FIRST_TRY, searchable
from gspdom._search.branch import (
    INFEASIBLE,
    MOST_VERTICES,
    NODE_TIME,
    SOLVED,
    UNFINISHED,
    new_search,
    search_each,
)

LARGEST = 250  # vertices of a graph that is worth batching


def solve_batch(
    graphs: Batch, problem: ProblemLike, costs: Costs, budget: float, *, are_simple: bool = False
) -> tuple[Array, Array]:
    """The status of each graph, and the label of each vertex of those that are SOLVED."""
    plugin = compile_problem(problem)
    status, labels = (
        np.full(len(graphs.sizes), UNFINISHED, np.int8),
        np.zeros(graphs.first[-1], np.uint8),
    )
    if not plugin.is_by_degree:
        _solve(
            graphs,
            np.ones(len(status), np.bool_),
            plugin,
            costs,
            budget,
            are_simple,
            status,
            labels,
        )
        return status, labels
    degrees = np.zeros(len(status), np.int64)
    np.maximum.at(degrees, graphs.owners(np.arange(len(labels))), graphs.union().degrees())
    for degree in np.unique(degrees).tolist():
        with suppress(InputError):
            sized = plugin.for_degree(degree)
            _solve(graphs, degrees == degree, sized, costs, budget, are_simple, status, labels)
    return status, labels


def _solve(
    graphs: Batch,
    wanted: Array,
    problem: CompiledProblem,
    costs: Costs,
    budget: float,
    are_simple: bool,
    status: Array,
    labels: Array,
) -> None:
    sizes = graphs.sizes
    # With this many edges a simple graph has a K4 minor, and needs no parsing to show it.
    is_wide = (
        wanted
        & (np.diff(graphs.start) > np.maximum(2 * sizes - 3, 0))
        & (are_simple and problem.plugin.componentwise)
    )
    if (rest := wanted & ~is_wide).any():
        own: Any = slice(None) if rest.all() else rest.repeat(sizes)
        table = costs.table if rest.all() else costs.table[np.append(own, True)]
        status[rest], is_wide[rest], labels[own] = _fold(
            graphs.where(rest), problem, attrs.evolve(costs, table=table)
        )
    small = (is_wide & (sizes <= MOST_VERTICES)).nonzero()[0]
    if len(small) and (rule := searchable(problem, budget)):
        table = costs.table.astype(np.int64)
        arguments = (
            graphs,
            small,
            rule,
            table,
            int(costs.top),
            FIRST_TRY,
            *new_search(rule, np.int64),
        )
        search_each(*arguments, labels, status, work=NODE_TIME * 50 * len(small))


def _fold(graphs: Batch, problem: CompiledProblem, costs: Costs) -> tuple[Array, Array, Array]:
    """Each graph's status and whether it has a wide part, and the labels."""
    union, count = graphs.union(), len(graphs.sizes)
    forest = build_forest(union)
    optima = minimize_to_trace(wire(forest, problem.pieces.gates, len(union.vertices)), costs)
    steps = totals(forest)
    owner = graphs.owners(optima.circuit.vertex[steps])
    is_feasible = optima.best[optima.circuit.offset[steps]] < costs.top
    status, is_wide = np.full(count, SOLVED, np.int8), np.zeros(count, np.bool_)
    status[owner[~is_feasible]] = INFEASIBLE
    is_wide[graphs.owners(forest.wide.source)] = True
    status[is_wide] = UNFINISHED
    if not problem.plugin.componentwise:  # `solve` says what is wrong with a disconnected graph.
        is_split = np.bincount(graphs.owners(forest.component_vertices()), minlength=count) > 1
        status[is_split], is_wide[is_split] = UNFINISHED, False
    return status, is_wide, trace(optima, wanted=(steps[is_feasible], 0))[0]
