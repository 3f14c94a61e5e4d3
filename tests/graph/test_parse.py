"""`parse`, `is_gsp` and `to_graph`: a parse tree rebuilds the graph that it came from."""

import random
from collections import Counter
from itertools import permutations

import networkx as nx
import pytest

import gspdom
from gspdom import Edge, InputError
from tests.support import families


def assert_rebuilds(tree, graph):
    leaves, pending = [], [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, Edge):
            leaves.append(frozenset((node.source, node.target)))
        else:
            pending += node.left, node.right
    assert Counter(leaves) == Counter(map(frozenset, graph.edges))
    assert nx.utils.edges_equal(gspdom.to_graph(tree).edges, graph.edges)


@pytest.mark.usefixtures("both_modes")
def test_the_number_of_connected_k4_minor_free_graphs():
    sizes = Counter(len(graph) for graph in nx.graph_atlas_g() if gspdom.is_gsp(graph))
    assert sizes == {2: 1, 3: 2, 4: 5, 5: 15, 6: 56, 7: 241}


@pytest.mark.usefixtures("both_modes")
def test_every_small_tree_rebuilds_its_graph():
    for graph in families.atlas(k4=False):
        if len(graph) > 1 and nx.is_connected(graph):
            assert_rebuilds(gspdom.parse(graph), graph)


@pytest.mark.parametrize("family", families.SIX)
def test_large_shuffled_graphs_are_rebuilt(family):
    edges = [
        edge[:: random.Random(i).choice([1, -1])]
        for i, edge in enumerate(families.SIX[family](2000))
    ]
    random.Random(0).shuffle(edges)
    assert_rebuilds(gspdom.parse(edges), nx.Graph(edges))


def test_graphs_of_random_parse_trees_are_recognised():
    rng = random.Random(0)
    for _ in range(200):
        graph = gspdom.to_graph(families.random_parse_tree(rng.randint(2, 60), rng))
        assert_rebuilds(gspdom.parse(graph), graph)


def test_terminals_are_honoured_exactly_when_a_tree_has_them():
    for graph in (g for g in families.atlas(k4=False) if 1 < len(g) < 7 and nx.is_connected(g)):
        cuts = set(nx.articulation_points(graph))
        for ends in permutations(graph, 2):
            if ends[0] in cuts or families.has_k4_minor(nx.Graph([*graph.edges, ends])):
                with pytest.raises(InputError, match="cut vertex" if ends[0] in cuts else "K4"):
                    gspdom.parse(graph, terminals=ends)
            else:
                tree = gspdom.parse(graph, terminals=ends)
                assert (tree.source, tree.target) == ends
                assert_rebuilds(tree, graph)


@pytest.mark.parametrize(
    ("graph", "terminals", "cause"),
    [
        (nx.Graph(), None, "at least one edge"),
        ([(1, 1)], None, "at least one edge"),
        ([(1, 2), (3, 4)], None, "disconnected"),
        ([(1, 2), (3, 3)], None, "disconnected"),
        ([(1, 2)], (1, 7), "names 7"),
        ([(1, 2)], (1, 1), "must differ"),
        ([(1, 2)], 1, "a pair"),
    ],
)
def test_bad_arguments_are_explained(graph, terminals, cause):
    with pytest.raises(InputError, match=cause):
        gspdom.parse(graph, terminals=terminals)
    assert gspdom.is_gsp(graph) == (terminals is not None)


def test_to_graph_takes_only_trees():
    with pytest.raises(InputError, match="parse tree, not a Graph"):
        gspdom.to_graph(nx.path_graph(2))
