"""The first attempt at many small graphs at once, which is logged as "batch".

Requests or a `Batch` of graphs go in, and an outcome comes out for each graph that this solves. The
series-parallel graphs take one fold of their disjoint union, and those with a core take one call of
the search or the enumeration, which saves the overhead of a job for each. Every graph gets the very
answer that it would get alone. The caller passes any that is left over to `run_attempts`.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import attrs
import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved
from gspdom._errors import GspdomError
from gspdom._fold.circuit.cheapest import cheapest
from gspdom._fold.circuit.minplus import Costs
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.batch import Batch, Outcomes, batch_of, undecided
from gspdom._graph.bit_sets import known_cores
from gspdom._graph.components import component_numbers
from gspdom._graph.forest import build_forest
from gspdom._request.request import Request, plain_costs, stacked_costs
from gspdom._solve.enumerated import over_budget
from gspdom._solve.log import LOG
from gspdom._solve.schedule import first_attempt
from gspdom._solve.search import by_enumeration
from gspdom._solve.search.branch import advance, new_search


def solve_small(
    requests: Sequence[Request[Any] | None], problem: CompiledProblem, limits: Limits
) -> dict[int, Outcome]:
    """Solve as one batch the requests that suit it, and return their outcomes by position.

    A request is missing from the result if it is None, too large or limited by `at_most`, if its
    costs do not fit machine integers, or if the first attempt does not solve it. All are missing if
    too few suit a batch.
    """
    small = {i: r for i, r in enumerate(requests) if r and not (r.knapsack and r.knapsack.may_bind)}
    small = {i: r for i, r in small.items() if len(r.graph.vertices) <= tuning.BATCH_VERTICES}
    is_plain = all(request.has_plain_costs for request in small.values())
    each = {} if is_plain else {i: request.costs() for i, request in small.items()}
    small = {i: r for i, r in small.items() if is_plain or not each[i].table.dtype.hasobject}
    if len(small) < tuning.BATCH_GRAPHS:
        return {}
    graphs, first = batch_of([r.graph for r in small.values()]), next(iter(small.values()))
    if is_plain:
        costs = plain_costs(1, tuning.BATCH_VERTICES, first.label_values, first.maximize)
    else:
        costs = stacked_costs([each[i] for i in small])
    if costs.table.dtype.hasobject:
        return {}
    is_decided, is_feasible, labels = solve_batch(
        graphs,
        first.effective_problem(problem),
        costs,
        limits,
        has_penalties=first.penalties is not None,
    )
    rows = zip(small, is_decided.data, is_feasible.data, pairwise(graphs.first.data), strict=True)
    return {i: Solved(labels[a:b]) if ok else Infeasible() for i, done, ok, (a, b) in rows if done}


def solve_batch(
    graphs: Batch,
    problem: CompiledProblem,
    costs: Costs,
    limits: Limits,
    *,
    are_simple: bool = False,
    has_penalties: bool = False,
) -> Outcomes:
    """Make the first attempt at every graph of a batch.

    `costs` are those of the graphs' union, in machine integers. If they are alike, those of one
    vertex are enough. `are_simple` promises that no graph has a loop or parallel edges.
    """
    count, size, found = len(graphs.first) - 1, graphs.first[-1], undecided(graphs)
    needs_no_parsing = known_cores(graphs, are_simple)
    degrees = np.zeros(count, np.int64)
    if problem.is_by_degree:
        np.maximum.at(degrees, graphs.owners(np.arange(size)), graphs.union().degrees())
    for degree in np.bincount(degrees).nonzero()[0].tolist() if problem.is_by_degree else [0]:
        with suppress(GspdomError):  # `run_attempts` raises it again for each graph that meets it.
            sized, wanted = problem.for_degree(degree), degrees == degree
            is_apart = np.zeros(count, np.bool_)
            if not sized.plugin.componentwise:
                is_apart = wanted & (_component_counts(graphs) != 1)
                wanted &= ~is_apart
            has_core = wanted & needs_no_parsing
            if (rest := wanted & ~has_core).any():
                has_core[rest] = _fold(graphs, rest, sized.for_folds(has_penalties), costs, found)
            if sized.is_enumerable:
                _enumerate(graphs, has_core | is_apart, sized, costs, limits, found)
            else:
                _search(graphs, has_core, sized, costs, limits, found)
    settled = np.count_nonzero(found.is_decided)
    LOG.debug("%s graphs, batch: %s settled", f"{count:,}", f"{settled:,}")
    return found


def _component_counts(graphs: Batch) -> Array:
    """For each graph of the batch, the number of its components."""
    firsts = np.unique(component_numbers(graphs.union()), return_index=True)[1]
    return np.bincount(graphs.owners(firsts), minlength=len(graphs.sizes))


def _costs_of(costs: Costs, vertices: Array) -> Costs:
    """The costs of the vertices that a mask over the union marks."""
    if costs.are_alike:
        return costs.for_size(int(np.count_nonzero(vertices)))
    return attrs.evolve(costs, table=costs.table[np.append(vertices, True)])


def _fold(
    graphs: Batch, wanted: Array, problem: CompiledProblem, costs: Costs, found: Outcomes
) -> Array:
    """Solve into `found` the `wanted` graphs that have no core. Return which do have one."""
    own, graphs = wanted.repeat(graphs.sizes), graphs.where(wanted)
    forest = build_forest(graphs.union())
    operations, size = problem.pieces.operations, int(graphs.first[-1])
    has_total, found.labels[own] = cheapest(forest, operations, size, _costs_of(costs, own))
    one_vertex_each = np.concatenate([forest.components.source, forest.isolated])
    has_core, is_infeasible = np.zeros((2, len(graphs.sizes)), np.bool_)
    has_core[graphs.owners(forest.core.source)] = True
    is_infeasible[graphs.owners(one_vertex_each[~has_total])] = True
    found.is_decided[wanted], found.is_feasible[wanted] = ~has_core, ~is_infeasible
    return has_core


def _search(
    graphs: Batch,
    has_core: Array,
    problem: CompiledProblem,
    costs: Costs,
    limits: Limits,
    found: Outcomes,
) -> None:
    """Search the graphs marked in `has_core` that suit the search, and write into `found`."""
    sizes = graphs.sizes
    orders = np.bincount(sizes[has_core]).nonzero()[0].tolist()
    tries = {n: attempt for n in orders if (attempt := first_attempt(problem, n, True, limits))}
    if tries and (rule := problem.rule.neighbour_automaton):
        wanted = has_core if len(tries) == len(orders) else has_core & np.isin(sizes, list(tries))
        search = new_search(graphs, wanted.nonzero()[0], rule, costs, found)
        advance(search, int(tries[max(tries)].limits.work))


def _enumerate(
    graphs: Batch,
    wanted: Array,
    problem: CompiledProblem,
    costs: Costs,
    limits: Limits,
    found: Outcomes,
) -> None:
    """Try every labelling of the `wanted` graphs that are small enough, and write into `found`."""
    for order in np.unique(graphs.sizes[wanted]).tolist():
        if problem.enumerates(order) and not over_budget(problem, order, limits):
            own = wanted & (graphs.sizes == order)
            vertices = own.repeat(graphs.sizes)
            table = _costs_of(costs, vertices).table[:-1]
            is_feasible, labels = by_enumeration.cheapest(
                graphs.where(own), problem, table, costs.infinity
            )
            found.is_decided[own], found.is_feasible[own] = True, is_feasible
            found.labels[vertices] = labels.ravel()
