"""The public `parse`, `to_graph` and `is_gsp`: from a graph to a parse tree of objects, and back.

The parsing itself is series-parallel reduction, in `reduction.py` and `forest.py`. This file checks
that the forest is a single tree, and makes the node objects of `tree.py` from its arrays.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import networkx as nx

from gspdom._errors import InputError
from gspdom._graph.forest import PARALLEL, SERIES, Forest, build_forest
from gspdom._graph.graph_like import GraphLike, V
from gspdom._graph.indexed import IndexedGraph, locate
from gspdom._graph.inputs import index_graph
from gspdom._graph.reduction import LEAF
from gspdom._graph.tree import NODE_TYPES, Edge, Generalized, Parallel, ParseTree, Series
from gspdom._graph.witness import not_gsp


def parse(graph: GraphLike[V], *, terminals: tuple[V, V] | None = None) -> ParseTree[V]:
    """Build a parse tree of a connected graph, in linear time.

    Args:
        graph: A connected graph with at least one edge.
        terminals: The root's source and target. The source may not be a cut vertex, and an edge
            between the two may not create a K4 minor.

    Raises:
        NotGSPError: The graph has a K4 minor.
        InputError: It is disconnected or has no edge, or no tree has these terminals.

    Examples:
        >>> parse([("a", "b"), ("b", "c")], terminals=("a", "c"))
        Series(Edge('a', 'b'), Edge('b', 'c'))
    """
    indexed = index_graph(graph)
    forest = build_forest(indexed)
    if len(forest.core.root):
        raise not_gsp(indexed, "The graph has a K4 minor (see .witness), so it has no parse tree.")
    if not len(forest.components.root):
        raise InputError("A parse tree needs at least one edge, and the graph has none.")
    if not _is_one_tree(forest):
        raise InputError("The graph is disconnected. Parse each connected component on its own.")
    if terminals is not None:
        forest = _rooted_at(indexed, terminals)
    return _nodes(forest, indexed.vertices)


def to_graph(tree: ParseTree[V]) -> nx.Graph[V]:
    """The graph that a parse tree builds.

    Examples:
        >>> list(to_graph(Series(Edge(1, 2), Edge(2, 3))).edges)
        [(1, 2), (2, 3)]
    """
    if not isinstance(tree, NODE_TYPES):
        raise InputError(f"to_graph takes a parse tree, not a {type(tree).__name__}.")
    return index_graph(tree).to_networkx()


def is_gsp(graph: GraphLike[Any]) -> bool:
    """Whether the graph has a parse tree: it is connected, has an edge and has no K4 minor.

    Examples:
        >>> is_gsp(nx.cycle_graph(5)), is_gsp(nx.complete_graph(4))
        (True, False)
    """
    return _is_one_tree(build_forest(index_graph(graph)))


def _is_one_tree(forest: Forest) -> bool:
    return (len(forest.components.root), len(forest.core.root), len(forest.isolated)) == (1, 0, 0)


def _rooted_at(graph: IndexedGraph[V], terminals: tuple[V, V]) -> Forest:
    """Parse the graph again with the given root terminals, or explain why no tree has them."""
    try:
        source, target = terminals
    except (TypeError, ValueError):
        raise InputError(f"terminals must be a pair of vertices, not {terminals!r}.") from None
    positions = graph.positions()
    ends = locate(positions, source, "terminals"), locate(positions, target, "terminals")
    if ends[0] == ends[1]:
        raise InputError(f"The terminals must differ, but both are {source!r}.")
    forest = build_forest(graph, ends)
    if _is_one_tree(forest) and (forest.components.source[0], forest.components.target[0]) == ends:
        return forest
    simple = graph.to_networkx()
    simple.remove_node(source)
    cause = (
        "an edge between them would create a K4 minor"
        if nx.is_connected(simple)
        else f"{source!r} is a cut vertex, which a source cannot be"
    )
    raise InputError(
        f"No parse tree has the terminals {source!r} and {target!r}: {cause}. "
        "Choose others, or leave them out."
    )


def _nodes(forest: Forest, names: Sequence[V]) -> ParseTree[V]:
    """The forest's only tree, as objects. Terminals are passed down, and then nodes built up."""
    kinds, lefts, rights, closed = (column.tolist() for column in forest.nodes)
    root, source, target = (int(column[0]) for column in forest.components)
    ends = {root: (source, target)}
    layouts = []
    for node, (kind, z) in enumerate(zip(kinds, closed, strict=True)):
        x, y = ends.pop(node)
        if kind == SERIES:
            layout: tuple[Any, ...] = Series, (x, z), (z, y)
        elif kind == PARALLEL:
            layout = Parallel, (x, y), (x, y)
        else:
            layout = Generalized, (x, y), (y, z)
        _, ends[lefts[node]], ends[rights[node]] = layout
        layouts.append(layout)

    built: dict[int, ParseTree[V]] = {}

    def take(node: int, ends: tuple[int, int]) -> ParseTree[V]:
        return Edge(names[ends[0]], names[ends[1]]) if node == LEAF else built.pop(node)

    for node in reversed(range(len(kinds))):
        join, left_ends, right_ends = layouts.pop()
        built[node] = join(take(lefts[node], left_ends), take(rights[node], right_ends))
    return take(root, (source, target))
