"""List every labelling that a problem derives on a small graph, and how often it does.

This is the ordinary fold, in the semiring of multisets of labellings.
"""

from __future__ import annotations

from itertools import compress, product
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._fold.algorithm import table
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.batch import batch_of
from gspdom._graph.inputs import index_graph
from gspdom._graph.tree import ParseTree
from gspdom._problem import guard
from gspdom._problem.protocols import Problem
from gspdom._questions.sums import over_derivations
from gspdom._request.arguments import make_request

Labellings: TypeAlias = dict[int, int]
"""How often each labelling is derived. One is packed as an integer: byte v is vertex v's label."""


def unpack(labelling: int, size: int) -> dict[int, int]:
    """The label of each of the `size` vertices in a packed labelling."""
    return dict(enumerate(labelling.to_bytes(size, "little")))


def place(vertex: int, label: int) -> int:
    """The packed labelling of one vertex. Add those of different vertices to combine them."""
    return label << 8 * vertex


def on_tree(tree: ParseTree[int], problem: Problem[Any]) -> Labellings:
    """The labellings that the problem's combiners derive and accept on one parse tree."""
    found: Labellings = {}
    for state, inside in table(tree, problem, _MULTISETS, _singleton).items():
        if guard.call(problem, "accepts", state):
            x, y = guard.labels(problem, state)
            ends = {place(tree.source, x) + place(tree.target, y): 1}
            found = _MULTISETS.add(found, _MULTISETS.mul(inside, ends))
    return found


def on_graph(graph: nx.Graph[int], problem: Problem[Any], penalty: int | None = None) -> Labellings:
    """The labellings that the problem derives on any graph, by the route that `fold` takes.

    With a `penalty`, the prize-collecting problem is folded, and the labels are its extended
    labels.
    """
    request = attrs.evolve(make_request(graph, problem, penalty=penalty), penalties=None)
    return over_derivations(request, problem, _MULTISETS, _singleton, DEFAULT_BUDGET)


def by_truth_table(graph: nx.Graph[int], problem: CompiledProblem) -> Labellings:
    """The labellings that an `Enumerable` problem accepts on a graph, which it judges whole."""
    [verdicts] = problem.plugin.truth_tables(batch_of([index_graph(graph)]))
    every = product(range(len(problem.label_values.units)), repeat=len(graph))
    return {sum(map(place, graph, labels)): 1 for labels in compress(every, verdicts)}


def _singleton(vertex: int, label: int) -> Labellings:
    """The multiset with one labelling, of one vertex."""
    return {place(vertex, label): 1}


@attrs.frozen
class _Multisets:
    """The semiring of `Labellings`: `add` is multiset union, and `mul` combines every pair."""

    zero: Labellings = attrs.Factory(dict)
    one: Labellings = attrs.Factory(lambda: {0: 1})

    def add(self, a: Labellings, b: Labellings) -> Labellings:
        return {**a, **b, **{x: a[x] + b[x] for x in a.keys() & b.keys()}}

    def mul(self, a: Labellings, b: Labellings) -> Labellings:
        """The two sides label different vertices, so no two pairs have the same sum."""
        return {x + y: i * j for x, i in a.items() for y, j in b.items()}


_MULTISETS = _Multisets()
