"""The objects in which people hold a graph or its weights."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gspdom
from gspdom._graph.inputs import index_graph
from tests.files.samples import same

PATH = nx.path_graph(3)


def seen(graph):
    """The graph as the library reads it."""
    return index_graph(graph).to_networkx()


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_a_frame_of_names(dtype):
    frame = pd.DataFrame([["x", "y"], ["y", "z"]], columns=["a", "a"], dtype=dtype)
    assert gspdom.solve(frame, "one-two").vertices == {"y"}


@pytest.mark.parametrize("dtypes", [("int8", "int64"), ("Int64", "float"), ("uint64", "int64")])
def test_a_frame_of_numbers(dtypes):
    frame = pd.DataFrame([[0, 1], [1, 2]], index=[7, 3]).astype(dict(enumerate(dtypes)))
    assert same(seen(frame), PATH)


def test_a_frame_of_other_than_two_columns():
    with pytest.raises(gspdom.InputError, match="this one has 3"):
        seen(nx.to_pandas_adjacency(PATH))


@pytest.mark.parametrize("gap", [None, float("nan"), np.float32("nan"), pd.NA, pd.NaT])
@pytest.mark.parametrize("form", [list, pd.DataFrame, lambda e: np.array(e, object)])
def test_a_missing_end_names_its_edge(gap, form):
    with pytest.raises(gspdom.InputError, match=r"edge \(3\.0, .*missing end"):
        gspdom.solve(form([(1.0, 2.0), (3.0, gap)]), "one-two")


@pytest.mark.parametrize(
    "graph",
    [
        nx.Graph([(1, 2), (3, float("nan"))]),
        np.ma.masked_equal([[1, 2], [3, 0]], 0),
        np.array([[1, 2], [3, np.nan]]),
        pd.DataFrame([[1, 2], [3, None]], dtype="Int64"),
    ],
)
def test_a_missing_end_in_other_forms(graph):
    with pytest.raises(gspdom.InputError, match=r"edge \(3.*missing end"):
        seen(graph)


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_sparse_matrices(format):
    graph = nx.gnm_random_graph(12, 9, seed=1)
    matrix = nx.to_scipy_sparse_array(graph, format=format)
    assert same(seen(matrix), graph)
    assert same(seen(sparse.csr_matrix(matrix * 0.5)), graph)


def test_a_stored_zero_is_no_edge_and_the_matrix_is_left_alone():
    matrix = sparse.coo_array(([1, -1, 0, 2, 2], ([0, 0, 1, 1, 2], [1, 1, 0, 2, 1])))
    assert list(seen(matrix).edges) == [(1, 2)]
    assert matrix.nnz == 5


@pytest.mark.parametrize(
    ("rows", "cause"),
    [([[0, 1], [0, 0]], "directed"), ([[0, 1]], "square"), ([[0, np.nan], [1, 0]], "missing")],
)
def test_bad_sparse_matrices(rows, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        seen(sparse.csr_array(rows))


MULTI = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3)])


@pytest.mark.parametrize(
    "view",
    [
        nx.restricted_view(MULTI, [], [(2, 3, 0)]),
        nx.restricted_view(MULTI, [3], [(0, 1, 0)]),
        nx.subgraph_view(MULTI, filter_edge=lambda u, v, key: key == 1),
        MULTI.edge_subgraph([(0, 1, 1), (2, 3, 0)]),
        MULTI.subgraph([0, 1, 3]),
        nx.MultiDiGraph(MULTI.edges()).to_undirected(as_view=True),
        nx.DiGraph([(0, 1), (1, 0), (2, 1)]).to_undirected(as_view=True).subgraph([1, 2]),
        nx.freeze(nx.path_graph(4)),
    ],
)
def test_views(view):
    expected = nx.Graph(list(view.edges()))
    expected.add_nodes_from(view)
    assert same(seen(view), expected)


@pytest.mark.parametrize("dtype", ["int64", "Int64", "float32", "float64", object])
def test_a_series_of_weights(dtype):
    weight = pd.Series([1, 5, 1], dtype=dtype)
    assert gspdom.solve(PATH, "one-two", weight=weight).value == 2
    assert next(gspdom.solve_many([PATH], "one-two", weight=weight[[1, 0, 2]])).value == 2


def test_a_series_of_short_floats_ties_as_it_prints():
    weight = pd.Series([0.1, 0.3, 0.2], dtype="float32")
    assert gspdom.count(PATH, "one-two", weight=weight, optimal=True) == 2


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        (pd.Series([1, None, 1], dtype="Int64"), "vertex 1 "),
        (pd.Series([1, 2, 3], index=[0, 1, 1]), "more than one item for 1"),
        (pd.Series([1, 2]), "Vertex 2 has no weight"),
        (pd.DataFrame({"w": [1, 2, 3]}), "mapping or Series"),
    ],
)
def test_a_bad_series(weight, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        gspdom.solve(PATH, "one-two", weight=weight)


def test_numbers_that_are_typed_as_text():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "1", 1: " 5 ", 2: "1"}, "w")
    assert gspdom.solve(graph, "one-two", weight="w").value == 2
    graph.nodes[1]["w"] = "1,234"
    with pytest.raises(gspdom.InputError, match="vertex 1 is '1,234'"):
        gspdom.solve(graph, "one-two", weight="w")
