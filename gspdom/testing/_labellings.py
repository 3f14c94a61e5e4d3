"""Every labelling that a problem derives, and how often: a semiring of multisets."""

from __future__ import annotations

from collections import Counter
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom._fold.algorithm import table
from gspdom._graph.tree import ParseTree
from gspdom._problem import guard
from gspdom._problem.protocols import Problem
from gspdom._questions.sums import over_derivations
from gspdom._request.request import make_request
from gspdom._tuning import DEFAULT_BUDGET

Labellings: TypeAlias = Counter[int]
"""A labelling is an integer whose byte `v` is the label of vertex `v`."""


def unpack(labelling: int, size: int) -> dict[int, int]:
    """The label of each vertex."""
    return dict(enumerate(labelling.to_bytes(size, "little")))


def place(vertex: int, label: int) -> int:
    """The labelling of one vertex. Those of different vertices add up."""
    return label << 8 * vertex


def on_tree(tree: ParseTree[int], problem: Problem[Any]) -> Labellings:
    """The labellings of the accepted assignments of states."""
    found: Labellings = Counter()
    for state, inside in table(tree, problem, _MULTISETS, _alone).items():
        if guard.call(problem, "accepts", state):
            x, y = guard.labels(problem, state)
            found += _MULTISETS.mul(
                inside, Counter([place(tree.source, x) + place(tree.target, y)])
            )
    return found


def on_graph(graph: nx.Graph[int], problem: Problem[Any]) -> Labellings:
    """The same on a graph that has no parse tree."""
    return over_derivations(
        make_request(graph, problem), problem, _MULTISETS, _alone, DEFAULT_BUDGET
    )


def _alone(vertex: int, label: int) -> Labellings:
    return Counter([place(vertex, label)])


@attrs.frozen
class _Multisets:
    zero: Labellings = attrs.Factory(Counter)
    one: Labellings = attrs.Factory(lambda: Counter([0]))

    def add(self, a: Labellings, b: Labellings) -> Labellings:
        return a + b

    def mul(self, a: Labellings, b: Labellings) -> Labellings:
        """The two sides label different vertices, so no two pairs have the same sum."""
        return Counter({x + y: i * j for x, i in a.items() for y, j in b.items()})


_MULTISETS = _Multisets()
