"""Zero forcing sets.

The AIM Minimum Rank Special Graphs Work Group, "Zero forcing sets and the minimum rank of graphs"
(2008). Stored pickles name the two functions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, for_all, for_all_sets, from_logic, implies
from gspdom_plugins._forts import small_forts, unforced
from gspdom_plugins._phrases import forces_nothing


def definition(S: VertexSet) -> Condition:
    """Every set that holds S, and is closed under forcing, holds all vertices."""
    return for_all_sets(
        lambda X: implies(for_all(lambda v: implies(S(v), X(v))) & forces_nothing(X), for_all(X))
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether forcing from the set reaches every vertex."""
    return not unforced(graph, (v for v in graph if labels[v]))


def must_hit(graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
    """Yield forts that stay unfilled."""
    return small_forts(graph, chosen)


ZERO_FORCING: Problem[Any] = from_logic(
    "zero-forcing",
    definition,
    componentwise=True,
    is_solution=is_solution,
    must_hit=must_hit,
    lazy=True,
)
"""The set is filled. So is the last unfilled neighbour of any filled vertex, again and again, until
every vertex is. The optimum is Z."""
