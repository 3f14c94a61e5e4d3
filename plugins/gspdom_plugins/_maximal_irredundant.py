"""Maximal irredundant sets.

Cockayne, Hedetniemi and Miller, "Properties of hereditary hypergraphs and middle graphs" (1978).
Stored pickles name `is_solution`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from gspdom import Problem
from gspdom.logic import Condition, VertexSet, exists, for_all, from_logic, implies, same
from gspdom_plugins._phrases import Members, near


def definition(S: VertexSet) -> Condition:
    """S is irredundant, and would not be with any further vertex."""
    return _irredundant(S) & for_all(lambda x: S(x) | ~_irredundant(lambda v: S(v) | same(v, x)))


def _irredundant(S: Members) -> Condition:
    """Every member v has a private neighbour: a vertex u that only v dominates."""
    return for_all(
        lambda v: implies(
            S(v),
            exists(
                lambda u: near(u, v) & for_all(lambda w: implies(S(w) & near(u, w), same(v, w)))
            ),
        )
    )


def is_solution(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
    """Whether every member has a private neighbour, and some would lack one after any addition."""
    dominators = {u: [v for v in (u, *graph[u]) if labels[v]] for u in graph}
    private = Counter(own[0] for own in dominators.values() if len(own) == 1)

    def may_join(x: Hashable) -> bool:
        around = [dominators[u] for u in (x, *graph[x])]
        taken = Counter(own[0] for own in around if len(own) == 1)
        return not all(around) and all(count < private[v] for v, count in taken.items())

    return all(private[v] if labels[v] else not may_join(v) for v in graph)


MAXIMAL_IRREDUNDANT: Problem[Any] = from_logic(
    "maximal-irredundant", definition, componentwise=True, is_solution=is_solution, lazy=True
)
"""Every member dominates some vertex that no other does, and no larger set is like that. The
optimum is ir."""
