"""Every accepted kind of graph, brought to one form: numbered vertices and flat edge arrays."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar, Union

import attrs
import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gspdom._errors import InputError
from gspdom._graph.tree import NODE_TYPES, ParseTree, tree_edges
from gspdom._kernel import Array

if TYPE_CHECKING:
    import typing_extensions

    # The type of a vertex. An array gives a type checker no clue to it, hence the default.
    V = typing_extensions.TypeVar("V", bound=Hashable, default=int)
    GraphLike: TypeAlias = (
        nx.Graph[V] | ParseTree[V] | Iterable[tuple[V, V]] | NDArray[np.integer[Any]]
    )
else:  # At run time nx.Graph takes no type argument, and TypeVar no default.
    V = TypeVar("V", bound=Hashable)
    GraphLike = Union[nx.Graph, ParseTree[V], Iterable[tuple[V, V]], np.ndarray]  # noqa: UP007

_KINDS = "a networkx graph, a parse tree, an iterable of vertex pairs or an (m, 2) integer array"

# Below this many vertices a dict is quicker than setting up an array look-up.
_FEW = 200
_STORED = np.dtype("<i4")


@attrs.frozen(eq=False)
class IndexedGraph(Generic[V]):
    """Edge `i` joins `vertices[tails[i]]` and `vertices[heads[i]]`. It may repeat, but not loop."""

    vertices: Sequence[V]
    tails: Array
    heads: Array

    def positions(self) -> dict[V, int]:
        """The number of each vertex."""
        return dict(zip(self.vertices, range(len(self.vertices)), strict=True))

    def to_networkx(self) -> nx.Graph[V]:
        """The simple graph."""
        name = self.vertices.__getitem__
        graph: nx.Graph[V] = nx.Graph()
        graph.add_nodes_from(self.vertices)
        graph.add_edges_from(
            zip(map(name, self.tails.tolist()), map(name, self.heads.tolist()), strict=True)
        )
        return graph

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (
            self.vertices,
            self.tails.astype(_STORED).tobytes(),
            self.heads.astype(_STORED).tobytes(),
        )


def _restore(vertices: Sequence[V], *ends: bytes) -> IndexedGraph[V]:
    """Pickles hold bytes, as an array could come back unaligned or read-only and fail a kernel."""
    return IndexedGraph(vertices, *(np.frombuffer(e, _STORED).astype(np.int32) for e in ends))


def index_graph(graph: GraphLike[V]) -> IndexedGraph[V]:
    """Number the vertices of any accepted kind of graph."""
    if isinstance(graph, nx.Graph):
        return _from_networkx(graph)
    if isinstance(graph, NODE_TYPES):
        return _from_pairs(tree_edges(graph))
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph))
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError(f"A graph is {_KINDS}. To read a file, use gspdom.read_graphs.")
    if isinstance(graph, set | frozenset):
        return _from_pairs(sorted(map(_ordered, graph), key=repr))
    if isinstance(graph, dict) or not isinstance(graph, Iterable):
        raise InputError(f"A graph is {_KINDS}, not {reprlib.repr(graph)}.")
    return _from_pairs(graph)


def locate(positions: Mapping[V, int], vertex: V, role: str) -> int:
    """The number of a vertex that the caller named in `role`."""
    try:
        return positions[vertex]
    except (KeyError, TypeError):
        raise InputError(f"{role} names {vertex!r}, which is not a vertex of the graph.") from None


def _from_networkx(graph: nx.Graph[V]) -> IndexedGraph[V]:
    if graph.is_directed():
        raise InputError(
            "The graph is directed, and these problems are about undirected graphs. "
            "Pass graph.to_undirected() to ignore the directions."
        )
    vertices = list(map(itemgetter(0), graph.adjacency()))
    rows = list(map(itemgetter(1), graph.adjacency()))
    degrees = np.fromiter(map(len, rows), np.intp, len(rows))
    tails = np.arange(len(rows), dtype=np.int32).repeat(degrees)
    heads = _numbers(vertices, rows, len(tails))
    forward = (tails < heads).nonzero()[0]
    return IndexedGraph(vertices, tails[forward], heads[forward])


def _numbers(vertices: list[V], rows: list[Iterable[V]], count: int) -> Array:
    """The position in `vertices` of each item of each row. Close integers need no hashing."""
    size = len(vertices)
    if size >= _FEW and all(issubclass(t, int | np.integer) for t in set(map(type, vertices))):
        try:
            names = np.fromiter(vertices, np.int64, size)
            low, high = int(names.min()), int(names.max())
            if high - low < 8 * size:
                table = np.empty(high - low + 1, np.int32)
                table[names - low] = np.arange(size, dtype=np.int32)
                ends = np.fromiter(chain.from_iterable(rows), np.int64, count)
                ends -= low
                return table.take(ends)
        except (OverflowError, TypeError):  # Too large, or a neighbour spelt as another type.
            pass
    position = dict(zip(vertices, range(size), strict=True))
    return np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int32, count)


def _from_pairs(pairs: Iterable[Any]) -> IndexedGraph[Any]:
    position: dict[Hashable, int] = {}
    ends: list[int] = []
    for pair in pairs:
        try:
            u, v = pair if type(pair) is tuple else _ordered(pair)
            ends += (position.setdefault(u, len(position)), position.setdefault(v, len(position)))
        except (TypeError, ValueError):
            raise InputError(
                f"Each edge must be a pair of hashable vertices, but edge {len(ends) // 2} "
                f"is {reprlib.repr(pair)}."
            ) from None
    return _without_loops(list(position), np.array(ends, np.int32))


def _ordered(pair: Any) -> Any:
    """A pair in an order that does not depend on the process's hash seed. Text is no pair."""
    if isinstance(pair, str | bytes):
        raise InputError(f"Each edge must be a pair of vertices, not the text {pair!r}.")
    return sorted(pair, key=repr) if isinstance(pair, set | frozenset) else pair


def _from_array(edges: Array) -> IndexedGraph[Any]:
    if edges.shape in ((0,), (0, 2)):
        return _from_pairs(())
    if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
        raise InputError(
            f"An edge array must hold integers in the shape (m, 2), but this one holds "
            f"{edges.dtype} in the shape {edges.shape}. "
            "For an adjacency matrix, pass networkx.from_numpy_array(matrix)."
        )
    ends = edges.ravel()
    if ends.min() < 0 or ends.max() > 4 * len(ends):
        names, numbers = np.unique(ends, return_inverse=True)
        return _without_loops(names.tolist(), numbers.astype(np.int32))
    ends = ends.astype(np.intp, copy=False)
    used = np.zeros(ends.max() + 1, np.bool_)
    used[ends] = True
    number = used.cumsum(dtype=np.int32) - 1
    return _without_loops(used.nonzero()[0].tolist(), number.take(ends))


def _without_loops(vertices: list[V], ends: Array) -> IndexedGraph[V]:
    tails, heads = ends[0::2], ends[1::2]
    proper = tails != heads
    return IndexedGraph(vertices, tails[proper], heads[proper])
