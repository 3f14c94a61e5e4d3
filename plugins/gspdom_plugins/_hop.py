"""Hop domination.

Natarajan and Ayyaswamy, "Hop domination in graphs II" (2015). Stored pickles name `is_solution`.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, Vertex, VertexSet, adjacent, exists, for_all, from_logic
from gspdom_plugins._phrases import near


def definition(S: VertexSet) -> Condition:
    """Every vertex outside S is at distance exactly 2 from a member."""
    return for_all(lambda u: S(u) | exists(lambda v: S(v) & _two_apart(u, v)))


def _two_apart(u: Vertex, v: Vertex) -> Condition:
    return ~near(u, v) & exists(lambda w: adjacent(u, w) & adjacent(w, v))


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether each outsider has a neighbour that is next to a member which it is not next to."""
    members = {v: {u for u in graph[v] if labels[u]} for v in graph}
    return all(labels[u] or any(not members[w] <= members[u] for w in graph[u]) for u in graph)


HOP: Problem[Any] = from_logic(
    "hop", definition, componentwise=True, is_solution=is_solution, lazy=True
)
"""Every vertex outside the set is at distance exactly 2 from a member. The optimum is γh."""
