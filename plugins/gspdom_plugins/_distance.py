"""Distance-k domination, as an example of a vertex rule that guesses and then confirms."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from itertools import islice
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import InputError, Problem, from_rule
from gspdom_plugins._arguments import natural

State: TypeAlias = tuple[int, bool]  # the guessed distance to the set, and whether it is confirmed

_FARTHEST = 19  # The rule has 2k + 1 states, and from_rule takes 40.


@attrs.frozen
class Distance:
    """The rule for `distance(k)`. Each vertex guesses its exact distance to the set.

    A state is (guess, confirmed). The guess 0 means a member, and is confirmed from the start. Any
    other is confirmed by a neighbour that is one nearer. Neighbours' guesses differ by at most 1,
    so only the true distances all fit.
    """

    k: int

    @property
    def name(self) -> str:
        return f"distance({self.k})"

    @property
    def start(self) -> tuple[State, ...]:
        return tuple((d, d == 0) for d in range(self.k + 1))

    def must_hit(self, graph: nx.Graph[Any], chosen: Set[Hashable]) -> Iterator[set[Hashable]]:
        """Yield the ball of radius k around each vertex that is too far from the set."""
        far = self.unmet(graph, {v: int(v in chosen) for v in graph})
        balls = (nx.single_source_shortest_path_length(graph, v, self.k) for v in graph if v in far)
        return map(set, balls)

    @property
    def exempt_start(self) -> tuple[State, ...]:
        """An exempt vertex guesses its distance like any other, or k + 1 for "farther than k"."""
        return (*self.start, (self.k + 1, True))

    def edge(self, u: State, v: State) -> tuple[State, State] | None:
        if abs(u[0] - v[0]) > 1:
            return None
        return (u[0], u[1] or v[0] < u[0]), (v[0], v[1] or u[0] < v[0])

    def merge(self, a: State, b: State) -> State | None:
        return max(a, b) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return state[1]

    def label(self, state: State) -> int:
        return int(state[0] == 0)

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return not self.unmet(graph, labels)

    def unmet(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> set[Hashable]:
        layers = nx.bfs_layers(graph, [v for v in graph if labels[v]])
        return set(graph).difference(*islice(layers, self.k + 1))


def distance(k: int) -> Problem[Any]:
    """Every vertex is within `k` edges of the set. `k` is at most 19."""
    if natural(k, "k") > _FARTHEST:
        raise InputError(f"The limit on k in distance(k) is {_FARTHEST}, and this k is {k}.")
    return from_rule(Distance(int(k)))
