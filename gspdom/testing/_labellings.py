"""Every labelling that a problem derives, and how often: a semiring of multisets."""

from __future__ import annotations

from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._fold.algorithm import table
from gspdom._graph.tree import ParseTree
from gspdom._problem import guard
from gspdom._problem.protocols import Problem
from gspdom._questions.sums import over_derivations
from gspdom._request.arguments import make_request

Labellings: TypeAlias = dict[int, int]
"""How often each is derived. A labelling is an integer whose byte `v` is vertex `v`'s label."""


def unpack(labelling: int, size: int) -> dict[int, int]:
    """The label of each vertex."""
    return dict(enumerate(labelling.to_bytes(size, "little")))


def place(vertex: int, label: int) -> int:
    """The labelling of one vertex. Those of different vertices add up."""
    return label << 8 * vertex


def on_tree(tree: ParseTree[int], problem: Problem[Any]) -> Labellings:
    """The labellings of the accepted assignments of states."""
    found: Labellings = {}
    for state, inside in table(tree, problem, _MULTISETS, _singleton).items():
        if guard.call(problem, "accepts", state):
            x, y = guard.labels(problem, state)
            ends = {place(tree.source, x) + place(tree.target, y): 1}
            found = _MULTISETS.add(found, _MULTISETS.mul(inside, ends))
    return found


def on_graph(graph: nx.Graph[int], problem: Problem[Any], penalty: int | None = None) -> Labellings:
    """The same on a graph that has no parse tree. With a penalty, they are lenient marks."""
    request = attrs.evolve(make_request(graph, problem, penalty=penalty), penalties=None)
    return over_derivations(request, problem, _MULTISETS, _singleton, DEFAULT_BUDGET)


def _singleton(vertex: int, label: int) -> Labellings:
    return {place(vertex, label): 1}


@attrs.frozen
class _Multisets:
    zero: Labellings = attrs.Factory(dict)
    one: Labellings = attrs.Factory(lambda: {0: 1})

    def add(self, a: Labellings, b: Labellings) -> Labellings:
        return {**a, **b, **{x: a[x] + b[x] for x in a.keys() & b.keys()}}

    def mul(self, a: Labellings, b: Labellings) -> Labellings:
        """The two sides label different vertices, so no two pairs have the same sum."""
        return {x + y: i * j for x, i in a.items() for y, j in b.items()}


_MULTISETS = _Multisets()
