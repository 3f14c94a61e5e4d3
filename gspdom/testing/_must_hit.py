"""Test a problem's `must_hit` on one small graph, against all its solutions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

import networkx as nx

from gspdom._problem.must_hit import missed_sets

_MOST_SETS = 1_000  # that are checked for one candidate


def must_hit_faults(
    problem: Any, graph: nx.Graph[int], solutions: set[frozenset[int]]
) -> Iterator[str]:
    """Yield a sentence on each way in which `must_hit` breaks its promise, smallest set first."""
    for size in range(len(graph) + 1):
        for chosen in map(frozenset, combinations(graph, size)):
            missed = list(islice(missed_sets(problem, graph, chosen), _MOST_SETS))
            if chosen in solutions:
                if missed:
                    yield f"it yields {sorted(missed[0])} for {sorted(chosen)}, which is a solution"
                for larger in (chosen | {v} for v in graph if chosen | {v} not in solutions):
                    yield f"{sorted(chosen)} is a solution, and {sorted(larger)} is not"
            elif not missed:
                yield f"it yields nothing for {sorted(chosen)}, which is no solution"
            for members in missed:
                for solution in filter(members.isdisjoint, solutions):
                    yield (
                        f"it yields the set {sorted(members)} for {sorted(chosen)}, but the "
                        f"solution {sorted(solution)} has none of those"
                    )
