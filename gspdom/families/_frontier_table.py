"""The vertices that still await an edge, and the gates that lead from one such set to the next."""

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

Vertex: TypeAlias = tuple[int, Any]

_BYTES_PER_TRANSITION = (
    1_000  # The gates are made several times, and tables may hold long integers.
)


class TooWide(Exception):
    """Its argument is the number of open vertices."""


@attrs.define(eq=False)
class Frontier:
    """A row is one entry of the table: each open vertex's state, and then any partition."""

    rule: CompiledRule
    meter: Meter = attrs.field(converter=Meter)
    vertices: list[Vertex] = attrs.Factory(list)
    edges_left: Counter[Vertex] = attrs.Factory(Counter)  # how many edges each has yet to meet
    rows: Array = attrs.field()
    operations: list[TransitionTables] = attrs.Factory(list)

    @rows.default
    def _one_empty_row(self) -> Array:
        return np.zeros((1, 1 if self.rule.connected else 0), np.int8)

    def with_rows(self, rows: Array) -> Frontier:
        """A front with the same vertices, these rows and no gates yet."""
        return Frontier(
            self.rule, self.meter.limits, [*self.vertices], self.edges_left.copy(), rows
        )

    def add_vertices(
        self,
        graph: nx.Graph[Vertex],
        vertices: Iterable[Vertex],
        is_kept: Callable[[Vertex, Vertex], bool] = lambda *_: False,
    ) -> None:
        """Take in each vertex. An older one closes after its last edge, unless it `is_kept`."""
        for v in vertices:
            self._open(v, len(graph[v]))
            for u in graph[v]:
                if u in self.vertices:
                    self.add_edge(u, v)
            self._close([u for u in self.vertices if not (self.edges_left[u] or is_kept(u, v))])

    def add_edge(self, u: Vertex, v: Vertex) -> None:
        """Take in an edge between open vertices."""
        self.edges_left.subtract([u, v])
        i, j, tables = self.vertices.index(u), self.vertices.index(v), self.rule.vertex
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
        """All the gates, once every vertex is closed. They end in a table of one entry."""
        self._close([*self.vertices])
        if self.rule.connected:
            self.renumber(np.zeros(len(self.rows), np.int64), 1)
        return self.operations

    def renumber(self, entries: Array, size: int) -> None:
        """End the gates with one that takes each row to its entry in a table of this size."""
        self.operations.append(transition_table(size, np.arange(len(entries)), 0, entries, 0))

    def _open(self, vertex: Vertex, degree: int) -> None:
        if self.rule.connected:
            states, partitions = np.hsplit(self.rows, [len(self.vertices)])
            self.rows = np.hstack([states, connectivity.with_new_vertex(partitions)])
        self.rows = np.insert(self.rows, len(self.vertices), self.rule.vertex.identity, axis=1)
        self.vertices.append(vertex)
        self.edges_left[vertex] = degree

    def _close(self, vertices: Sequence[Vertex]) -> None:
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
        """The states and the partitions of these rows, which the budget must have room for."""
        self.meter.held += _BYTES_PER_TRANSITION * len(source)
        if self.meter.stop(is_done=True) or len(self.vertices) > connectivity.MOST_OPEN:
            raise TooWide(len(self.vertices))
        return np.hsplit(self.rows[source], [len(self.vertices)])

    def _is_inside(self, labels: Array) -> Array:
        return np.isin(labels, list(self.rule.connected))

    def _add_operation(self, source: Array, rows: Array, labels: Array | None = None) -> None:
        """Add the operation that takes each `source` to its row, closing a vertex if `labels`."""
        entry, self.rows = distinct_rows(rows)
        closes, label = labels is not None, 0 if labels is None else labels
        self.operations.append(transition_table(len(self.rows), source, closes, entry, label))


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """The entry of each row, and the row of each entry."""
    codes, size = np.zeros(len(rows), np.int64), 1
    for column in np.ascontiguousarray(rows.T):
        base = int(column.max(initial=0)) + 1
        if size * base >= 2**63:
            codes, size = np.unique(codes, return_inverse=True)[1], len(rows)
        codes, size = codes * base + column, size * base
    _, first, entry = np.unique(codes, return_index=True, return_inverse=True)
    return entry, rows[first]
