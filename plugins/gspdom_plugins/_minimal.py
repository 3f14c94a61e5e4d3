"""Minimal dominating sets.

A dominating set is minimal when each member has a reason to be there: no neighbour in the set, or
a private neighbour, which no other member dominates. Every vertex outside the set guesses at the
start whether it is private, so that a member learns its reason from a single edge.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import Problem, from_rule

State: TypeAlias = tuple[str, int]

# What a member has seen: no member or private neighbour; a member but no private neighbour; or a
# private neighbour. A merge keeps the greater.
_ALONE, _CROWDED, _NEEDED = range(3)


@attrs.frozen
class Minimal:
    """The rule for minimal dominating sets. A state is (role, number).

    A vertex outside the set is "private" if it guesses that it has exactly one dominator, and
    "shared" if it guesses more. Its number counts them, up to 2. The number of a "member" says
    which neighbours it has seen. A member with a neighbour in the set needs a private neighbour
    too.
    """

    name: str = "minimal"
    start: tuple[State, ...] = (("private", 0), ("shared", 0), ("member", _ALONE))

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return _beside(u[0], v[0]), _beside(v[0], u[0])

    def merge(self, a: State, b: State) -> State | None:
        role, total = a[0], a[1] + b[1]
        if role != b[0] or (role == "private" and total > 1):
            return None
        return max(a, b) if role == "member" else (role, min(total, 2))

    def closed(self, state: State) -> bool:
        return state in (("private", 1), ("shared", 2), ("member", _ALONE), ("member", _NEEDED))

    def label(self, state: State) -> int:
        return int(state[0] == "member")

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        cover = {v: labels[v] + sum(labels[u] for u in graph[v]) for v in graph}
        return all(cover.values()) and all(
            any(cover[u] == 1 for u in (v, *graph[v])) for v in graph if labels[v]
        )


def _beside(role: str, other: str) -> State:
    """The state of a vertex with `role` after one edge, to a vertex whose role is `other`."""
    if role == "member":
        return role, {"shared": _ALONE, "member": _CROWDED, "private": _NEEDED}[other]
    return role, int(other == "member")


MINIMAL: Problem[Any] = from_rule(Minimal())
"""A dominating set with no vertex to spare. `maximize` gives the upper domination number."""
