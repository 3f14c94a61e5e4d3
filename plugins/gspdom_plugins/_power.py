"""Power domination: placing phasor measurement units so that a whole power grid is observed.

Haynes, Hedetniemi, Hedetniemi and Henning, "Domination in graphs applied to electric power
networks" (2002). Stored pickles name the two functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, exists, for_all, for_all_sets, from_logic, implies
from gspdom_plugins._forts import small_forts, unforced
from gspdom_plugins._phrases import forces_nothing, near


def definition(S: VertexSet) -> Condition:
    """Every set that holds N[S], and is closed under forcing, holds all vertices."""

    def holds_the_neighbourhood(X: VertexSet) -> Condition:
        return for_all(lambda v: implies(exists(lambda u: S(u) & near(u, v)), X(v)))

    return for_all_sets(
        lambda X: implies(holds_the_neighbourhood(X) & forces_nothing(X), for_all(X))
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether forcing from the closed neighbourhood of the set reaches every vertex."""
    return not unforced(graph, _around(graph, (v for v in graph if labels[v])))


def must_hit(graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
    """Yield the closed neighbourhoods of forts that stay unobserved."""
    return (_around(graph, fort) for fort in small_forts(graph, _around(graph, chosen)))


def _around(graph: nx.Graph[Any], vertices: Iterable[Hashable]) -> set[Hashable]:
    return {u for v in vertices for u in (v, *graph[v])}


POWER: Problem[Any] = from_logic(
    "power", definition, componentwise=True, is_solution=is_solution, must_hit=must_hit, lazy=True
)
"""The set and its neighbours are observed. So is the last unobserved neighbour of any observed
vertex, again and again, until every vertex is. The optimum is γP."""
