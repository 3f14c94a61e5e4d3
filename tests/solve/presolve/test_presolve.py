"""The reductions keep the optimum of every problem that they take, and do shrink wide graphs."""

import logging
import math
import random
from itertools import count
from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom._base import tuning
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._request.arguments import make_request
from gspdom._solve import job
from gspdom._solve.presolve.mixed_rule import mixed_problem
from gspdom._solve.presolve.needless_labels import bar_needless_labels
from gspdom._solve.presolve.reduced import Reduced, state_tables
from gspdom._solve.presolve.twins import merge_twins
from gspdom.testing import check_problem
from gspdom_plugins import at_least, sigma_rho
from tests.support import brute, families, shared
from tests.support.cases import Case
from tests.support.catalogue import CATALOGUE, suits
from tests.support.plain import assert_optimal, tangled


def is_taken(problem):
    problem = compile_problem(problem).for_degree(3)
    automaton = problem.by_rule and not problem.rule.connected and problem.rule.neighbour_automaton
    return bool(automaton and automaton.reads_labels(problem.rule.label_count))


TAKEN = {name: problem for name, problem in CATALOGUE.items() if is_taken(problem)}
TAKEN["two or three"] = sigma_rho(at_least(0), {2, 3})
TAKEN["independent sets"] = sigma_rho({0}, at_least(0))


@pytest.fixture
def presolve_alone(force, monkeypatch):
    force("presolve")
    monkeypatch.setattr(tuning, "PRESOLVED_SHARE", 1_000)
    monkeypatch.setattr(tuning, "ROUND_TRANSITIONS", math.inf)


def with_twins(rng, cliques=0):
    """A small graph with a K4 minor, and many further vertices beside the same three or four.

    `cliques` is the chance that those are adjacent.
    """
    graph = tangled(rng, 5)
    for _ in range(rng.randint(1, 2)):
        neighbours = rng.sample(range(5), rng.randint(3, 4))
        is_clique = rng.random() < cliques
        for twin in range(len(graph), len(graph) + rng.randint(4, 8 if is_clique else 14)):
            graph.add_edges_from((twin, v) for v in neighbours)
            neighbours += [twin] * is_clique
    return graph


def keywords(graph, rng):
    """Half are plain or have weights with many ties, as those leave the most to reduce."""
    weight = {v: rng.choice([1, 1, 1, 2, 0, -1]) for v in graph}
    plain = {"maximize": rng.random() < 0.2, "weight": rng.choice([None, weight])}
    return rng.choice([plain, brute.random_keywords(graph, rng)])


def test_most_shipped_problems_are_taken():
    assert {"domination", "one-two", "total-one-two", "total", "roman", "perfect"} <= set(TAKEN)


@pytest.mark.usefixtures("presolve_alone")
@pytest.mark.parametrize("seed", range(120))
def test_random_problems_equal_brute_force(seed):
    graphs = [graph for graph in families.atlas(k4=True) if len(graph) > 5]
    cases = (Case(seed + 1_000 * i, graphs) for i in count())
    next(case for case in cases if is_taken(case.problem)).assert_solved()


@pytest.mark.usefixtures("presolve_alone")
@pytest.mark.parametrize("make", [lambda rng: tangled(rng, 9), with_twins], ids=["sparse", "twins"])
@pytest.mark.parametrize("name", TAKEN)
def test_each_problem_equals_the_plain_fold(name, make):
    rng = random.Random(name)
    for _ in range(20):
        graph = make(rng) if name not in ("signed", "minus") else tangled(rng, 5)
        if name not in CATALOGUE or suits(graph, name):
            assert_optimal(graph, TAKEN[name], keywords(graph, rng))


@pytest.mark.usefixtures("presolve_alone")
@pytest.mark.parametrize("name", sorted(set(TAKEN) - {"signed", "minus"}))
def test_true_twins_equal_the_search(name, force):
    """The plain fold cannot take a large clique."""
    rng = random.Random(name)
    for _ in range(10):
        graph = nx.complete_graph(rng.randint(7, 9))
        graph.add_edges_from((v, 9 + i) for v in list(graph) for i in range(2) if i or v < 2)
        graph = rng.choice([graph, with_twins(rng, cliques=1)])
        given, values = keywords(graph, rng), []
        for method in "search", "presolve":
            force(method)
            [found] = gspdom.solve_many([graph], TAKEN[name], **given)
            values.append(getattr(found, "value", type(found)))
        assert values[0] == values[1]


@pytest.mark.usefixtures("presolve_alone", "both_modes")
@pytest.mark.parametrize("bits", [3, 29, 60, 90])
def test_costs_of_every_length(bits):
    rng = random.Random(bits)
    for _ in range(6):
        graph = with_twins(rng)
        weight = {v: 2**bits * rng.randint(0, 2) // len(graph) + rng.randint(0, 1) for v in graph}
        assert_optimal(graph, "one-two", {"weight": weight})


@pytest.mark.parametrize("name", ["domination", "one-two", "total"])
def test_exemptions_and_penalties(name, request):
    rng = random.Random(name)
    cases = []
    for _ in range(15):
        graph = rng.choice([tangled(rng, 8), with_twins(rng)])
        penalty = {v: rng.randint(0, 2) for v in graph if rng.random() < 0.5}
        given = rng.choice([{"penalty": penalty}, {"exempt": list(penalty)}])
        cases.append((graph, given, next(gspdom.solve_many([graph], name, **given))))
    request.getfixturevalue("presolve_alone")
    for graph, given, expected in cases:
        [found] = gspdom.solve_many([graph], name, **given)
        assert getattr(found, "value", type(found)) == getattr(expected, "value", type(expected))


def test_the_mixed_rule_keeps_to_its_definition():
    check_problem(mixed_problem(compile_problem("one-two").rule).plugin, max_vertices=4)


def unreduced(graph, **given):
    request = make_request(graph, "domination", **given)
    tables = state_tables(compile_problem("domination").rule)
    return Reduced(request.graph, request.costs(), np.arange(len(graph))), tables


def test_a_leaf_is_not_needed_and_forces_its_neighbour_unless_it_is_cheaper():
    graph = nx.petersen_graph()
    graph.add_edge(0, 10)
    allowed = bar_needless_labels(*unreduced(graph))[0].allowed
    assert (allowed[0].tolist(), allowed[10].tolist()) == ([False, True], [True, False])
    weight = dict.fromkeys(graph, 2) | {10: 1}
    assert bar_needless_labels(*unreduced(graph, weight=weight))[0].allowed[10, 1]


def test_three_twins_stand_for_all_whatever_they_weigh():
    graph = nx.complete_bipartite_graph(16, 205)
    merged = merge_twins(*unreduced(graph, weight={v: 1 + v for v in graph}))
    assert (len(merged.graph.vertices), len(merged.graph.tails)) == (6, 9)


@pytest.mark.parametrize(
    ("graph", "name", "value"),
    [
        (nx.complete_bipartite_graph(16, 205), "domination", 2),
        (nx.complete_bipartite_graph(16, 205), "one-two", 2),
        (nx.complete_bipartite_graph(90, 205), "roman", 4),
        (nx.complete_bipartite_graph(40, 90), "total", 2),
        (nx.complete_graph(150), "domination", 1),
        (nx.complete_graph(150), "roman", 2),
        (nx.complete_graph(150), "total", 2),
        (nx.complete_graph(150), "k_domination(2)", 2),
    ],
)
def test_graphs_that_only_look_wide(graph, name, value, caplog):
    with caplog.at_level(logging.DEBUG, "gspdom"):
        found = gspdom.solve(graph, name)
    assert (found.value, gspdom.verify(graph, name, found)) == (value, True)
    assert caplog.messages[-1] == f"{len(graph)} vertices, presolve: solved"


def test_a_graph_that_does_not_shrink_is_parsed_once_and_folded_whole(caplog, monkeypatch):
    monkeypatch.setattr(job, "build_forest", Mock(wraps=job.build_forest))
    with caplog.at_level(logging.DEBUG, "gspdom"):
        assert gspdom.solve(nx.grid_2d_graph(10, 10), "domination").value == 24
    assert "100 vertices, presolve: stopped (too little is reduced)" in caplog.messages
    assert job.build_forest.call_count == 1


@pytest.mark.skipif(not shared.SHARED.is_dir(), reason=shared.ABSENT)
@pytest.mark.parametrize("name", ["domination", "one-two"])
def test_power_grids_far_too_wide_to_fold(name):
    for row in shared.rows("wide"):
        if row.name in ("grid-2736sp_k", "grid-4661_sdet", "grid-6468_rte"):
            found = gspdom.solve(row.graph, name)
            assert found.value == row.optima[name]
            assert gspdom.verify(row.graph, name, found)
