"""The elimination orders: min-fill, the graph's own, and the frontier sweep."""

import random

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom._fold.decomposition.core import core_of
from gspdom._fold.decomposition.min_fill import min_fill
from gspdom._graph.forest import build_forest
from gspdom._graph.inputs import index_graph
from tests.support import families, highs

pytestmark = pytest.mark.usefixtures("no_search")


def width(graph):
    with pytest.raises(gspdom.TooWideError) as caught:
        gspdom.solve(graph, "domination", budget=0)
    return caught.value.width


def shuffled(edges, seed):
    rng = random.Random(seed)
    return nx.Graph(rng.sample(list(edges), len(edges)))


@pytest.mark.usefixtures("both_modes")
def test_each_vertex_has_the_least_fill_when_it_is_eliminated():
    for seed in range(8):
        core = core_of(build_forest(index_graph(nx.gnm_random_graph(30, 70, seed=seed))))
        graph, degrees = nx.Graph(core.vertex.reshape(-1, 2).tolist()), []
        order, found = min_fill(core, 30)
        for v in order.tolist():
            fill = {u: nx.complement(graph.subgraph(graph[u])).size() for u in graph}
            assert v == min(graph, key=lambda u: (fill[u], len(graph[u]), u))
            degrees.append(len(graph[v]))
            graph.add_edges_from(nx.complete_graph(graph[v]).edges)
            graph.remove_node(v)
        assert (len(graph), found) == (0, max(degrees))


@pytest.mark.parametrize(("rows", "columns"), [(7, 20), (8, 30), (9, 9)])
def test_a_mesh_gets_its_treewidth(rows, columns):
    assert width(shuffled(nx.grid_2d_graph(rows, columns).edges, 0)) == rows


@pytest.mark.parametrize("k", [2, 3, 4])
def test_a_petersen_graph_is_gone_round_in_any_numbering(k):
    assert {width(shuffled(families.petersen(60, k), seed)) for seed in range(5)} == {2 * k + 2}


def test_the_graphs_own_order_is_tried():
    """Each vertex is joined to some of the 12 before it, so the given order has width 12."""
    rng, graph = random.Random(0), nx.empty_graph(600)
    for v in range(12, 600):
        graph.add_edges_from((v, u) for u in rng.sample(range(v - 12, v), 6))
    assert width(graph) <= 12
    assert width(graph) < width(shuffled(graph.edges, 0))


def test_two_meshes_are_swept_in_turn():
    """The 10 × 10 grid has domination number 24."""
    graph = nx.disjoint_union_all([nx.grid_2d_graph(10, 10)] * 2)
    assert (width(graph), gspdom.solve(graph, "domination").value) == (10, 48)


@pytest.mark.parametrize(
    ("edges", "name"),
    [
        (families.grid(7, 84), "one-two"),
        (families.petersen(26, 3), "one-two"),
        (families.petersen(60, 3), "one-two"),
        (families.petersen(30, 4), "domination"),
        (families.knights(7), "domination"),
    ],
)
def test_regular_shapes_against_an_integer_program(edges, name):
    graph = nx.Graph(edges)
    expected = highs.optimum(highs.program(graph, name), np.ones(len(graph)))
    assert gspdom.solve(graph, name).value == round(expected)


def test_a_hub_takes_linear_time():
    assert gspdom.solve(nx.wheel_graph(30_000), "one-two").value == 1
    assert gspdom.solve(nx.complete_bipartite_graph(3, 20_000), "one-two").value == 2
