"""Frontier-based dynamic programming, recorded as transition tables.

A vertex rule and the vertices of a graph, in order, go in. Out comes a list of operations: one for
each edge, and one for each vertex as it closes. No values are computed here, so the same operations
serve every semiring.

The frontier is the set of open vertices: those that have been added and not yet closed, like a bag
of a path decomposition. The table has an entry for each combination of their states that can arise.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import attrs
import networkx as nx
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Meter
from gspdom._fold.compiled.compiled_rule import CompiledRule
from gspdom._fold.compiled.transitions import TransitionTables, transition_table
from gspdom._fold.compiled.vertex_tables import INCOMPATIBLE
from gspdom._problem import connectivity

Vertex: TypeAlias = tuple[int, Any]  # the number of a copy, and a vertex of the cell

# It is generous because the operations are made several times, and tables may hold long integers.
_BYTES_PER_TRANSITION = 1_000


class TooWide(Exception):
    """The frontier outgrew the budget. The argument is the number of open vertices."""


@attrs.define(eq=False)
class Frontier:
    """The open vertices, the entries of their table, and the operations recorded so far.

    Row i of `rows` describes entry i. It has the state of each of `vertices`, followed by the
    connectivity partition if the rule has `connected=`.
    """

    rule: CompiledRule
    meter: Meter = attrs.field(converter=Meter)
    vertices: list[Vertex] = attrs.Factory(list)
    edges_left: Counter[Vertex] = attrs.Factory(Counter)  # edges not yet added, by vertex
    rows: Array = attrs.field()
    operations: list[TransitionTables] = attrs.Factory(list)

    @rows.default
    def _one_empty_row(self) -> Array:
        return np.zeros((1, 1 if self.rule.connected else 0), np.int8)

    def with_rows(self, rows: Array) -> Frontier:
        """A new frontier with the same open vertices, the given rows and no operations."""
        return Frontier(
            self.rule, self.meter.limits, [*self.vertices], self.edges_left.copy(), rows
        )

    def add_vertices(
        self,
        graph: nx.Graph[Vertex],
        vertices: Iterable[Vertex],
        is_kept: Callable[[Vertex, Vertex], bool] = lambda *_: False,
    ) -> None:
        """Open each vertex in order, with its edges to the vertices that are open already.

        A vertex u closes once it has all its edges in `graph`, unless `is_kept(u, newest)`, where
        `newest` is the vertex just added.
        """
        for v in vertices:
            self._open(v, len(graph[v]))
            for u in graph[v]:
                if u in self.vertices:
                    self.add_edge(u, v)
            self._close([u for u in self.vertices if not (self.edges_left[u] or is_kept(u, v))])

    def add_edge(self, u: Vertex, v: Vertex) -> None:
        """Record the operation that adds an edge between two open vertices."""
        self.edges_left.subtract([u, v])
        i, j, tables = self.vertices.index(u), self.vertices.index(v), self.rule.vertex
        # Each outcome of a single edge is a pair of states, to be merged into those of u and v.
        xs, ys = np.array(sorted({e[3:] for e in tables.edges}), np.int64).reshape(-1, 2).T
        left, right = tables.merge[:, xs], tables.merge[:, ys]
        fits = (left != INCOMPATIBLE)[self.rows[:, i]] & (right != INCOMPATIBLE)[self.rows[:, j]]
        source, outcome = fits.nonzero()
        states, partitions = self._split_rows(source)
        states[:, i], states[:, j] = left[states[:, i], outcome], right[states[:, j], outcome]
        kept: Array | slice = slice(None)
        if self.rule.connected:
            is_inside = self._is_inside(tables.label[states[:, [i, j]]])
            partitions, kept = connectivity.with_edge(partitions, i, j, is_inside)
        self._add_operation(source[kept], np.hstack([states, partitions])[kept])

    def close_all(self) -> list[TransitionTables]:
        """Close every open vertex and return all the operations. The last table has one entry."""
        self._close([*self.vertices])
        if self.rule.connected:
            self.renumber(np.zeros(len(self.rows), np.int64), 1)
        return self.operations

    def renumber(self, entries: Array, size: int) -> None:
        """Record an operation that takes row i to entry `entries[i]` of a table of `size`."""
        self.operations.append(transition_table(size, np.arange(len(entries)), 0, entries, 0))

    def _open(self, vertex: Vertex, degree: int) -> None:
        """Add a column for the vertex, in the identity state. No entry changes its number."""
        if self.rule.connected:
            states, partitions = np.hsplit(self.rows, [len(self.vertices)])
            self.rows = np.hstack([states, connectivity.with_new_vertex(partitions)])
        self.rows = np.insert(self.rows, len(self.vertices), self.rule.vertex.identity, axis=1)
        self.vertices.append(vertex)
        self.edges_left[vertex] = degree

    def _close(self, vertices: Sequence[Vertex]) -> None:
        """Record an operation for each vertex, which drops its column and gives it its label.

        An entry survives only if the vertex is met. A vertex that is still in the identity state
        has no edge, and takes each label that an isolated vertex may have.
        """
        tables = self.rule.vertex
        allowed = tables.closed[:, None] & (tables.label[:, None] == np.arange(256))
        allowed[tables.identity, list(tables.isolated)] = True
        labels = allowed.any(axis=0).nonzero()[0]
        for vertex in vertices:
            i = self.vertices.index(vertex)
            source, which = allowed[:, labels][self.rows[:, i]].nonzero()
            states, partitions = self._split_rows(source)
            kept: Array | slice = slice(None)
            if self.rule.connected:
                is_inside = self._is_inside(labels[which])
                partitions, kept = connectivity.without_vertex(partitions, i, is_inside)
            del self.vertices[i]
            rows = np.hstack([np.delete(states, i, axis=1), partitions])
            self._add_operation(source[kept], rows[kept], labels[which[kept]])

    def _split_rows(self, source: Array) -> list[Array]:
        """The states and the partitions of the rows numbered in `source`.

        Each will be a transition and is charged to the budget. Raises `TooWide` if that is
        exceeded.
        """
        self.meter.held += _BYTES_PER_TRANSITION * len(source)
        if self.meter.stop(is_done=True) or len(self.vertices) > connectivity.MOST_OPEN:
            raise TooWide(len(self.vertices))
        return np.hsplit(self.rows[source], [len(self.vertices)])

    def _is_inside(self, labels: Array) -> Array:
        """Whether each label is one of those that must induce a connected subgraph."""
        return np.isin(labels, list(self.rule.connected))

    def _add_operation(self, source: Array, rows: Array, labels: Array | None = None) -> None:
        """Record the operation that takes entry `source[i]` to the entry of `rows[i]`.

        The distinct rows become the new table. `labels` is given if a vertex closes, and has its
        label in each transition.
        """
        entry, self.rows = distinct_rows(rows)
        closes, label = labels is not None, 0 if labels is None else labels
        self.operations.append(transition_table(len(self.rows), source, closes, entry, label))


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Return the index of each row among the distinct rows, and those rows in sorted order.

    Rows are compared as mixed-radix integers, which are renumbered whenever they would overflow.
    """
    codes, size = np.zeros(len(rows), np.int64), 1
    for column in np.ascontiguousarray(rows.T):
        base = int(column.max(initial=0)) + 1
        if size * base >= 2**63:
            codes, size = np.unique(codes, return_inverse=True)[1], len(rows)
        codes, size = codes * base + column, size * base
    _, first, entry = np.unique(codes, return_index=True, return_inverse=True)
    return entry, rows[first]
