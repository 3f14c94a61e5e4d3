"""`solutions` lists every solution once, best first, and lazily."""

import random
from itertools import islice

import networkx as nx
import pytest

import gspdom
from tests.support import brute, families


@pytest.mark.parametrize("name", ["one-two", "roman"])
def test_the_whole_list_is_every_solution_once_in_order(name):
    rng, graph = random.Random(0), nx.Graph([*families.with_k4(families.gsp(4)), (6, 7)])
    weight = {v: rng.randint(-1, 3) for v in graph}
    listed = list(gspdom.solutions(graph, name, weight=weight))
    expected = brute.labellings(graph, name)
    assert [s.value for s in listed] == sorted(
        brute.value(s, graph, name, weight) for s in expected
    )
    assert {frozenset(s.labels.items()) for s in listed} == {frozenset(s.items()) for s in expected}


def test_the_first_few_of_more_than_a_googol():
    edges = families.path(900)
    assert gspdom.count(edges, "domination") > 10**100
    first = list(islice(gspdom.solutions(edges, "domination"), 50))
    assert [s.value for s in first] == [300] + [301] * 49
    assert len(set(first)) == 50
    assert all(gspdom.verify(edges, "domination", s) for s in first)


def test_arguments_are_checked_and_read_at_the_call():
    graph = nx.path_graph(3)
    with pytest.raises(gspdom.InputError):
        gspdom.solutions(graph, "one-two", include=[7])
    stream = gspdom.solutions(graph, "one-two")
    graph.clear()
    assert len(list(stream)) == 5


@pytest.mark.parametrize("maximize", [False, True])
def test_listed_and_sampled_solutions_know_the_optimum(maximize):
    graph, keywords = nx.wheel_graph(6), {"weight": dict(enumerate([5, 1, -2, 0.5, 3, 1]))}
    keywords["maximize"] = maximize
    best = gspdom.solve(graph, "one-two", **keywords).value
    listed = list(gspdom.solutions(graph, "one-two", **keywords))
    for solution in *listed, *gspdom.sample(graph, "one-two", 20, seed=0, **keywords):
        assert (solution.bound, solution.optimal) == (best, solution.value == best)
    assert not listed[-1].optimal
