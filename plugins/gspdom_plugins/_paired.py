"""Paired domination, as an example of a rule with `choices` and `unique = False`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import Problem, from_rule

State: TypeAlias = tuple[int, int]  # the label, and 1 if the vertex is met or else 0


@attrs.frozen
class Paired:
    """The rule for paired domination. A state is (label, met).

    A member is met once it has its one partner, and any other vertex once it has a dominator. An
    edge between two members may pair them or not. A set may have several pairings, each a
    derivation, so the rule is not `unique`.
    """

    name: str = "paired"
    start: tuple[State, ...] = ((0, 0), (1, 0))
    unique: bool = False

    def choices(self, u: State, v: State) -> list[tuple[State, State]]:
        if u[0] and v[0]:
            return [(u, v), ((1, 1), (1, 1))]
        return [((u[0], v[0]), (v[0], u[0]))]

    def merge(self, a: State, b: State) -> State | None:
        return max(a, b) if a[0] == b[0] and not a == b == (1, 1) else None

    def closed(self, state: State) -> bool:
        return state[1] == 1

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        members = graph.subgraph(v for v in graph if labels[v])
        return all(any(labels[u] for u in graph[v]) for v in graph) and all(
            2 * len(nx.max_weight_matching(members.subgraph(part).copy(), True, "")) == len(part)
            for part in nx.connected_components(members)
        )


PAIRED: Problem[Any] = from_rule(Paired())
"""A dominating set whose members can be paired off along edges."""
