"""Many small graphs in one set of arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.indexed import IndexedGraph


class Batch(NamedTuple):
    """Graph `g` has the vertices from `first[g]` and the edges from `start[g]`, up to the next's.

    The ends of its edges are numbered from 0. It has no loops.
    """

    first: Array
    start: Array
    tails: Array
    heads: Array

    @property
    def sizes(self) -> Array:
        """The number of vertices of each graph."""
        sizes: Array = self.first[1:] - self.first[:-1]
        return sizes

    def where(self, kept: Array) -> Batch:
        """Only some of the graphs."""
        if kept.all():
            return self
        counts = np.diff(self.start)
        edges = kept.repeat(counts)
        return Batch(
            bounds(self.sizes[kept]), bounds(counts[kept]), self.tails[edges], self.heads[edges]
        )

    def run(self, begin: int, end: int) -> Batch:
        """The graphs from `begin` up to `end`."""
        first, start = self.first[begin : end + 1], self.start[begin : end + 1]
        edges = slice(start[0], start[-1])
        return Batch(first - first[0], start - start[0], self.tails[edges], self.heads[edges])

    def union(self) -> IndexedGraph[int]:
        """All of them as one graph."""
        shift = self.first[:-1].astype(np.int32).repeat(np.diff(self.start))
        return IndexedGraph(range(self.first[-1]), self.tails + shift, self.heads + shift)

    def owners(self, vertices: Array) -> Array:
        """The graph of each of some vertices of the union."""
        owners: Array = self.first.searchsorted(vertices, "right") - 1
        return owners


def batch_of(graphs: Sequence[IndexedGraph[Any]]) -> Batch:
    """There must be at least one."""
    first, start = bounds([len(g.vertices) for g in graphs]), bounds([len(g.tails) for g in graphs])
    tails, heads = (
        np.concatenate([g.tails for g in graphs]),
        np.concatenate([g.heads for g in graphs]),
    )
    return Batch(first, start, tails, heads)


def bounds(lengths: Any) -> Array:
    """Where each of these runs begins when they are laid end to end; then their total."""
    found = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=found[1:])
    return found
