"""`solve` against brute force and an integer program, and the `Solution` that it returns."""

import copy
import pickle
import random

import attrs
import networkx as nx
import numpy as np
import pytest

import gspdom
from tests.support import brute, families, highs
from tests.support.agreement import assert_solve_agrees

PAPER = ["one-two", "total-one-two"]


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", PAPER)
def test_every_k4_minor_free_graph_of_the_atlas(name):
    rng = random.Random(name)
    for graph in families.atlas(k4=False):
        assert_solve_agrees(graph, name)
        assert_solve_agrees(graph, name, **brute.random_keywords(graph, rng))


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", PAPER)
def test_random_parse_trees(name):
    rng = random.Random(name)
    for _ in range(150):
        tree = families.random_parse_tree(rng.randint(2, 11), rng)
        graph = gspdom.to_graph(tree)
        assert_solve_agrees(graph, name, tree, **brute.random_keywords(graph, rng))


@pytest.mark.parametrize("name", [*PAPER, "domination"])
@pytest.mark.parametrize("family", families.SIX)
def test_larger_graphs_against_an_integer_program(family, name):
    graph = nx.Graph(families.SIX[family](300))
    costs = np.random.default_rng(0).uniform(-0.2, 1, len(graph))
    expected = highs.optimum(highs.program(graph, name), costs)
    [result] = gspdom.solve_many([graph], name, weight=dict(zip(graph, costs, strict=True)))
    if expected is None:
        assert isinstance(result, gspdom.InfeasibleError)
    else:
        assert result.value == pytest.approx(expected)
        assert gspdom.verify(graph, name, result)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"include": [9]}, "include names 9"),
        ({"exclude": [[1]]}, r"exclude names \[1\]"),
        ({"include": [1], "exclude": [2, 1]}, "Vertex 1 is both"),
        ({"include": 1}, r"include=\[1\]"),
        ({"exclude": "hub"}, r"exclude=\['hub'\]"),
        ({"budget": -1}, "budget"),
    ],
)
def test_bad_keywords_are_explained(keywords, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        gspdom.solve(nx.path_graph(3), "one-two", **keywords)


def test_infeasible_pins_are_mentioned():
    with pytest.raises(gspdom.InfeasibleError, match="fewer pins"):
        gspdom.solve([(1, 2)], "one-two", exclude=iter([1, 2]))


def test_a_solution_is_an_immutable_value():
    solution = gspdom.solve(nx.star_graph(4), "roman")
    assert (solution.value, solution.vertices, solution.labels) == (2, {0}, {0: 2})
    assert {solution} == {pickle.loads(pickle.dumps(solution)), copy.deepcopy(solution)}
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        solution.value = 1
    with pytest.raises(TypeError):
        solution.labels[0] = 1


def test_a_repr_stays_short():
    weight = dict.fromkeys(range(3000), 10**5000)
    text = repr(gspdom.solve(families.path(3000), "one-two", weight=weight))
    assert text.endswith("28, ... 990 more})")
    assert len(text) < 150
