"""The method "hitting-sets", against brute force, the fold and published values."""

import importlib
import random
from itertools import repeat

import networkx as nx
import pytest

import gspdom
from gspdom.testing import check_problem
from tests.support import brute, families, shared
from tests.support.agreement import assert_solve_agrees
from tests.support.catalogue import problem_named
from tests.support.rules import Altered

NAMES = "power", "zero-forcing", "locating", "identifying", "secure", "distance(2)"
WIDE = nx.random_regular_graph(4, 300, seed=0)


@pytest.mark.parametrize("name", NAMES)
def test_it_equals_brute_force_with_weights_and_pins(name, force):
    force("hitting-sets")
    rng = random.Random(name)
    for seed in range(4):
        graph = nx.gnm_random_graph(12, rng.randint(12, 24), seed)
        keywords = brute.random_keywords(graph, rng)
        keywords["weight"] = {v: rng.randint(-1, 9) for v in graph} if seed else None
        assert_solve_agrees(graph, name, **keywords | {"maximize": seed == 3, "time_limit": 600})


@pytest.mark.parametrize("name", NAMES)
def test_it_equals_the_fold(name, force):
    graph = nx.Graph(families.gsp(60, 1))
    [folded] = gspdom.solve_many([graph], name)
    force("hitting-sets")
    [found] = gspdom.solve_many([graph], name, time_limit=600)
    assert getattr(found, "bound", None) == getattr(folded, "value", None)
    assert getattr(found, "value", None) == getattr(folded, "value", None)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seconds", [0, 0.7])
def test_there_is_always_a_solution_and_a_bound(name, seconds):
    for graph in (
        WIDE,
        nx.disjoint_union_all([nx.moebius_kantor_graph()] * 9 + [nx.path_graph(300)]),
    ):
        found = gspdom.solve(graph, name, time_limit=seconds, exclude=[5])
        assert gspdom.verify(graph, name, found)
        assert 0 <= found.bound <= found.value
        assert 5 not in found.vertices


@pytest.mark.parametrize("name", ["power", "distance(2)"])
def test_there_is_a_solution_even_if_no_method_has_begun(name, force):
    force("pruned" if name == "distance(2)" else "hitting-sets")
    found = gspdom.solve(WIDE, name, time_limit=0, exclude=[5])
    assert (found.bound, found.vertices) == (0, set(WIDE) - {5})
    with pytest.raises(gspdom.InfeasibleError):
        gspdom.solve(WIDE, name, time_limit=0, exclude=range(300))


def test_a_series_parallel_component_is_folded_however_short_the_limit():
    graph = nx.disjoint_union(nx.grid_2d_graph(4, 4), nx.path_graph(500))
    found = gspdom.solve(graph, "zero-forcing", time_limit=0)
    assert 1 <= found.bound <= 4 + 1 <= found.value <= 16 + 1


def test_a_limit_on_sites():
    graph = nx.dodecahedral_graph()
    weight = {v: 10 + v for v in graph}
    assert gspdom.solve(graph, "power", weight=weight, at_most=3, time_limit=600).optimal
    with pytest.raises(gspdom.InfeasibleError):
        gspdom.solve(graph, "power", at_most=1, time_limit=600)


@pytest.mark.parametrize("name", NAMES)
def test_a_limit_on_sites_when_a_site_costs_nothing_or_pays(name, force):
    force("hitting-sets")
    rng, graph = random.Random(name), nx.frucht_graph()
    every = brute.labellings(graph, name, [0], [1])
    for low, high, spare in (0, 0, 0), (-1, 2, 0), (-3, -1, 1):
        weight = {v: rng.randint(low, high) for v in graph}
        most = min(map(len, every)) + spare
        least = min(sum(map(weight.get, s)) for s in every if len(s) <= most)
        pins = {"include": [0], "exclude": [1]}
        found = gspdom.solve(graph, name, weight=weight, at_most=most, time_limit=600, **pins)
        assert (found.value, found.bound) == (least, least)
        assert dict(found.labels) in every
        assert len(found.vertices) <= most


def test_twins_have_no_identifying_code():
    with pytest.raises(gspdom.InfeasibleError):
        gspdom.solve(nx.complete_graph(20), "identifying", time_limit=600)


def test_grids():
    """Power domination by Dorfling and Henning (2006); zero forcing by the AIM group (2008)."""
    assert gspdom.solve(nx.grid_2d_graph(6, 7), "power", time_limit=600).bound == 2
    assert gspdom.solve(nx.grid_2d_graph(4, 5), "zero-forcing", time_limit=600).bound == 4


@pytest.mark.skipif(not shared.SHARED.is_dir(), reason=shared.ABSENT)
def test_power_domination_numbers():
    """Bläsius and Göttlicher (2023)."""
    known = {"case14": 2, "case118": 8, "case300": 30, "case1354pegase": 176}
    rows = (row for row in shared.rows("power-grids") if row.name in known)
    found = {row.name: gspdom.solve(row.graph, "power", time_limit=600) for row in rows}
    assert {name: best.value for name, best in found.items() if best.optimal} == known


def test_a_definition_need_not_be_read_on_a_large_graph():
    shipped = importlib.import_module("gspdom_plugins._power")
    mine = gspdom.logic.from_logic("mine", shipped.definition, must_hit=shipped.must_hit, lazy=True)
    assert gspdom.solve(nx.grid_2d_graph(6, 7), mine, time_limit=600).bound == 2


def _undominated(graph, chosen):
    return (near for v in graph if chosen.isdisjoint(near := {v, *graph[v]}))


def altered(must_hit):
    return Altered(problem_named("domination"), vertex_rule=None, must_hit=must_hit)


def test_any_problem_may_have_it_and_may_yield_without_end():
    endless = altered(lambda *given: (x for each in _undominated(*given) for x in repeat(each)))
    for problem in altered(_undominated), endless:
        found = gspdom.solve(nx.dodecahedral_graph(), problem, time_limit=600)
        assert (found.value, found.optimal) == (6, True)


@pytest.mark.parametrize(
    ("must_hit", "cause"),
    [
        (lambda graph, chosen: [], "is_solution rejects a labelling that must_hit allows"),
        (lambda graph, chosen: [set(graph)], "which is chosen already"),
        (lambda graph, chosen: [{"nowhere"}], "'nowhere', which is no vertex"),
        (lambda graph, chosen: [0], "must yield sets of vertices"),
        (lambda graph, chosen: None, "must yield sets of vertices"),
        (lambda *given: [set().union(*_undominated(*given))], "not even an empty one"),
        (lambda graph, chosen: [] if chosen else [()], "missed by a solution"),
    ],
)
def test_a_faulty_must_hit_is_named(must_hit, cause):
    with pytest.raises(gspdom.PluginError, match=cause):
        gspdom.solve(WIDE, altered(must_hit), time_limit=600)


@pytest.mark.parametrize(
    ("name", "must_hit", "cause"),
    [
        ("domination", lambda graph, chosen: [], "nothing for [], which is no solution"),
        ("domination", lambda graph, chosen: [set(graph) - chosen], "[0], which is a solution"),
        ("domination", lambda *given: ({min(x)} for x in _undominated(*given)), "none of those"),
        ("independent", _undominated, "is a solution, and [0, 1] is not"),
        ("roman", _undominated, "with two labels"),
    ],
)
def test_the_checker_holds_must_hit_to_its_promises(name, must_hit, cause):
    with pytest.raises(gspdom.PluginError) as caught:
        check_problem(Altered(problem_named(name), must_hit=must_hit))
    assert cause in str(caught.value)
