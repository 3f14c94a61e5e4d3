"""Families of graphs: n copies of one cell, in a row or round a ring.

A cell and the links between its copies go in and are checked. The `Family` that comes out builds
the member for any n. Open families are also known as fasciagraphs, and closed ones as rotagraphs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from types import MappingProxyType
from typing import Any

import attrs
import networkx as nx

from gspdom._errors import InputError
from gspdom._graph.graph_like import GraphLike
from gspdom._graph.inputs import index_graph


@attrs.frozen(init=False, repr=False, getstate_setstate=False)
class Family:
    """A family of graphs whose member n has n copies of the graph `cell`, for every n from 1.

    A link `(u, v)` or `(u, v, k)` joins u in copy i to v in copy i + k, where k is 1 by default. If
    `closed`, copies are numbered modulo n. Each time that a link then wraps round, v becomes
    `twist[v]`; a link with a negative k undoes that. The twist is a permutation of the cell's
    vertices, as a mapping, and vertices that it omits are fixed.

    Attributes:
        links: The links, each as `(u, v, k)`.
        closed: Whether the last copies are linked to the first.

    Examples:
        >>> zigzag = Family([("a", "b")], [("b", "a")])
        >>> list(zigzag.graph(2).edges)
        [((0, 'a'), (0, 'b')), ((0, 'b'), (1, 'a')), ((1, 'a'), (1, 'b'))]
    """

    _vertices: tuple[Hashable, ...]
    _edges: tuple[tuple[Hashable, Hashable], ...]
    links: tuple[tuple[Hashable, Hashable, int], ...]
    closed: bool
    _twist: tuple[tuple[Hashable, Hashable], ...] = ()

    def __init__(
        self,
        cell: GraphLike[Any],
        links: Iterable[Sequence[Any]],
        *,
        closed: bool = False,
        twist: Mapping[Any, Any] | None = None,
    ) -> None:
        if twist is not None and not closed:
            raise InputError("A twist acts where links wrap round, so it needs closed=True.")
        graph = index_graph(cell).to_networkx()
        if not isinstance(links, Iterable):
            raise InputError(f"links is a collection of (u, v) or (u, v, k), not {links!r}.")
        given = sorted(links, key=repr) if isinstance(links, set | frozenset) else links
        known = set(graph)
        checked = tuple(dict.fromkeys(_checked_link(link, known) for link in given))
        moved = () if twist is None else _checked_twist(twist, graph)
        self.__attrs_init__(tuple(graph), tuple(graph.edges), checked, bool(closed), moved)

    @property
    def cell(self) -> nx.Graph[Any]:
        """A copy of the cell."""
        graph: nx.Graph[Any] = nx.empty_graph(self._vertices)
        graph.add_edges_from(self._edges)
        return graph

    @property
    def twist(self) -> Mapping[Any, Any]:
        """The image of each vertex that the twist moves. It is empty if there is no twist."""
        return MappingProxyType(dict(self._twist))

    def graph(self, n: int) -> nx.Graph[tuple[int, Any]]:
        """The member with n copies, on the vertices (i, v), without loops or repeated edges."""
        n = copies(n)
        graph: nx.Graph[tuple[int, Any]] = nx.Graph()
        graph.add_nodes_from((i, v) for i in range(n) for v in self._vertices)
        graph.add_edges_from((a, b) for a, b in self._pairs(n) if a != b and b in graph)
        return graph

    def __repr__(self) -> str:
        shape = f"{len(self._vertices)} vertices and {len(self._edges)} edges"
        twist = f", twisted by {dict(self._twist)}" * bool(self._twist)
        links = f"links {list(self.links)}{twist}"
        return f"<{'closed ' * self.closed}family of cells with {shape}, and {links}>"

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in attrs.fields(Family)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__attrs_init__(**{name.lstrip("_"): value for name, value in state.items()})

    def _pairs(self, n: int) -> Iterator[tuple[tuple[int, Any], tuple[int, Any]]]:
        """The ends of each edge and link of member n, even loops and links that overhang."""
        twist = dict(self._twist)
        for i in range(n):
            for u, v, k in (*((u, v, 0) for u, v in self._edges), *self.links):
                wraps, j = divmod(i + k, n) if self.closed else (0, i + k)
                yield (i, u), (j, _twisted(v, twist, wraps) if wraps else v)


def strip(graph: GraphLike[Any]) -> Family:
    """The product of a graph and the path on n vertices. A strip of paths is a grid."""
    cell = index_graph(graph).to_networkx()
    return Family(cell, [(v, v) for v in cell])


def ring(graph: GraphLike[Any], *, twist: Mapping[Any, Any] | None = None) -> Family:
    """The product of a graph and the cycle on n vertices. A ring of one edge is a prism.

    With `twist={0: 1, 1: 0}`, as in `Family`, a ring of the edge (0, 1) is a Möbius ladder.
    """
    cell = index_graph(graph).to_networkx()
    return Family(cell, [(v, v) for v in cell], closed=True, twist=twist)


def petersen(k: int) -> Family:
    """The generalized Petersen graphs P(n, k). Vertex 0 of a cell is outer, and vertex 1 inner."""
    return Family([(0, 1)], [(0, 0), (1, 1, copies(k, "k"))], closed=True)


def copies(n: object, name: str = "n") -> int:
    """Return `n` as an int, or raise `InputError` unless it is a whole number from 1."""
    if not isinstance(n, Integral) or n < 1:
        raise InputError(f"{name} is a whole number from 1, not {n!r}.")
    return int(n)


def _checked_link(link: Any, known: set[Hashable]) -> tuple[Hashable, Hashable, int]:
    """Return the link as (u, v, k), or raise `InputError`. `known` has the cell's vertices."""
    is_link = isinstance(link, Sequence) and not isinstance(link, str) and len(link) in (2, 3)
    if not is_link or not isinstance((*link, 1)[2], Integral):
        raise InputError(f"A link is (u, v), or (u, v, k) with a whole number k, not {link!r}.")
    for end in link[:2]:
        if not isinstance(end, Hashable) or end not in known:
            raise InputError(f"The link {link!r} names {end!r}, which is not a vertex of the cell.")
    return link[0], link[1], int((*link, 1)[2])


def _checked_twist(twist: object, cell: nx.Graph[Any]) -> tuple[tuple[Hashable, Hashable], ...]:
    """Check that the twist permutes the cell, and return (v, image) for each vertex that moves.

    Only a mapping is accepted, as a list could be either a cycle or the image of each vertex.
    """
    if not isinstance(twist, Mapping):
        raise InputError(f"twist is a mapping, such as {{0: 1, 1: 0}}, not {twist!r}.")
    for end in *twist, *twist.values():
        if end not in cell:
            raise InputError(f"The twist names {end!r}, which is not a vertex of the cell.")
    own = {v: v for v in cell}  # 1.0 is the vertex 1.
    images = {v: own[twist[v]] if v in twist else v for v in cell}
    for image, count in Counter(images.values()).items():
        if count > 1:
            sources = " and ".join(repr(v) for v in cell if images[v] == image)
            raise InputError(f"The twist is no permutation: it takes {sources} to {image!r}.")
    return tuple((v, image) for v, image in images.items() if v != image)


def _twisted(vertex: Hashable, twist: Mapping[Hashable, Hashable], times: int) -> Hashable:
    """The image of `vertex` after `times` twists. A negative number applies the inverse."""
    orbit = [vertex]
    while (following := twist.get(orbit[-1], vertex)) != vertex:
        orbit.append(following)
    return orbit[times % len(orbit)]
