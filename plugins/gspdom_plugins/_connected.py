"""Connected domination, as the example of writing a problem's combiners by hand.

A plugin that needs connectivity does not have to do this: `connected=` does it in a line, as in
`_DERIVED` and `OUTER_CONNECTED` below. Copy `Connected` for some other fact that belongs to a piece
and to no one vertex. Here that fact is whether a path through the set joins the two terminals.

`Connected` offers the rule of `_DERIVED` as its `vertex_rule`, for graphs with a K4 minor.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from itertools import product
from typing import Any, NamedTuple

import attrs
import networkx as nx

from gspdom import Problem, from_counts

# A terminal's status within a piece. The first two are outside the set.
_UNDOMINATED, _DOMINATED, _MEMBER = range(3)


def _is_dominated(label: int, n: tuple[int, ...]) -> bool:
    return label == 1 or n[1] >= 1


_DERIVED = from_counts("connected", _is_dominated, cap=1, connected={1})


class State(NamedTuple):
    """What a two-terminal piece must remember: each terminal's status, and the set's shape."""

    source: int
    target: int
    linked: bool = False  # a path through the set joins the terminals
    sealed: bool = False  # a component of the set has no terminal, so it must be the whole set


def _merge(a: int, b: int) -> int | None:
    """The status of a terminal that two pieces share, or None if just one has it in the set."""
    return max(a, b) if (a == _MEMBER) == (b == _MEMBER) else None


def _join(x: int, y: int, linked: bool, sealed: int) -> State | None:
    """The state with terminals `x` and `y`, or None if the set can no longer be connected.

    `sealed` counts the components of the set that contain no terminal.
    """
    if sealed > 1 or (sealed and _MEMBER in (x, y)):
        return None
    return State(x, y, linked, bool(sealed))


@attrs.frozen(repr=False)
class Connected:
    """Connected domination by the full `Problem` protocol.

    A `State` says whether each terminal is undominated, dominated or in the set, whether the set
    links the two, and whether it has a component without a terminal. A vertex that stops being a
    terminal must not be undominated, and if it is a member that is linked to no terminal, it seals
    its component.
    """

    name: str = "connected"
    componentwise: bool = False
    isolated: tuple[int, ...] = (1,)
    leaf: tuple[State, ...] = (
        State(_UNDOMINATED, _UNDOMINATED),
        State(_MEMBER, _DOMINATED),
        State(_DOMINATED, _MEMBER),
        State(_MEMBER, _MEMBER, linked=True),
    )

    @property
    def states(self) -> tuple[State, ...]:
        ends = list(product(range(3), range(3)))
        sealed = [State(x, y, sealed=True) for x, y in ends if _MEMBER not in (x, y)]
        return (*(State(x, y) for x, y in ends), *sealed, State(_MEMBER, _MEMBER, linked=True))

    @property
    def vertex_rule(self) -> Any:
        return _DERIVED.vertex_rule

    def series(self, left: State, right: State) -> State | None:
        z = _merge(left.target, right.source)
        if z in (None, _UNDOMINATED):
            return None
        cut_off = z == _MEMBER and not (left.linked or right.linked)
        sealed = left.sealed + right.sealed + cut_off
        return _join(left.source, right.target, left.linked and right.linked, sealed)

    def parallel(self, left: State, right: State) -> State | None:
        x, y = _merge(left.source, right.source), _merge(left.target, right.target)
        if x is None or y is None:
            return None
        return _join(x, y, left.linked or right.linked, left.sealed + right.sealed)

    def generalized(self, left: State, right: State) -> State | None:
        y, z = _merge(left.target, right.source), right.target
        if y is None or z == _UNDOMINATED:
            return None
        cut_off = z == _MEMBER and not right.linked
        return _join(left.source, y, left.linked, left.sealed + right.sealed + cut_off)

    def accepts(self, state: State) -> bool:
        components = sum(self.labels(state)) - state.linked + state.sealed
        return components == 1 and _UNDOMINATED not in (state.source, state.target)

    def labels(self, state: State) -> tuple[int, int]:
        return int(state.source == _MEMBER), int(state.target == _MEMBER)

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        members = [v for v in graph if labels[v]]
        dominates = all(labels[v] or any(labels[u] for u in graph[v]) for v in graph)
        return dominates and (not members or nx.is_connected(graph.subgraph(members)))

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"


CONNECTED: Problem[State] = Connected()
"""A dominating set that induces a connected subgraph. The graph must be connected."""

OUTER_CONNECTED = from_counts("outer-connected", _is_dominated, cap=1, connected={0})
"""A dominating set whose complement is connected or empty. The graph must be connected."""
