"""Identifying codes.

Karpovsky, Chakrabarty and Levitin, "On a new class of codes for identifying vertices in graphs"
(1998). Stored pickles name the two functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, exists, for_all, from_logic, same
from gspdom_plugins._phrases import dominates, near
from gspdom_plugins._traces import confused, in_just_one


def definition(S: VertexSet) -> Condition:
    """S dominates, and of any two closed neighbourhoods, some member is in just one."""
    return dominates(S) & for_all(
        lambda u, v: same(u, v) | exists(lambda w: S(w) & (near(u, w) ^ near(v, w)))
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether the closed neighbourhoods meet the set in distinct, non-empty subsets."""
    traces = {frozenset(u for u in (v, *graph[v]) if labels[u]) for v in graph}
    return all(traces) and len(traces) == len(graph)


def must_hit(graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
    """Yield the vertices that would dominate an undominated one, or tell a pair apart."""
    return (in_just_one(graph, vertices) for vertices in confused(graph, chosen, graph))


IDENTIFYING: Problem[Any] = from_logic(
    "identifying",
    definition,
    componentwise=True,
    is_solution=is_solution,
    must_hit=must_hit,
    lazy=True,
)
"""The closed neighbourhoods meet the set in distinct, non-empty subsets. There is no solution if
two of them are equal. The optimum is γID."""
