"""`GraphLike`: the kinds of graph that the questions take, as a type checker sees them.

Another library's graph is described by a protocol, and never by its class. A class from a library
that is not installed, or that has no type stubs, would be `Any`, and then everything would pass.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from gspdom._graph.tree import ParseTree

if TYPE_CHECKING:
    import typing_extensions

    # The type of a vertex. The default is for graphs that give no clue to it, such as a data frame.
    V = typing_extensions.TypeVar("V", bound=Hashable, default=Any)
    # The same where a graph without a clue can only be an array or a matrix, which number theirs.
    V_int = typing_extensions.TypeVar("V_int", bound=Hashable, default=int)
else:  # Python 3.11 has no defaults.
    V = TypeVar("V", bound=Hashable)
    V_int = TypeVar("V_int", bound=Hashable)

V_co = TypeVar("V_co", covariant=True)


class _NetworkX(Protocol[V_co]):
    def __iter__(self) -> Iterator[V_co]: ...

    def is_multigraph(self) -> bool: ...


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


class _SparseMatrix(Protocol):
    def tocsr(self) -> Any: ...


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _Rustworkx(Protocol):
    def node_indices(self) -> Any: ...


class _Sage(Protocol):
    def edge_iterator(self) -> Any: ...


NamedGraph: TypeAlias = _NetworkX[V] | Mapping[V, Iterable[V]] | _Frame | _Igraph | _Sage
"""The kinds of graph whose vertices may be anything, even where a type checker cannot tell what."""

GraphLike: TypeAlias = (
    _NetworkX[V]
    | ParseTree[V]
    | Iterable[tuple[V, V] | list[V] | Set[V]]
    | Mapping[V, Iterable[V]]
    | NDArray[np.integer[Any]]
    | _Frame
    | _SparseMatrix
    | _Igraph
    | _Rustworkx
    | _Sage
)
"""A graph whose vertices have the type `V`, as in `GraphLike[str]`.

It is a `networkx.Graph` or `MultiGraph`, a parse tree, an iterable of vertex pairs, an (m, 2)
integer array, a data frame of two columns, a symmetric sparse matrix, a mapping from each vertex to
its neighbours, or a graph of igraph, rustworkx or Sage.
"""
