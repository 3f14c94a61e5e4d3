"""A graph of igraph, rustworkx or Sage goes in, and its vertices, edges and attributes come out.

These libraries are never imported: their graphs are recognised by the members that they have.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from gspdom._errors import InputError

# Names of members that suggest that an object of an unknown type is a graph.
_OF_VERTICES = re.compile(r"node|vert(?:ex|ices)|^vs$")
_OF_EDGES = re.compile(r"edge|neighbo|adj|^(?:es|arcs|links)$")


class Foreign(NamedTuple):
    """Another library's graph, behind one interface. Edges and data are read only on demand."""

    vertices: Sequence[Hashable]
    edges: Callable[[], Iterable[tuple[Any, Any]]]
    data: Callable[[], Iterable[object]]  # each vertex's payload; a mapping holds its attributes


def foreign_graph(graph: Any) -> Foreign | None:
    """Wrap a graph of igraph, rustworkx or Sage. Returns None for an object that is no graph.

    An object of an unknown type whose members suggest both vertices and edges is refused, since
    iterating over it might not give its edges. So is a directed graph.
    """
    if hasattr(graph, "get_edgelist") and hasattr(graph, "vs"):
        return _igraph(graph)
    if hasattr(graph, "node_indices") and hasattr(graph, "edge_list"):
        return _rustworkx(graph)
    if hasattr(graph, "is_directed") and (
        hasattr(graph, "edge_iterator") or type(graph).__module__.startswith("sage.")
    ):
        return _sage(graph)
    members = [name.lower() for name in dir(graph) if not name.startswith("_")]
    if any(map(_OF_VERTICES.search, members)) and any(map(_OF_EDGES.search, members)):
        raise InputError(
            f"This {type(graph).__name__} has vertices and edges of its own, and is no kind of "
            "graph that is known here. Pass a mapping from each vertex to its neighbours."
        )
    return None


def directed(remedy: str) -> InputError:
    """The error for a directed graph. `remedy` is the expression that makes it undirected."""
    return InputError(
        "The graph is directed, and these problems are about undirected graphs. "
        f"Pass {remedy} to ignore the directions."
    )


def _igraph(graph: Any) -> Foreign:
    """Wrap an igraph graph. Vertices go by `name` if each has a distinct one, or else by index."""
    if graph.is_directed():
        raise directed("graph.as_undirected()")
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    is_named = all(isinstance(name, Hashable) and name is not None for name in names)
    vertices = names if is_named and len(set(names)) == graph.vcount() else range(graph.vcount())
    return Foreign(
        vertices,
        lambda: ((vertices[u], vertices[v]) for u, v in graph.get_edgelist()),
        lambda: (_without_none(vertex.attributes()) for vertex in graph.vs),
    )


def _without_none(attributes: Mapping[str, object]) -> dict[str, object]:
    """Drop the attributes that are None: igraph gives every vertex every attribute, set or not."""
    return {name: value for name, value in attributes.items() if value is not None}


def _rustworkx(graph: Any) -> Foreign:
    if hasattr(graph, "in_degree"):
        raise directed("graph.to_undirected()")
    return Foreign(list(graph.node_indices()), graph.edge_list, graph.nodes)


def _sage(graph: Any) -> Foreign:
    if graph.is_directed():
        raise directed("graph.to_undirected()")
    vertices = list(graph)
    return Foreign(
        vertices,
        lambda: graph.edges(labels=False, sort=False),
        lambda: map(graph.get_vertex, vertices),
    )
