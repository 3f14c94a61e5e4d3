"""`verify` against brute force, and its errors for bad candidates."""

from itertools import product

import networkx as nx
import pytest

import gspdom
from tests.support import brute
from tests.support.catalogue import CATALOGUE


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_labelling_of_a_graph_with_a_k4_minor(name):
    graph = nx.lollipop_graph(4, 1)
    expected = brute.labellings(graph, name)
    for row in product(range(4), repeat=5):
        labels = {v: k for v, k in enumerate(row) if k}
        assert gspdom.verify(graph, CATALOGUE[name], labels) == (labels in expected)


def test_loops_and_repeats_dominate_nothing():
    assert not gspdom.verify([(1, 1)], "total", {1})
    assert gspdom.verify(nx.MultiGraph([(1, 2)] * 3), "one-two", [1])


@pytest.mark.parametrize(
    ("candidate", "cause"), [({3}, "names 3"), ({1: "x"}, "'x'"), (1, "collection")]
)
def test_bad_candidates_are_explained(candidate, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        gspdom.verify([(1, 2)], "one-two", candidate)
