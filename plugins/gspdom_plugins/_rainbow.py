"""Rainbow domination, as an example of a vertex rule with many labels and their `values`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import reduce
from operator import or_
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import InputError, Problem, from_rule
from gspdom_plugins._arguments import natural

State: TypeAlias = tuple[int, int]  # the vertex's colours, and those that it still lacks

_MOST_COLOURS = 4  # The rule has 2 ** (k + 1) - 1 states, and from_rule takes 40.


@attrs.frozen
class Rainbow:
    """The rule for `rainbow(k)`. A state is two bit masks: (own colours, colours still lacking).

    A vertex with no colour starts by lacking all k, and each edge removes the neighbour's colours.
    Any other vertex lacks none, and nor does an exempt one.
    """

    k: int

    @property
    def name(self) -> str:
        return f"rainbow({self.k})"

    @property
    def values(self) -> tuple[int, ...]:
        return tuple(colours.bit_count() for colours in range(2**self.k))

    @property
    def start(self) -> tuple[State, ...]:
        return tuple((colours, 0 if colours else 2**self.k - 1) for colours in range(2**self.k))

    @property
    def exempt_start(self) -> tuple[State, ...]:
        return tuple((colours, 0) for colours in range(2**self.k))

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return (u[0], u[1] & ~v[0]), (v[0], v[1] & ~u[0])

    def merge(self, a: State, b: State) -> State | None:
        return (a[0], a[1] & b[1]) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return not state[1]

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return not self.unmet(graph, labels)

    def unmet(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> list[Hashable]:
        seen = ((v, reduce(or_, map(labels.__getitem__, graph[v]), 0)) for v in graph)
        return [v for v, colours in seen if not labels[v] and colours != 2**self.k - 1]


def rainbow(k: int) -> Problem[Any]:
    """A label is a bit mask of `k` colours, worth their number. A 0 sees all among its neighbours.

    That is, each vertex gets a set of colours, and one with the empty set must find all `k` colours
    on its neighbours. The value is the total size of the sets. `k` is from 1 to 4.
    """
    if not 1 <= natural(k, "k") <= _MOST_COLOURS:
        raise InputError(f"The limits on k in rainbow(k) are 1 and {_MOST_COLOURS}, and k is {k}.")
    return from_rule(Rainbow(int(k)))
