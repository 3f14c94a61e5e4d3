"""`connected=`: a vertex rule goes in, with labels whose vertices must induce a connected subgraph.

Out comes a problem on two-terminal pieces. Whether the terminals are joined through such vertices
is a fact about the piece, and about neither vertex. So a piece's state is the rule's state at each
terminal together with a connectivity partition of the two, as in `connectivity.py`.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import attrs
import networkx as nx
import numpy as np

from gspdom._problem import connectivity, guard
from gspdom._problem.tabulated import TabulatedRule

# For each operation, the positions of the left and the right terminals among the vertices that
# meet. The result's terminals are 0 and 1, and 2 closes.
_SERIES, _PARALLEL, _GENERALIZED = ((0, 2), (2, 1)), ((0, 1), (0, 1)), ((0, 1), (1, 2))


def typed(value: object) -> tuple[type, object]:
    """A key for equality that includes the type, as named tuples of two classes may be equal."""
    return type(value), value


class State(NamedTuple):
    """The state of a piece: the rule's state at each terminal, and their partition."""

    source: Any
    target: Any
    linked: bool  # A path of vertices that must be connected joins the terminals.
    sealed: bool  # Such vertices form a component without a terminal, so there may be no other.


@attrs.frozen
class ConnectedRule:
    """A vertex rule whose `is_solution` also asks that the labels `connected` be connected.

    Every other member is that of the wrapped `rule`.
    """

    rule: Any = attrs.field(eq=typed)
    connected: frozenset[int]

    def __getattr__(self, member: str) -> Any:
        if member == "rule" or member.startswith("__"):
            raise AttributeError(member)
        return getattr(self.rule, member)

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        inside = graph.subgraph(v for v in graph if labels[v] in self.connected)
        return self.rule.is_solution(graph, labels) and (not inside or nx.is_connected(inside))


def connected_labels(rule: object, labels: Any) -> frozenset[int]:
    """The argument `connected=` as a set, which is empty for None. `rule` is named in errors."""
    if labels is None or labels is False:
        return frozenset()
    try:
        given = list(labels)
    except TypeError:
        text = f"connected= takes a set of labels, such as {{1}}, not {labels!r}."
        raise guard.fault(rule, text) from None
    flags = list(labels.values()) if isinstance(labels, Mapping) else given
    is_mask = len(flags) > 1 and all(isinstance(flag, bool | np.bool_) for flag in flags)
    if is_mask and not all(flags) and not isinstance(labels, set | frozenset):
        raise guard.fault(rule, "connected= takes a set of labels, such as {1}, not a mask.")
    return frozenset(guard.as_label(rule, "connected=", label) for label in given)


def with_connectivity(rule: Any, labels: Iterable[int] | None) -> Any:
    """The rule with the demand that these labels be connected, or as it is if there are none."""
    chosen = connected_labels(rule, labels)
    if chosen and isinstance(rule, ConnectedRule):
        raise guard.fault(rule, "connected= is given twice, and only one set can be tracked.")
    return ConnectedRule(rule, chosen) if chosen else rule


@attrs.frozen(repr=False)
class ConnectedProblem:
    """The `Problem` of a `ConnectedRule`. `plain` is the same problem without connectivity."""

    vertex_rule: ConnectedRule
    plain: Any = attrs.field(eq=False)
    componentwise: bool = False

    @property
    def name(self) -> str:
        return str(self.plain.name)

    @property
    def tabulated(self) -> TabulatedRule:
        tabulated: TabulatedRule = self.plain.tabulated
        return tabulated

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
        return tuple(State(x, y, all(self._inside((x, y))), False) for x, y in self.plain.leaf)

    @property
    def isolated(self) -> tuple[int, ...]:
        return tuple(self.plain.isolated)

    def series(self, left: State, right: State) -> State | None:
        return self._joined(self.plain.series(left[:2], right[:2]), _SERIES, left, right)

    def parallel(self, left: State, right: State) -> State | None:
        return self._joined(self.plain.parallel(left[:2], right[:2]), _PARALLEL, left, right)

    def generalized(self, left: State, right: State) -> State | None:
        return self._joined(self.plain.generalized(left[:2], right[:2]), _GENERALIZED, left, right)

    def accepts(self, state: State) -> bool:
        return bool(self.plain.accepts(state[:2])) and state.linked == all(self._inside(state))

    def labels(self, state: State) -> tuple[int, int]:
        label = self.tabulated.label
        return label[state[0]], label[state[1]]

    def partition(self, state: State) -> bytes:
        """The connectivity partition of the two terminals of a piece in this state."""
        return _partition(*self._inside(state), state.linked, state.sealed)

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return self.vertex_rule.is_solution(graph, labels)

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"

    def _inside(self, state: tuple[Any, ...]) -> list[bool]:
        """For each terminal, whether its label is one of those that must be connected."""
        return [label in self.vertex_rule.connected for label in self.plain.labels(state[:2])]

    def _joined(self, ends: Any, places: Any, left: State, right: State) -> State | None:
        """The state with the terminals' states `ends`, unless those or the partitions don't fit."""
        flags = ends and _flags_after(places, self.partition(left), self.partition(right))
        return State._make([*ends, *flags]) if flags else None


@cache
def _partition(source: bool, target: bool, linked: bool, sealed: bool) -> bytes:
    return connectivity.of_two(np.array([[source, target]]), linked=linked, sealed=sealed).tobytes()


@cache
def _flags_after(places: Any, *partitions: bytes) -> tuple[bool, bool] | None:
    """`linked` and `sealed` after an operation on two partitions, or None if they don't fit."""
    rows = (np.array([[*partition]]) for partition in partitions)
    left, right = map(connectivity.Side, rows, places)
    [(source, target, sealed)], [is_valid] = connectivity.join(left, right, size=3, kept=2)
    return (bool(0 < source == target), bool(sealed)) if is_valid else None
