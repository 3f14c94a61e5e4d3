"""An indexed graph goes in, and its parse trees come out, as flat arrays.

`reduction.py` removes vertices of degree one and two, and defines *bundle* and *pendant*. Here its
record is read backward. A vertex that was removed at degree two becomes a series node, a pendant
becomes a generalized node, and the pieces of a bundle are joined by parallel nodes. It takes linear
time.

Only inner nodes are stored, and every leaf is the constant LEAF. A node's terminals are not stored
either: they follow from the root's, and from the vertices that the nodes above it close.
"""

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
    """Parse trees that together hold every edge of a graph once.

    A component with a K4 minor has no tree of its own. It has one in `core` for each edge of its
    core, and one for each vertex of the core that has pendants, with that vertex as the target.
    """

    nodes: Nodes
    components: Trees  # one for each K4-minor-free component with an edge
    core: Trees  # pieces that meet at their terminals and make up the other components
    isolated: Array  # the vertices without edges


def build_forest(graph: IndexedGraph[Any], terminals: tuple[int, int] = (NONE, NONE)) -> Forest:
    """Parse as much of the graph as is series-parallel.

    `terminals` are the numbers of the source and target wanted for the root, if any. The caller
    must check whether the result has them.
    """
    n, m = len(graph.vertices), len(graph.tails)
    reduction = reduce_graph(graph, terminals)
    columns = np.empty((9, m), np.int32)
    kind, left, right, closed, start, root, source, target, target_pendants = columns
    nodes, trees = Nodes(kind, left, right, closed), Trees(root, source, target)
    isolated = np.empty(n, np.int32)
    whole, count, alone = _find_trees(reduction, trees, target_pendants, isolated, microseconds=n)
    size = _unfold(reduction, trees, count, target_pendants, nodes, start, microseconds=3 * m)
    return Forest(
        Nodes(kind[:size], left[:size], right[:size], closed[:size]),
        Trees(root[:whole], source[:whole], target[:whole]),
        Trees(root[whole:count], source[whole:count], target[whole:count]),
        isolated[:alone],
    )


@Kernel
def _find_trees(
    reduction: Reduction, found: Trees, target_pendants: Array, isolated: Array
) -> tuple[int, int, int]:
    """List the trees of the forest in `found`, and the vertices without edges in `isolated`.

    For now a tree's root is a bundle, and `target_pendants` has the first of the pendants on its
    target. Trees of whole components come first, and those of the core after them. Returns the
    numbers of whole components, of all trees, and of isolated vertices.
    """
    near, near_bundle, far_bundle, sibling, pendants, store = reduction
    bundle, source, target = found

    def gather_pendants(v: int, tree: int) -> None:
        # Pendants can hang only on a target, so the tree must end at v and start at a vertex that
        # has none. Follow first pendants down to such a vertex, and put those passed in series.
        first = end = pendants[v]
        while pendants[end] != NONE:
            end = pendants[end]
        source[tree], target[tree], target_pendants[tree] = end, v, sibling[first]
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
                target_pendants[trees] = NONE
                trees += 1
            at += 2 if in_row else 3
            if in_row and not at % ROW:
                at += PAIRS if at < ROW * len(near) else 1
    return whole, trees, alone


@Kernel
def _unfold(
    reduction: Reduction,
    trees: Trees,
    count: int,
    target_pendants: Array,
    nodes: Nodes,
    start: Array,
) -> int:
    """Write the nodes of the first `count` trees breadth first, and return how many there are.

    Each tree's root, a bundle on entry, is replaced by its top node. `start` is scratch space for
    the source of each series node, which fixes the node's orientation.
    """
    near, near_bundle, far_bundle, sibling, pendants, _ = reduction
    root, source, _target = trees
    kind, left, right, closed = nodes

    def expand(bundle: int, origin: int, pendant: int, free: int) -> tuple[int, int]:
        """Write the top nodes of a bundle whose source is `origin`, numbered from `free` on.

        `pendant` is the first of the pendants on its target. The main loop fills in the children
        that are still missing. Returns the top node and the next free number.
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
        root[tree], free = expand(root[tree], source[tree], target_pendants[tree], free)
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
