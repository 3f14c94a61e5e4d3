"""Semitotal domination, irredundance and minimal total domination, by private neighbours.

In each, a member cares whether its neighbours have other neighbours in the set. A vertex is
*private* if it has exactly one neighbour in the set. Each vertex guesses that at the start, so that
a member learns it from a single edge, and only the true guess closes.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import attrs
import networkx as nx

from gspdom import Problem, from_rule


class State(NamedTuple):
    """One vertex: its label, its guess, and what its edges have shown so far."""

    member: int  # the label: 1 in the set, and 0 outside it
    private: bool | None  # the guess, or None if no neighbour depends on it
    dominators: int = 0  # neighbours in the set, capped at 2, or at 1 if there is no guess
    served: bool = False  # whether a member has seen the neighbour that it needs


class _Guessing:
    """The part that the three rules share: count dominators, and check the guess on closing.

    A subclass gives `start`, and may change which neighbour a member needs and when a vertex is
    met.
    """

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return self._beside(u, v), self._beside(v, u)

    def merge(self, a: State, b: State) -> State | None:
        total = min(a.dominators + b.dominators, 1 if a.private is None else 2)
        if a[:2] != b[:2] or (a.private and total > 1):
            return None
        return State(a.member, a.private, total, a.served or b.served)

    def closed(self, state: State) -> bool:
        guessed_right = state.private in (None, state.dominators == 1)
        return guessed_right and self._is_met(state)

    def label(self, state: State) -> int:
        return state.member

    def _beside(self, u: State, v: State) -> State:
        """The state of `u` after one edge, to `v`."""
        return u._replace(dominators=v.member, served=bool(u.member and self._serves(v)))

    def _serves(self, neighbour: State) -> bool:
        """Whether this is the sort of neighbour that a member needs."""
        return bool(neighbour.private)

    def _is_met(self, state: State) -> bool:
        """Whether a vertex's condition holds after all its edges, if its guess is right."""
        return state.served if state.member else state.dominators > 0


def _dominators(graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> dict[Hashable, int]:
    """How many neighbours each vertex has in the set."""
    return {v: sum(labels[u] for u in graph[v]) for v in graph}


_OUTSIDE = State(0, True), State(0, False)  # the start states outside the set


@attrs.frozen
class Semitotal(_Guessing):
    """The rule for semitotal domination. Only vertices outside the set guess.

    A member is `served` by a neighbour that is not private: a member, or a vertex that a second
    member dominates.
    """

    name: str = "semitotal"
    start: tuple[State, ...] = (*_OUTSIDE, State(1, None))

    def _serves(self, neighbour: State) -> bool:
        return not neighbour.private

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        count = _dominators(graph, labels)
        return all(count[v] or (labels[v] and any(count[u] > 1 for u in graph[v])) for v in graph)


@attrs.frozen
class Irredundant(_Guessing):
    """The rule for irredundant sets. Only vertices outside the set guess, and need no dominator.

    A member is `served` by a private neighbour outside the set. It needs one only if it has a
    dominator, as otherwise it alone dominates itself.
    """

    name: str = "irredundant"
    start: tuple[State, ...] = (*_OUTSIDE, State(1, None))

    def _is_met(self, state: State) -> bool:
        return not state.member or state.served or not state.dominators

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        count = _dominators(graph, labels)
        members = (v for v in graph if labels[v])
        return all(any(labels[u] + count[u] == 1 for u in (v, *graph[v])) for v in members)


@attrs.frozen
class MinimalTotal(_Guessing):
    """The rule for minimal total domination. Every vertex guesses, and needs a dominator.

    Each member must be `served` by a private neighbour, in the set or not.
    """

    name: str = "minimal-total"
    start: tuple[State, ...] = (*_OUTSIDE, State(1, True), State(1, False))

    def _is_met(self, state: State) -> bool:
        return state.dominators > 0 and state.served == state.member

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        count = _dominators(graph, labels)
        members = (v for v in graph if labels[v])
        return all(count.values()) and all(any(count[u] == 1 for u in graph[v]) for v in members)


SEMITOTAL: Problem[Any] = from_rule(Semitotal())
"""A dominating set in which every member is within two edges of another."""

IRREDUNDANT: Problem[Any] = from_rule(Irredundant())
"""Every member dominates some vertex, perhaps itself, that no other does. `maximize` gives IR."""

MINIMAL_TOTAL: Problem[Any] = from_rule(MinimalTotal())
"""A total dominating set with no vertex to spare. `maximize` gives the upper total number."""
