"""A graph as its file gives it, and the simple graph that it stands for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import attrs
import networkx as nx

from gspdom._files.faults import Fault, excerpt


@attrs.frozen
class Draft:
    """A checked graph that may still have loops, repeats and directions. It is cheap to pickle.

    Attributes:
        vertices: In the order of the file.
        edges: Pairs of those vertices.
        attributes: The node attributes of the vertices that have any.
        directed: The line that declares the graph directed, or 0.
        labelled: Whether the format keeps names for people in the attribute `label`.
        notes: What the reader assumed, for the command to mention.
    """

    vertices: Sequence[Hashable]
    edges: Sequence[tuple[Hashable, Hashable]]
    attributes: Mapping[Any, Mapping[str, Any]] = attrs.field(factory=dict)
    directed: int = 0
    labelled: bool = False
    notes: tuple[str, ...] = ()


class Node(NamedTuple):
    """A vertex as GML, GraphML and JSON declare it."""

    line: int
    id: Hashable
    attributes: Mapping[str, Any]


class Link(NamedTuple):
    """An edge as GML, GraphML and JSON declare it."""

    line: int
    source: Hashable
    target: Hashable


def assemble(
    nodes: Iterable[Node], links: Iterable[Link], *, directed: int, labelled: bool
) -> Draft:
    """Check that ids are unique and that edges join declared nodes."""
    attributes: dict[Hashable, Mapping[str, Any]] = {}
    for node in nodes:
        if node.id in attributes:
            raise Fault(node.line, f"the node id {excerpt(node.id)} is used twice")
        attributes[node.id] = node.attributes
    edges = [_ends(link, attributes) for link in links]
    return Draft(list(attributes), edges, attributes, directed, labelled)


def simple_graph(draft: Draft) -> nx.Graph[Any]:
    """The undirected graph without loops or repeats."""
    graph: nx.Graph[Any] = nx.Graph()
    graph.add_nodes_from(draft.vertices)
    for vertex, attributes in draft.attributes.items():
        graph.nodes[vertex].update(attributes)
    graph.add_edges_from(edge for edge in draft.edges if edge[0] != edge[1])
    return graph


def _ends(link: Link, declared: Mapping[Hashable, object]) -> tuple[Hashable, Hashable]:
    for end in link.source, link.target:
        if end not in declared:
            raise Fault(link.line, f"an edge ends at {excerpt(end)}, which is the id of no node")
    return link.source, link.target
