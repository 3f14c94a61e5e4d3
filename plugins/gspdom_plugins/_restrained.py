"""Restrained domination."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import Problem, from_rule

State: TypeAlias = tuple[int, bool, bool]  # the label; has it a neighbour outside the set; inside?

_MEMBER = (1, True, True)  # A member needs nothing.


@attrs.frozen
class Restrained:
    name: str = "restrained"
    start: tuple[State, ...] = ((0, False, False), _MEMBER)

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return _beside(u, v), _beside(v, u)

    def merge(self, a: State, b: State) -> State | None:
        return (a[0], a[1] or b[1], a[2] or b[2]) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return state[1] and state[2]

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return all(labels[v] or {labels[u] for u in graph[v]} == {0, 1} for v in graph)


def _beside(u: State, v: State) -> State:
    return _MEMBER if u[0] else (0, v[0] == 0, v[0] == 1)


RESTRAINED: Problem[Any] = from_rule(Restrained())
"""Every vertex outside the set has a neighbour in it and a neighbour outside it."""
