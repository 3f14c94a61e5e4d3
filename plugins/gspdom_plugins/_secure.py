"""Secure domination.

Cockayne, Grobler, Gründlingh, Munganga and van Vuuren, "Protection of a graph" (2005). Stored
pickles name the two functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, adjacent, exists, for_all, from_logic, same
from gspdom_plugins._phrases import dominates


def definition(S: VertexSet) -> Condition:
    """Each vertex u outside S has a neighbour v in S such that S − v + u dominates."""
    return for_all(
        lambda u: (
            S(u)
            | exists(
                lambda v: (
                    S(v) & adjacent(u, v) & dominates(lambda w: same(w, u) | (S(w) & ~same(w, v)))
                )
            )
        )
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether each outsider can take a neighbour's guard, and still watch all that only it did."""
    closed = {v: {v, *graph[v]} for v in graph}
    guards = {v: sum(labels[u] for u in closed[v]) for v in graph}
    private = {v: {u for u in closed[v] if guards[u] == 1} for v in graph if labels[v]}
    return all(
        labels[u] or any(labels[v] and private[v] <= closed[u] for v in graph[u]) for u in graph
    )


def must_hit(graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
    """Yield, for each vertex that cannot be defended, the places where a new guard might help.

    Each guard beside it is kept at home by a vertex that no other guard watches. So a solution
    needs a new guard in the closed neighbourhood of one of those, or of the vertex itself.
    """
    alone_watches: dict[Hashable, list[Hashable]] = {v: [] for v in chosen}
    for w in sorted(graph, key=lambda w: len(graph[w])):  # A low degree makes a small set.
        if len(guards := [v for v in (w, *graph[w]) if v in chosen]) == 1:
            alone_watches[guards[0]].append(w)
    for u in (u for u in graph if u not in chosen):
        near, places = {u, *graph[u]}, [u]
        for v in (v for v in graph[u] if v in chosen):
            if (left_alone := next((w for w in alone_watches[v] if w not in near), None)) is None:
                break
            places.append(left_alone)
        else:
            yield {v for w in places for v in (w, *graph[w]) if v not in chosen}


SECURE: Problem[Any] = from_logic(
    "secure", definition, componentwise=True, is_solution=is_solution, must_hit=must_hit, lazy=True
)
"""Every vertex outside the set can take the place of some neighbour in it, so that the new set
dominates. The optimum is γs."""
