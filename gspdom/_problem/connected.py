"""The demand that the vertices with certain labels induce a connected subgraph.

Whether two terminals are joined through such vertices is a fact about the piece, and about neither
vertex. So a piece's state has two more items than a plain rule's.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import networkx as nx

from gspdom._problem import guard
from gspdom._problem.tabulated import TabulatedRule

if TYPE_CHECKING:
    from gspdom._problem.rule import RuleProblem


def typed(value: object) -> tuple[type, object]:
    """A key for equality. Rules of two classes may compare equal, as named tuples do."""
    return type(value), value


class State(NamedTuple):
    source: Any
    target: Any
    linked: bool  # A path through those vertices joins the terminals.
    sealed: bool  # They have a component without a terminal, which must then be the only one.


@attrs.frozen
class ConnectedRule:
    """A vertex rule, with the demand added to its definition."""

    rule: Any = attrs.field(eq=typed)
    connected: frozenset[int]

    def __getattr__(self, member: str) -> Any:
        if member == "rule" or member.startswith("__"):
            raise AttributeError(member)
        return getattr(self.rule, member)

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        inside = graph.subgraph(v for v in graph if labels[v] in self.connected)
        return self.rule.is_solution(graph, labels) and (not inside or nx.is_connected(inside))


def with_demand(rule: Any, labels: Iterable[int]) -> Any:
    """The rule itself, if there are no such labels."""
    if not isinstance(labels, Iterable):
        raise guard.fault(rule, f"connected= takes a set of labels, such as {{1}}, not {labels!r}.")
    chosen = frozenset(guard.as_label(rule, "connected=", label) for label in labels)
    if chosen and isinstance(rule, ConnectedRule):
        raise guard.fault(rule, "connected= is given twice, and only one set can be tracked.")
    return ConnectedRule(rule, chosen) if chosen else rule


@attrs.frozen(repr=False)
class ConnectedProblem:
    """`plain` is the problem without the demand."""

    vertex_rule: ConnectedRule
    plain: RuleProblem[Any] = attrs.field(eq=False)
    componentwise: bool = False

    @property
    def name(self) -> str:
        return self.plain.name

    @property
    def tabulated(self) -> TabulatedRule:
        return self.plain.tabulated

    @property
    def states(self) -> tuple[State, ...]:
        every = (
            State(*ends, *flags)
            for ends in self.plain.states
            for flags in product((False, True), repeat=2)
        )
        return tuple(
            s
            for s in every
            if s.linked <= all(self._inside(s)) and not (s.sealed and any(self._inside(s)))
        )

    @property
    def leaf(self) -> tuple[State, ...]:
        return tuple(State(*ends, all(self._inside(ends)), False) for ends in self.plain.leaf)

    @property
    def isolated(self) -> tuple[int, ...]:
        return tuple(self.plain.isolated)

    def series(self, left: State, right: State) -> State | None:
        cut_off = self._inside(left)[1] and not (left.linked or right.linked)
        ends = self.plain.series(left[:2], right[:2])
        return self._state(ends, left.linked and right.linked, left.sealed + right.sealed + cut_off)

    def parallel(self, left: State, right: State) -> State | None:
        ends = self.plain.parallel(left[:2], right[:2])
        return self._state(ends, left.linked or right.linked, left.sealed + right.sealed)

    def generalized(self, left: State, right: State) -> State | None:
        cut_off = self._inside(right)[1] and not right.linked
        ends = self.plain.generalized(left[:2], right[:2])
        return self._state(ends, left.linked, left.sealed + right.sealed + cut_off)

    def accepts(self, state: State) -> bool:
        return self.plain.accepts(state[:2]) and state.linked == all(self._inside(state))

    def labels(self, state: State) -> tuple[int, int]:
        return self.plain.labels(state[:2])

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return self.vertex_rule.is_solution(graph, labels)

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"

    def _inside(self, state: tuple[Any, ...]) -> list[bool]:
        return [label in self.vertex_rule.connected for label in self.plain.labels(state[:2])]

    def _state(self, ends: tuple[Any, Any] | None, linked: bool, finished: int) -> State | None:
        if ends is None or finished > 1 or (finished and any(self._inside(ends))):
            return None
        return State(*ends, linked, bool(finished))
