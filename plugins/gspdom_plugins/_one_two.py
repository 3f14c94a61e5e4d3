"""[1,2]-domination and total [1,2]-domination, with the states of Sharifani and Hooshmandasl.

A terminal's state (i, j) says that i of its dominators lie inside the piece and j outside. In the
paper's set M, (0, 0) means that the terminal is in the set. In M_t, for the total problem, members
need dominators too, so a third number is 1 for a member and 0 for any other vertex.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom import Problem, VertexRule
from gspdom_plugins._sigma_rho import interval_rule

Terminal: TypeAlias = tuple[int, ...]
State: TypeAlias = tuple[Terminal, Terminal]

M = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0))
M_T = tuple((i, j, k) for i, j in M[1:] for k in (0, 1))


def _label(x: Terminal) -> int:
    """1 if a terminal in state `x` is in the set, and otherwise 0."""
    return x[2] if len(x) == 3 else int(x == (0, 0))


def _fits_edge(x: Terminal, y: Terminal) -> bool:
    """Whether a terminal may be in state `x` on a single edge whose other end is in state `y`.

    Its one possible dominator inside the piece is the other end. The state (0, 0) keeps no count.
    """
    return x == (0, 0) or x[0] == _label(y)


@cache
def _merge(a: Terminal, b: Terminal) -> Terminal | None:
    """The state of a terminal that two pieces share, or None if they disagree.

    They must agree on membership and on i + j. The counts of dominators inside add up.
    """
    total, inside = a[0] + a[1], a[0] + b[0]
    if a[2:] != b[2:] or total != b[0] + b[1] or inside > total:
        return None
    return (inside, total - inside, *a[2:])


def _finished(x: Terminal | None) -> bool:
    """Whether the vertex expects no dominator from outside."""
    return x is not None and x[1] == 0


@attrs.frozen(repr=False)
class OneTwo:
    """Every vertex outside the set, or if `total` every vertex, has 1 or 2 neighbours in it.

    A piece's state is a pair of terminal states, from `M` or if `total` from `M_T`. Each counts the
    terminal's dominators inside the piece and guesses how many lie outside. When a vertex stops
    being a terminal, none may be left outside.
    """

    name: str
    total: bool

    @property
    def states(self) -> tuple[State, ...]:
        terminals = M_T if self.total else M
        return tuple(product(terminals, terminals))

    @property
    def leaf(self) -> tuple[State, ...]:
        return tuple((x, y) for x, y in self.states if _fits_edge(x, y) and _fits_edge(y, x))

    @property
    def isolated(self) -> tuple[int, ...]:
        return () if self.total else (1,)

    @property
    def componentwise(self) -> bool:
        return True

    @property
    def vertex_rule(self) -> VertexRule[Any]:
        return interval_rule(1, 2, self.total, self.name)

    def series(self, left: State, right: State) -> State | None:
        return (left[0], right[1]) if _finished(_merge(left[1], right[0])) else None

    def parallel(self, left: State, right: State) -> State | None:
        x, y = _merge(left[0], right[0]), _merge(left[1], right[1])
        return (x, y) if x and y else None

    def generalized(self, left: State, right: State) -> State | None:
        y = _merge(left[1], right[0])
        return (left[0], y) if y and _finished(right[1]) else None

    def accepts(self, state: State) -> bool:
        return all(map(_finished, state))

    def labels(self, state: State) -> tuple[int, int]:
        return _label(state[0]), _label(state[1])

    def is_solution(self, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> bool:
        judged = (v for v in graph if self.total or not labels[v])
        return all(1 <= sum(labels[u] for u in graph[v]) <= 2 for v in judged)

    def __repr__(self) -> str:
        return f"<problem {self.name!r}>"


ONE_TWO: Problem[State] = OneTwo("one-two", total=False)
"""Every vertex outside the set has one or two neighbours in it."""

TOTAL_ONE_TWO: Problem[State] = OneTwo("total-one-two", total=True)
"""Every vertex, in the set or not, has one or two neighbours in it."""
