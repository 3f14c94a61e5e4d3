"""The witness of a `NotGSPError` is a subdivision of K4 in the graph."""

import pickle
import random
from itertools import combinations, pairwise

import networkx as nx
import pytest

import gspdom
from tests.support import families


def refusal(graph):
    with pytest.raises(gspdom.NotGSPError, match="K4 minor") as caught:
        gspdom.parse(graph)
    return caught.value


def assert_subdivides_k4(witness, graph):
    branches = set(witness.branch_vertices)
    inner = [v for path in witness.paths for v in path[1:-1]]
    assert (len(branches), len(witness.paths)) == (4, 6)
    assert {frozenset((p[0], p[-1])) for p in witness.paths} == set(
        map(frozenset, combinations(branches, 2))
    )
    assert len(set(inner) - branches) == len(inner)
    assert all(graph.has_edge(u, v) for path in witness.paths for u, v in pairwise(path))


def test_every_small_graph_with_a_k4_minor():
    for graph in families.atlas(k4=True):
        assert_subdivides_k4(refusal(graph).witness, graph)


def test_series_parallel_graphs_with_a_few_more_edges():
    rng, refused = random.Random(0), 0
    for seed in range(300):
        edges = families.gsp(40, seed) + [tuple(rng.sample(range(40), 2)) for _ in range(2)]
        rng.shuffle(edges)
        graph = nx.Graph([(str(u), str(v)) for u, v in edges])
        assert gspdom.is_gsp(graph) != families.has_k4_minor(graph)
        if not gspdom.is_gsp(graph):
            assert_subdivides_k4(refusal(graph).witness, graph)
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    "build",
    [
        lambda: nx.circular_ladder_graph(50_000),
        lambda: nx.wheel_graph(100_000),
        lambda: nx.Graph(families.grid(316, 316**2)),
    ],
    ids=["prism", "wheel", "grid"],
)
def test_large_graphs(build):
    graph = build()
    assert_subdivides_k4(refusal(graph).witness, graph)


def test_the_witness_outlives_changes_to_the_graph_and_pickling():
    graph = nx.petersen_graph()
    error = refusal(graph)
    graph.clear()
    assert_subdivides_k4(pickle.loads(pickle.dumps(error)).witness, nx.petersen_graph())
