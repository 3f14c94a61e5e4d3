"""An indexed graph as NetworkX sees it. For one look, that is far cheaper than a copy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import networkx as nx
import numpy as np

from gspdom._graph.batch import bounds
from gspdom._graph.indexed import IndexedGraph


def networkx_view(graph: IndexedGraph[Any]) -> nx.Graph[int]:
    """The simple graph on the vertices' numbers. It is frozen, as NetworkX's own views are."""
    view: Any = nx.Graph()
    view._adj = _Neighbours(graph)
    view._node = dict.fromkeys(view._adj, _Neighbours.NO_DATA)
    frozen: nx.Graph[int] = nx.freeze(view)
    return frozen


class _Neighbours(Mapping[int, Any]):
    NO_DATA: Mapping[str, Any] = {}

    def __init__(self, graph: IndexedGraph[Any]) -> None:
        tails, heads = graph.simple_edges()
        tails, heads = np.concatenate([heads, tails]), np.concatenate([tails, heads])
        self._vertices = range(len(graph.vertices))
        self._first = bounds(np.bincount(tails, minlength=len(self._vertices))).data
        self._heads = heads[tails.argsort(kind="stable")].data

    def __getitem__(self, v: int) -> dict[int, Any]:
        if v not in self._vertices:
            raise KeyError(v)
        return dict.fromkeys(self._heads[self._first[v] : self._first[v + 1]], self.NO_DATA)

    def __iter__(self) -> Iterator[int]:
        return iter(self._vertices)

    def __len__(self) -> int:
        return len(self._vertices)
