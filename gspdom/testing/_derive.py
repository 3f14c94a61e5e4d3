"""Every labelling that a problem's combiners derive, and how often."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom._graph.tree import Parallel, ParseTree, Series, reduce_tree
from gspdom._problem.automaton import COMBINERS, Automaton
from gspdom._problem.protocols import Problem
from gspdom._questions.sums import fold

Labellings: TypeAlias = Counter[int]
"""A labelling is an integer whose byte `v` is the label of vertex `v`."""


def unpack(labelling: int, size: int) -> dict[int, int]:
    """The label of each vertex."""
    return dict(enumerate(labelling.to_bytes(size, "little")))


def place(vertex: int, label: int) -> int:
    """The labelling of one vertex. Those of different vertices add up."""
    return label << 8 * vertex


class TreeReader:
    """Follows a given parse tree, where the questions would build their own."""

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._partners: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
        for combiner, left, right, state in automaton.transitions:
            self._partners[COMBINERS[combiner], left].append((right, state))

    def derive(self, tree: ParseTree[int]) -> Labellings:
        """The labellings of the accepted assignments of states."""
        leaf = {state: Counter([0]) for state in self._automaton.leaf}
        table = reduce_tree(tree, lambda _: leaf, self._join)
        found: Labellings = Counter()
        for state in table.keys() & self._automaton.accepted:
            x, y = self._automaton.labels[state]
            ends = place(tree.source, x) + place(tree.target, y)
            found += _product(table[state], Counter([ends]))
        return found

    def _join(
        self, node: Any, left: dict[int, Labellings], right: dict[int, Labellings]
    ) -> dict[int, Labellings]:
        table: dict[int, Labellings] = defaultdict(Counter)
        combiner = type(node).__name__.lower()
        for a in left:
            for b, state in self._partners[combiner, a]:
                if b in right:
                    table[state].update(_product(left[a], right[b], self._closed(node, a, b)))
        return table

    def _closed(self, node: Any, a: int, b: int) -> int:
        if isinstance(node, Parallel):
            return 0
        child, state = (node.left, a) if isinstance(node, Series) else (node.right, b)
        return place(child.target, self._automaton.labels[state][1])


def derive_by_fold(graph: nx.Graph[int], problem: Problem[Any]) -> Labellings:
    """The labellings on a graph that has no parse tree."""
    return fold(graph, problem, _Multisets(), lambda v, label: Counter([place(v, label)]))


@attrs.frozen
class _Multisets:
    zero: Labellings = attrs.Factory(Counter)
    one: Labellings = attrs.Factory(lambda: Counter([0]))

    def add(self, a: Labellings, b: Labellings) -> Labellings:
        return a + b

    def mul(self, a: Labellings, b: Labellings) -> Labellings:
        return _product(a, b)


def _product(left: Labellings, right: Labellings, extra: int = 0) -> Labellings:
    """The two sides label different vertices, so no two pairs have the same sum."""
    return Counter({a + b + extra: i * j for a, i in left.items() for b, j in right.items()})
