"""From a rule about one vertex to a problem about two-terminal pieces."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from itertools import product
from typing import Any, Generic, TypeVar

import attrs
import networkx as nx
from toolz import concat, unique

from gspdom._errors import PluginError
from gspdom._problem import guard
from gspdom._problem.protocols import Problem, VertexRule

V = TypeVar("V", bound=Hashable)

MAX_VERTEX_STATES = 40


@attrs.frozen(repr=False)
class RuleProblem(Generic[V]):
    """The state of a piece is the states of its source and its target."""

    vertex_rule: VertexRule[V]
    leaf: tuple[tuple[V, V], ...] = attrs.field(eq=False)
    isolated: tuple[int, ...] = attrs.field(eq=False)
    vertex_states: tuple[V, ...] = attrs.field(eq=False)
    # Rules of two classes may compare equal, as named tuples do, and still be different rules.
    _kind: type = attrs.field(init=False)

    @_kind.default
    def _rule_class(self) -> type:
        return type(self.vertex_rule)

    @property
    def name(self) -> str:
        return self.vertex_rule.name

    @property
    def states(self) -> tuple[tuple[V, V], ...]:
        return tuple(product(self.vertex_states, self.vertex_states))

    @property
    def componentwise(self) -> bool:
        return True

    def series(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        z = self.vertex_rule.merge(left[1], right[0])
        return (left[0], right[1]) if z is not None and self.vertex_rule.closed(z) else None

    def parallel(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        x = self.vertex_rule.merge(left[0], right[0])
        y = None if x is None else self.vertex_rule.merge(left[1], right[1])
        return None if x is None or y is None else (x, y)

    def generalized(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        y = self.vertex_rule.merge(left[1], right[0])
        return (left[0], y) if y is not None and self.vertex_rule.closed(right[1]) else None

    def accepts(self, state: tuple[V, V]) -> bool:
        return all(map(self.vertex_rule.closed, state))

    def labels(self, state: tuple[V, V]) -> tuple[int, int]:
        return self.vertex_rule.label(state[0]), self.vertex_rule.label(state[1])

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return self.vertex_rule.is_solution(graph, labels)

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"


def from_rule(rule: VertexRule[V]) -> Problem[tuple[V, V]]:
    """Find a rule's states, and derive its leaf table and its three combiners.

    The problem keeps the rule as `.vertex_rule`, and pickles if the rule does.

    Raises:
        PluginError: The rule breaks the protocol, or reaches more than 40 vertex states.
    """
    return derive(rule)


def derive(rule: VertexRule[V]) -> RuleProblem[V]:
    """`from_rule`, with its concrete type."""
    guard.require_rule(rule)
    start = guard.distinct_items(rule, "start", MAX_VERTEX_STATES)
    label = {s: _label(rule, s) for s in start}
    leaf = [pair for u, v in product(start, start) if (pair := _edge(rule, u, v))]
    states = _close_under_merge(rule, concat(leaf))
    label |= {s: _label(rule, s) for s in states}
    content = {s for s in label if guard.call(rule, "closed", s)}
    isolated = sorted({label[s] for s in start if s in content})
    return RuleProblem(rule, tuple(unique(leaf)), tuple(isolated), states)


def _label(rule: VertexRule[V], state: V) -> int:
    return guard.as_label(rule, "label", guard.call(rule, "label", state))


def _edge(rule: VertexRule[V], u: V, v: V) -> tuple[V, V] | None:
    pair = guard.call_for_pair(rule, "edge", u, v)
    if pair is None:
        return None
    a, b = (guard.as_state(rule, "edge", state) for state in pair)
    try:  # A state is often a pair itself, so one state can pass for two.
        _label(rule, a), _label(rule, b)
    except PluginError as error:
        text = (
            f"{guard.spell('edge', u, v)} gave {pair!r}, which `label` does not take as two states."
        )
        raise guard.fault(rule, text) from error
    return a, b


def _close_under_merge(rule: VertexRule[V], seeds: Iterable[V]) -> tuple[V, ...]:
    states = list(unique(seeds))
    for i, a in enumerate(states):  # The list grows as we go.
        if len(states) > MAX_VERTEX_STATES:
            raise guard.fault(
                rule,
                f"edge and merge reach more than the limit of {MAX_VERTEX_STATES} vertex states, "
                f"such as {states[-1]!r}. Cap each counter where larger values stop mattering.",
            )
        for b in states[: i + 1]:
            for merged in (guard.call(rule, "merge", a, b), guard.call(rule, "merge", b, a)):
                if merged is not None and guard.as_state(rule, "merge", merged) not in states:
                    states.append(merged)
    return tuple(states)
