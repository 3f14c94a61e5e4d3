"""Every form and naming of a graph gives the same answers, and a bad graph is explained."""

import networkx as nx
import numpy as np
import pytest

import gspdom
from tests.support import families, processes

EDGES = families.gsp(300)
GRAPH = nx.Graph(EDGES)
ARRAY = np.array(EDGES)


@pytest.mark.parametrize(
    "graph",
    [
        nx.MultiGraph(EDGES * 2 + [(5, 5)]),
        nx.freeze(GRAPH.copy()),
        nx.Graph([*EDGES, (0, "extra")]).subgraph(range(300)),
        gspdom.parse(GRAPH),
        EDGES + [edge[::-1] for edge in EDGES],
        ARRAY.tolist(),
        set(map(frozenset, EDGES)),
        GRAPH.edges,
        ARRAY,
        ARRAY.astype(np.uint16),
        ARRAY.astype(">i4"),
        np.asfortranarray(ARRAY)[::-1],
    ],
)
def test_every_form_of_a_graph_gives_the_same_answers(graph):
    solution = gspdom.solve(graph, "one-two")
    assert gspdom.verify(GRAPH, "one-two", solution)
    assert solution.value == gspdom.solve(GRAPH, "one-two").value
    assert gspdom.count(graph, "one-two") == gspdom.count(GRAPH, "one-two")
    assert {type(v) for v in solution.vertices} == {int}


@pytest.mark.parametrize(
    "rename",
    [
        lambda v: -v,
        lambda v: 3 * v + 1000,
        lambda v: v * 10**12,
        lambda v: v + 2**63 - 150,
        lambda v: v + 2**80,
        np.int32,
        lambda v: v / 2,
        lambda v: (v, str(v)) if v % 2 else str(v),
    ],
)
def test_names_do_not_matter(rename):
    graph = nx.relabel_nodes(GRAPH, rename)
    expected = {rename(v) for v in gspdom.solve(GRAPH, "one-two").vertices}
    assert gspdom.solve(graph, "one-two").vertices == expected


@pytest.mark.parametrize(
    "array", [-ARRAY, ARRAY * 10**12, ARRAY.astype(np.uint64) + np.uint64(2**63)]
)
def test_arrays_keep_their_own_numbers(array):
    solution = gspdom.solve(array, "one-two")
    assert gspdom.verify(nx.Graph(array.tolist()), "one-two", solution)
    assert solution.value == gspdom.solve(GRAPH, "one-two").value


def test_an_iterator_is_read_once():
    assert gspdom.solve(iter(families.path(9)), "one-two").vertices == {1, 4, 7}


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.DiGraph([(1, 2)]), "to_undirected"),
        (nx.MultiDiGraph(), "to_undirected"),
        ("net.gml", "read_graphs"),
        (None, "not None"),
        (5, "A graph is"),
        ([(1, 2), (1, 2, 3)], "edge 1 is"),
        ([(1, [2])], "hashable"),
        (["ab"], "'ab'"),
        ([1, 2], "edge 0 is 1"),
        (np.ones((3, 3), int), "adjacency matrix"),
        (np.ones((3, 2)), "float64"),
    ],
)
def test_bad_graphs_are_explained(graph, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        gspdom.solve(graph, "one-two")


def test_arguments_are_left_alone():
    graph, array = GRAPH.copy(), ARRAY.copy()
    assert gspdom.solve(graph, "one-two").value == gspdom.solve(array, "one-two").value
    assert nx.utils.graphs_equal(graph, GRAPH)
    assert (array == ARRAY).all()


def test_every_process_gives_the_same_output():
    code = """if True:
        import gspdom, networkx as nx
        edges = {(f"v{u}", f"v{v}") for u, v in nx.petersen_graph().edges}
        print(gspdom.solve(edges, "one-two"), gspdom.sample(edges, "minimal", 3, seed="x"))
    """
    runs = [processes.start(code, PYTHONHASHSEED=seed) for seed in (1, 2, 3)]
    assert len(set(map(processes.output, runs))) == 1
