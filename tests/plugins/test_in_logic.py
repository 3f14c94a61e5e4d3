"""The shipped problems that are written in logic, against brute force and published values."""

import pickle
import random

import networkx as nx
import pytest

import gspdom
from gspdom.testing import check_problem
from tests.support import brute, families
from tests.support.agreement import assert_every_question_agrees, assert_solve_agrees
from tests.support.catalogue import IN_LOGIC

every_problem = pytest.mark.parametrize("name", IN_LOGIC)


@every_problem
def test_the_checker_passes(name):
    assert check_problem(name) is None


@every_problem
def test_every_question_on_all_graphs_of_up_to_six_vertices(name):
    rng = random.Random(name)
    for graph in nx.graph_atlas_g()[:209]:
        assert_every_question_agrees(graph, name, **brute.random_keywords(graph, rng))


@every_problem
def test_random_series_parallel_graphs(name):
    rng = random.Random(name)
    for seed in range(24):
        graph = nx.Graph(families.gsp(9 + seed % 5, seed))
        agree = assert_solve_agrees if seed % 4 else assert_every_question_agrees
        agree(graph, name, **brute.random_keywords(graph, rng))


@every_problem
def test_a_large_disconnected_graph(name):
    parts = [nx.cycle_graph(n) for n in range(4, 40)]
    graph = nx.disjoint_union_all([*parts, nx.empty_graph(3)])
    best = gspdom.solve(graph, name)
    assert best.value == 3 + sum(gspdom.solve(part, name).value for part in parts)
    assert gspdom.verify(graph, name, best)
    assert not gspdom.verify(graph, name, best.vertices - {min(best.vertices)})


@every_problem
def test_it_pickles(name):
    assert pickle.loads(pickle.dumps(problem := gspdom.get_problem(name))) == problem


@pytest.mark.parametrize(
    ("name", "of_path"),
    [
        ("power", lambda n: 1),
        ("zero-forcing", lambda n: 1),
        ("locating", lambda n: -(-2 * n // 5)),  # Slater (1988)
        ("identifying", lambda n: n // 2 + 1),  # Bertrand, Charon, Hudry and Lobstein (2004)
        ("secure", lambda n: -(-3 * n // 7)),  # Cockayne et al. (2005)
        ("maximal-irredundant", lambda n: -(-n // 3)),
    ],
)
def test_published_values_for_paths(name, of_path):
    for n in *range(3, 25), 1000:
        assert gspdom.solve(nx.path_graph(n), name).value == of_path(n)


def test_published_values_for_the_petersen_graph():
    values = {"zero-forcing": 5, "power": 2, "locating": 4, "identifying": 4}
    assert {name: gspdom.solve(nx.petersen_graph(), name).value for name in values} == values
    assert gspdom.solve(nx.petersen_graph(), "independent-set", maximize=True).value == 4
    assert gspdom.solve(nx.petersen_graph(), "packing", maximize=True).value == 1
