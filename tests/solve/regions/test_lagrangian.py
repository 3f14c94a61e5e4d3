"""Tiny regions on small graphs: every solution is valid, and no bound passes the true optimum."""

import random

import networkx as nx
import pytest

import gspdom
from gspdom._solve.incumbent import Incumbent
from tests.support import brute, families, placing, plain
from tests.support.cases import Case
from tests.support.catalogue import CATALOGUE

LOCAL = [name for name in CATALOGUE if "connected" not in name]
GRAPHS = [graph for graph in families.atlas(k4=True) if len(graph) > 5]

pytestmark = pytest.mark.usefixtures("tiny")


@pytest.fixture(autouse=True)
def _bounds_are_not_cut_down_to_the_solution(monkeypatch):
    """Fail if a bound passes the best solution. The incumbent would cap it, hiding the fault."""
    post = Incumbent.post

    def strict(incumbent, *given, **named):
        cost = post(incumbent, *given, **named)
        assert incumbent.best is None or incumbent.bound <= incumbent.best.cost
        return cost

    monkeypatch.setattr(Incumbent, "post", strict)


def bracket(graph, problem, keywords, best):
    """Solve, and assert that the optimum `best` lies between the value and the bound.

    Return the solution, or None if there was an error instead.
    """
    [found] = gspdom.solve_many([graph], problem, **keywords, time_limit=3)
    if isinstance(found, gspdom.GspdomError):
        assert isinstance(found, gspdom.TooWideError) or best is None
        return None
    best = float(best) if isinstance(found.value, float) else best
    low, high = (found.value, found.bound)[:: 1 if keywords["maximize"] else -1]
    assert low <= best <= high
    return found


@pytest.mark.parametrize("seed", range(8))
def test_random_problems(seed):
    cases = [Case(10 * seed + i, GRAPHS) for i in range(10)]
    answers = [
        (case, bracket(case.graph, case.problem, case.keywords, case.best)) for case in cases
    ]
    assert any(found for _, found in answers)
    for case, found in answers:
        assert found is None or case.is_solution([found.labels.get(v, 0) for v in case.graph])


@pytest.mark.parametrize("name", LOCAL)
def test_the_catalogue(name):
    rng = random.Random(name)
    for _ in range(3):
        graph = plain.suitable(rng, 7, name)
        keywords = brute.random_keywords(graph, rng)
        best = plain.optimum(graph, CATALOGUE[name], **keywords)
        if found := bracket(graph, CATALOGUE[name], keywords, best):
            assert gspdom.verify(graph, CATALOGUE[name], found)
            assert set(keywords["include"]) <= found.vertices
            assert found.vertices.isdisjoint(keywords["exclude"])


@pytest.mark.parametrize("name", placing.MET)
def test_exemptions_and_penalties(name):
    rng = random.Random(name)
    for _ in range(3):
        graph = rng.choice(GRAPHS)
        keywords = placing.random_keywords(graph, rng)
        space = placing.space(graph, name, **keywords)
        if found := bracket(graph, CATALOGUE[name], keywords, space.best()):
            space.assert_true(found)


@pytest.mark.parametrize("name", placing.MET)
def test_a_limit_on_sites_is_kept(name):
    rng = random.Random(name)
    for most in 1, 2, 4:
        graph = rng.choice(GRAPHS)
        keywords = placing.random_keywords(graph, rng)
        space = placing.space(graph, name, **keywords)
        if found := bracket(graph, CATALOGUE[name], keywords | {"at_most": most}, space.best(most)):
            space.assert_true(found)
            assert len(found.vertices) <= most


@pytest.mark.usefixtures("both_modes")
def test_multipliers_raise_the_bound_past_what_free_boundaries_give():
    """No part has more than three vertices, so each alone could let its boundary dominate it."""
    ring = nx.circular_ladder_graph(8)
    found = gspdom.solve(ring, "domination", time_limit=25)
    assert 3 <= found.bound <= 4 <= found.value
