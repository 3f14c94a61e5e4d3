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

# A private or a shared vertex counts its dominators. A member holds the best of the levels below.
State: TypeAlias = tuple[str, int]

_NO_MEMBER_NEIGHBOUR, _MEMBER_NEIGHBOUR, _PRIVATE_NEIGHBOUR = range(3)


@attrs.frozen
class Minimal:
    name: str = "minimal"
    start: tuple[State, ...] = (("private", 0), ("shared", 0), ("member", _NO_MEMBER_NEIGHBOUR))

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return _beside(u[0], v[0]), _beside(v[0], u[0])

    def merge(self, a: State, b: State) -> State | None:
        role, total = a[0], a[1] + b[1]
        if role != b[0] or (role == "private" and total > 1):
            return None
        return max(a, b) if role == "member" else (role, min(total, 2))

    def closed(self, state: State) -> bool:
        return state in (
            ("private", 1),
            ("shared", 2),
            ("member", _NO_MEMBER_NEIGHBOUR),
            ("member", _PRIVATE_NEIGHBOUR),
        )

    def label(self, state: State) -> int:
        return int(state[0] == "member")

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        cover = {v: labels[v] + sum(labels[u] for u in graph[v]) for v in graph}
        return all(cover.values()) and all(
            any(cover[u] == 1 for u in (v, *graph[v])) for v in graph if labels[v]
        )


def _beside(role: str, other: str) -> State:
    if role == "member":
        return role, {
            "shared": _NO_MEMBER_NEIGHBOUR,
            "member": _MEMBER_NEIGHBOUR,
            "private": _PRIVATE_NEIGHBOUR,
        }[other]
    return role, int(other == "member")


MINIMAL: Problem[Any] = from_rule(Minimal())
"""A dominating set with no vertex to spare. `maximize` gives the upper domination number."""
