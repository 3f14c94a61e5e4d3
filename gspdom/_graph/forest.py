"""Parse trees as flat arrays, unfolded from the record of a reduction."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gspdom._base.kernel import Array, Kernel
from gspdom._graph.indexed import IndexedGraph
from gspdom._graph.reduction import LEAF, NONE, PAIRS, ROW, Reduction, has_edges, reduce_graph

SERIES, PARALLEL, GENERALIZED = range(3)


class Trees(NamedTuple):
    """The root node and the two terminals of each of some parse trees."""

    root: Array
    source: Array
    target: Array


class Nodes(NamedTuple):
    """Inner nodes of parse trees, parents before children. A child or a root may be LEAF."""

    kind: Array  # SERIES, PARALLEL or GENERALIZED
    left: Array
    right: Array
    closed: Array  # the vertex that stops being a terminal at this node, or NONE


class Forest(NamedTuple):
    """Parse trees that share out the edges of a graph."""

    nodes: Nodes
    components: Trees  # one for each K4-minor-free component with an edge
    core: Trees  # pieces that meet at their terminals and make up the other components
    isolated: Array  # the vertices without edges


def build_forest(graph: IndexedGraph[Any], terminals: tuple[int, int] = (NONE, NONE)) -> Forest:
    """Parse as much of the graph as has a parse tree."""
    n, m = len(graph.vertices), len(graph.tails)
    reduction = reduce_graph(graph, terminals)
    kind, left, right, closed, start, root, source, target, load = np.empty((9, m), np.int32)
    nodes, trees = Nodes(kind, left, right, closed), Trees(root, source, target)
    isolated = np.empty(n, np.int32)
    whole, count, alone = _find_trees(reduction, trees, load, isolated, work=n)
    size = _unfold(reduction, trees, count, load, nodes, start, work=3 * m)
    return Forest(
        Nodes(kind[:size], left[:size], right[:size], closed[:size]),
        Trees(root[:whole], source[:whole], target[:whole]),
        Trees(root[whole:count], source[whole:count], target[whole:count]),
        isolated[:alone],
    )


@Kernel
def _find_trees(
    reduction: Reduction, found: Trees, load: Array, isolated: Array
) -> tuple[int, int, int]:
    """List each tree as a bundle, its terminals, and the `load` of pendants on its target.

    Returns how many whole components (they come first), trees and isolated vertices there are.
    """
    near, near_bundle, far_bundle, sibling, pendants, store = reduction
    bundle, source, target = found

    def gather_pendants(v: int, tree: int) -> None:
        # Pendants can hang only on a target, so the tree must end at v and start at a vertex that
        # has none. Follow first pendants down to such a vertex, and put those passed in series.
        first = end = pendants[v]
        while pendants[end] != NONE:
            end = pendants[end]
        source[tree], target[tree], load[tree] = end, v, sibling[first]
        bundle[tree] = near_bundle[end] if first == end else first
        x = first
        while x != end:
            below = pendants[x]
            near[x], far_bundle[x] = end, near_bundle[x]
            near_bundle[x] = near_bundle[end] if below == end else below
            pendants[x], sibling[x] = sibling[below], NONE
            x = below

    trees = alone = 0
    has_core = False
    for v in range(len(near)):
        if near[v] != NONE:
            continue
        if has_edges(store, v):
            has_core = True
        elif pendants[v] == NONE:
            isolated[alone] = v
            alone += 1
        else:
            gather_pendants(v, trees)
            trees += 1
    whole = trees
    if has_core:
        for v in range(len(near)):
            if near[v] == NONE and pendants[v] != NONE and has_edges(store, v):
                gather_pendants(v, trees)
                trees += 1
        at = PAIRS
        while at < len(store):  # through the pairs of each row, and then the hash table
            in_row = at < ROW * len(near)
            low, high = store[at] - 1, at // ROW if in_row else store[at - 1]
            if low >= 0 and near[high] == NONE and near[low] == NONE:
                bundle[trees], source[trees], target[trees] = store[at + 1], low, high
                load[trees] = NONE
                trees += 1
            at += 2 if in_row else 3
            if in_row and not at % ROW:
                at += PAIRS if at < ROW * len(near) else 1
    return whole, trees, alone


@Kernel
def _unfold(
    reduction: Reduction, trees: Trees, count: int, load: Array, nodes: Nodes, start: Array
) -> int:
    """Write the nodes breadth first, and replace each tree's bundle by its top node.

    `start` is the source of each series node, which fixes its orientation. Returns the node count.
    """
    near, near_bundle, far_bundle, sibling, pendants, _ = reduction
    root, source, _target = trees
    kind, left, right, closed = nodes

    def expand(bundle: int, origin: int, pendant: int, free: int) -> tuple[int, int]:
        """Write the top of a bundle that runs from `origin`, with pendants on its other end.

        Nodes are numbered from `free` on. Returns the top node and the next free number.
        """
        top = free
        while pendant != NONE:
            kind[free], left[free], closed[free] = GENERALIZED, free + 1, pendant
            pendant = sibling[pendant]
            free += 1
        if bundle == LEAF:
            if free == top:
                return LEAF, free
            left[free - 1] = LEAF
            return top, free
        pieces, x = 0, bundle
        while x >= 0:
            pieces, x = pieces + 1, sibling[x]
        # Parallel nodes and then the pieces form a binary heap, so a long bundle is balanced.
        joins = pieces if x == LEAF else pieces - 1
        for j in range(joins):
            kind[free + j], closed[free + j] = PARALLEL, NONE
            left[free + j], right[free + j] = free + 2 * j + 1, free + 2 * j + 2
        free += joins
        if x == LEAF:
            right[free - 1] = LEAF
        while bundle >= 0:
            kind[free], closed[free], start[free] = SERIES, bundle, origin
            bundle = sibling[bundle]
            free += 1
        return top, free

    node = free = 0
    for tree in range(count):
        root[tree], free = expand(root[tree], source[tree], load[tree], free)
    while node < free:
        v = closed[node]
        if kind[node] == GENERALIZED:
            right[node], free = expand(near_bundle[v], near[v], pendants[v], free)
        elif kind[node] == SERIES:
            first, second = near_bundle[v], far_bundle[v]
            if near[v] != start[node]:
                first, second = second, first
            left[node], free = expand(first, start[node], pendants[v], free)
            right[node], free = expand(second, v, NONE, free)
        node += 1
    return free
