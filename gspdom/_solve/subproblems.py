"""Split a job into subproblems that no edge joins, and merge their outcomes into one again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.outcome import Best, Infeasible, Outcome, Solved, Stopped
from gspdom._graph.components import split
from gspdom._request.request import Request
from gspdom._solve.job import Job


class Subproblem(NamedTuple):
    """A request on some of the vertices. Its vertex `i` is `vertices[i]` of the whole graph."""

    vertices: Array
    request: Request[int]


def components(job: Job) -> list[Subproblem]:
    """Split a job by its connected components.

    Those with no K4 minor come first, as one subproblem. The others follow, from the smallest.
    """
    without_core, *with_core = _split(job.request, job.components_with_core)
    with_core.sort(key=lambda sub: len(sub.vertices))
    return [without_core, *with_core] if len(without_core.vertices) else with_core


def union_of(job: Job, subproblems: Iterable[Subproblem]) -> Subproblem:
    """Several subproblems of a job, as one."""
    is_inside = np.zeros(job.size, np.int64)
    is_inside[np.concatenate([sub.vertices for sub in subproblems])] = 1
    return _split(job.request, is_inside)[1]


def merged_outcome(whole: Array, found: Sequence[tuple[Subproblem, Outcome]]) -> Outcome:
    """The outcome for the sorted vertices `whole`, from those of subproblems that partition them.

    It has a solution only if every subproblem has one. Their costs add up, and so do their bounds.
    """
    if any(isinstance(outcome, Infeasible) for _, outcome in found):
        return Infeasible()
    stops = [outcome for _, outcome in found if isinstance(outcome, Stopped)]
    if unsolved := [stopped for stopped in stops if not stopped.best]:
        width, estimate = max(s.width for s in unsolved), max(s.estimate for s in unsolved)
        return Stopped(*max(stopped[:2] for stopped in unsolved), width, estimate)
    labels, cost, gap = np.zeros(len(whole), np.uint8), 0, 0
    for sub, outcome in found:
        own: Any = outcome.best if isinstance(outcome, Stopped) else outcome
        labels[whole.searchsorted(sub.vertices)] = own.labels
        cost += sub.request.costs().of(own.labels) if stops else 0
        gap += own.cost - own.bound if isinstance(own, Best) else 0
    return stops[0]._replace(best=Best(labels, cost, cost - gap)) if stops else Solved(labels)


def _split(request: Request[Any], owner: Array) -> list[Subproblem]:
    """A subproblem for each number in `owner`, which has one for each vertex.

    No edge may join two subproblems. Vertices and edges keep their order.
    """
    return [
        Subproblem(own, request.restricted_to(own, subgraph))
        for own, subgraph in split(request.graph, owner)
    ]
