"""Locating-dominating sets.

Slater, "Dominating and reference sets in a graph" (1988). Stored pickles name the two functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, adjacent, exists, for_all, from_logic, same
from gspdom_plugins._phrases import dominates
from gspdom_plugins._traces import confused, in_just_one


def definition(S: VertexSet) -> Condition:
    """S dominates, and of any two vertices outside it, some member is next to just one."""
    return dominates(S) & for_all(
        lambda u, v: (
            same(u, v) | S(u) | S(v) | exists(lambda w: S(w) & (adjacent(u, w) ^ adjacent(v, w)))
        )
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether the vertices outside the set have distinct, non-empty sets of neighbours in it."""
    traces = [frozenset(u for u in graph[v] if labels[u]) for v in graph if not labels[v]]
    return all(traces) and len(set(traces)) == len(traces)


def must_hit(graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
    """Yield the vertices that would dominate an undominated one, or tell a pair apart."""
    for vertices in confused(graph, chosen, (v for v in graph if v not in chosen)):
        yield in_just_one(graph, vertices).union(vertices)


LOCATING: Problem[Any] = from_logic(
    "locating",
    definition,
    componentwise=True,
    is_solution=is_solution,
    must_hit=must_hit,
    lazy=True,
)
"""The vertices outside the set have distinct, non-empty sets of neighbours in it. The optimum is
γL."""
