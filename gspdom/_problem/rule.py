"""`from_rule`: a vertex rule goes in, and a `Problem` on two-terminal pieces comes out.

A piece's state is a pair of vertex states. Each operation merges the states of the terminals that
its two pieces share, and checks the vertex that closes.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, product
from typing import Any, Generic, TypeVar

import attrs
import networkx as nx

from gspdom._problem.connected import ConnectedProblem, ConnectedRule, typed, with_connectivity
from gspdom._problem.protocols import ChoosingRule, ProblemWithRule, VertexRule
from gspdom._problem.tabulated import TabulatedRule, tabulate

V = TypeVar("V", bound=Hashable)


@attrs.frozen(repr=False, getstate_setstate=False)
class RuleProblem(Generic[V]):
    """The `Problem` of a vertex rule. A piece's state is those of its source and its target."""

    vertex_rule: Any = attrs.field(eq=typed)
    tabulated: TabulatedRule = attrs.field(init=False, eq=False)

    @tabulated.default
    def _tabulate(self) -> TabulatedRule:
        return tabulate(self.vertex_rule)

    @property
    def name(self) -> str:
        name: str = self.vertex_rule.name
        return name

    @property
    def states(self) -> tuple[tuple[V, V], ...]:
        return tuple(product(self.tabulated.states, self.tabulated.states))

    @property
    def leaf(self) -> tuple[tuple[V, V], ...]:
        return tuple(dict.fromkeys(chain(*self.tabulated.outcomes.values())))

    @property
    def isolated(self) -> tuple[int, ...]:
        return self.tabulated.isolated

    @property
    def componentwise(self) -> bool:
        return True

    @property
    def must_hit(self) -> Any:
        """The rule's `must_hit`. If the rule has no such attribute, neither has the problem."""
        return self.vertex_rule.must_hit

    def series(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        z = self.tabulated.merged.get((left[1], right[0]))
        return (left[0], right[1]) if z in self.tabulated.closed else None

    def parallel(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        x = self.tabulated.merged.get((left[0], right[0]))
        y = None if x is None else self.tabulated.merged.get((left[1], right[1]))
        return None if x is None or y is None else (x, y)

    def generalized(self, left: tuple[V, V], right: tuple[V, V]) -> tuple[V, V] | None:
        y = self.tabulated.merged.get((left[1], right[0]))
        return (left[0], y) if y is not None and right[1] in self.tabulated.closed else None

    def accepts(self, state: tuple[V, V]) -> bool:
        return self.tabulated.closed.issuperset(state)

    def labels(self, state: tuple[V, V]) -> tuple[int, int]:
        return self.tabulated.label[state[0]], self.tabulated.label[state[1]]

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        return bool(self.vertex_rule.is_solution(graph, labels))

    def __getstate__(self) -> dict[str, Any]:
        return {"vertex_rule": self.vertex_rule}

    def __setstate__(self, state: dict[str, Any]) -> None:
        RuleProblem.__init__(self, state["vertex_rule"])

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"


def from_rule(
    rule: VertexRule[V] | ChoosingRule[V], *, connected: Iterable[int] | None = None
) -> ProblemWithRule[VertexRule[V] | ChoosingRule[V]]:
    """Find a rule's states, and derive its leaf table and its three combiners.

    The problem keeps the rule as `.vertex_rule`, and pickles if the rule does. A state of a piece
    is the pair of its terminals' states. After changing a rule, call this again.

    Args:
        rule: A `VertexRule`, which may have `choices` in place of `edge`.
        connected: Labels whose vertices must induce a connected subgraph, or be none at all. The
            graph must then be connected, and a state has two further items.

    Raises:
        PluginError: The rule breaks the protocol, or reaches more than 40 vertex states.
    """
    full = with_connectivity(rule, connected)
    plain: RuleProblem[V] = RuleProblem(full)
    return ConnectedProblem(full, plain) if isinstance(full, ConnectedRule) else plain
