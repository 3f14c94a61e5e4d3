"""Every question on graphs with a core, against brute force and integer programs."""

import random

import networkx as nx
import numpy as np
import pytest

import gspdom
from tests.support import brute, families, highs, processes
from tests.support.agreement import assert_every_question_agrees
from tests.support.catalogue import CATALOGUE, suits
from tests.support.rules import Altered


@pytest.mark.parametrize("name", ["one-two", "total-one-two"])
def test_every_question_on_every_atlas_graph_with_a_k4_minor(name):
    rng = random.Random(name)
    for graph in families.atlas(k4=True):
        assert_every_question_agrees(graph, name, **brute.random_keywords(graph, rng))


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", CATALOGUE)
def test_every_question_of_every_problem(name):
    rng = random.Random(name)
    for graph in rng.sample([g for g in families.atlas(k4=True) if suits(g, name)], 12):
        assert_every_question_agrees(graph, name, **brute.random_keywords(graph, rng))


@pytest.mark.usefixtures("both_modes")
def test_several_cores_among_other_components():
    parts = nx.complete_graph(4), nx.path_graph(2), nx.lollipop_graph(4, 2), nx.empty_graph(1)
    assert_every_question_agrees(nx.disjoint_union_all(parts), "one-two")


@pytest.mark.parametrize("name", ["one-two", "total-one-two", "domination"])
def test_random_sparse_graphs_against_an_integer_program(name):
    rng = random.Random(name)
    for seed in range(12):
        extra = [tuple(rng.sample(range(60), 2)) for _ in range(10)]
        graph = nx.Graph(
            families.ladder(60)[seed:] + extra[:5] if seed % 2 else families.gsp(60, seed) + extra
        )
        weight = {v: rng.randint(1, 9) for v in graph}
        expected = highs.optimum(highs.program(graph, name), np.array(list(weight.values())))
        [result] = gspdom.solve_many([graph], name, weight=weight)
        if expected is None:
            assert isinstance(result, gspdom.InfeasibleError)
        else:
            assert result.value == round(expected)


def test_a_long_grid():
    """Jacobson and Kinch: the 4 × n grid has domination number n, from n = 10 on."""
    assert gspdom.solve(families.grid(4, 8000), "domination").value == 2000


def test_the_same_output_in_every_process():
    code = """if True:
        import gspdom, networkx as nx
        print(gspdom.solve(nx.relabel_nodes(nx.grid_2d_graph(8, 8), str), "domination").labels)
    """
    runs = [processes.start(code, PYTHONHASHSEED=seed) for seed in (1, 2)]
    assert len(set(map(processes.output, runs))) == 1


def test_a_problem_without_a_rule_says_so():
    problem = Altered(CATALOGUE["connected"], vertex_rule=None)
    with pytest.raises(gspdom.NotGSPError, match=r"vertex rule.*'altered' has none") as caught:
        gspdom.solve(nx.complete_graph(4), problem)
    assert type(caught.value) is gspdom.NotGSPError
