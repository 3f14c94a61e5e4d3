"""Roman domination and its relatives: a vertex with a low label needs help from its neighbours."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import Problem, from_rule

State: TypeAlias = tuple[int, int]  # the label, and the help received so far


@attrs.frozen
class Defence:
    """A vertex with label k gives each neighbour `gives[k]`, and must receive `needs[k]` in all."""

    name: str
    gives: tuple[int, ...]
    needs: tuple[int, ...]
    is_safe: Callable[[int, list[int]], bool]  # the definition, on a label and those around it

    @property
    def start(self) -> tuple[State, ...]:
        return tuple((label, 0) for label in range(len(self.needs)))

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return self._helped(u, self.gives[v[0]]), self._helped(v, self.gives[u[0]])

    def merge(self, a: State, b: State) -> State | None:
        return self._helped(a, b[1]) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return state[1] == self.needs[state[0]]

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return all(self.is_safe(labels[v], [labels[u] for u in graph[v]]) for v in graph)

    def _helped(self, state: State, amount: int) -> State:
        return state[0], min(state[1] + amount, self.needs[state[0]])


def _roman(label: int, around: list[int]) -> bool:
    return label > 0 or 2 in around


def _italian(label: int, around: list[int]) -> bool:
    return label > 0 or sum(around) >= 2


def _double_roman(label: int, around: list[int]) -> bool:
    return label >= 2 or 3 in around or around.count(2) >= (1 if label else 2)


ROMAN: Problem[Any] = from_rule(Defence("roman", (0, 0, 1), (1, 0, 0), _roman))
"""Labels 0 to 2. Every vertex labelled 0 has a neighbour labelled 2."""

ITALIAN: Problem[Any] = from_rule(Defence("italian", (0, 1, 2), (2, 0, 0), _italian))
"""Labels 0 to 2. The labels around every vertex labelled 0 sum to at least 2."""

DOUBLE_ROMAN: Problem[Any] = from_rule(
    Defence("double-roman", (0, 0, 1, 2), (2, 1, 0, 0), _double_roman)
)
"""Labels 0 to 3. A 0 has a neighbour labelled 3 or two labelled 2; a 1 has one labelled 2 or 3."""
