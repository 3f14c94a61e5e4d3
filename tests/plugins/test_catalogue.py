import ast
import pickle
import random
from itertools import count

import networkx as nx
import pytest

import gspdom
import gspdom_plugins as plugins
from gspdom.testing import check_problem
from tests.support import brute, families
from tests.support.agreement import assert_solve_agrees
from tests.support.catalogue import CATALOGUE, NAMED, suits
from tests.support.processes import ROOT


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_problem_passes_the_checker(name):
    assert check_problem(CATALOGUE[name]) is None


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_problem_equals_brute_force_with_weights_and_pins(name):
    rng = random.Random(name)
    for seed in range(40):
        graph = nx.Graph(families.gsp(7 if len(brute.VALUES.get(name, ())) > 2 else 10, seed))
        assert_solve_agrees(graph, name, **brute.random_keywords(graph, rng))


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_problem_pickles(name):
    assert pickle.loads(pickle.dumps(CATALOGUE[name])) == CATALOGUE[name]


@pytest.mark.parametrize("name", [*NAMED[13:], "connected", "rainbow(2)"])
def test_optima_and_counts_on_the_atlas_up_to_six_vertices(name):
    rng = random.Random(name)
    for graph in nx.graph_atlas_g()[:209]:
        if suits(graph, name):
            every, _ = assert_solve_agrees(
                graph, name, **(keywords := brute.random_keywords(graph, rng))
            )
            assert name == "paired" or gspdom.count(graph, CATALOGUE[name], **keywords) == len(
                every
            )


def test_connected_dominating_sets_of_prisms_and_grids():
    """OEIS A286985 and A291872."""
    prisms = [gspdom.count(nx.circular_ladder_graph(n), "connected") for n in range(3, 9)]
    assert prisms == [39, 115, 343, 967, 2663, 7203]
    grids = [gspdom.count(nx.grid_2d_graph(3, n), "connected") for n in range(1, 8)]
    assert grids == [4, 24, 129, 613, 2997, 14713, 72169]


def test_the_papers_state_sets():
    assert (len(plugins.ONE_TWO.states), len(plugins.TOTAL_ONE_TWO.states)) == (6**2, 10**2)


@pytest.mark.parametrize(("name", "total"), [("one-two", False), ("total-one-two", True)])
def test_intervals_agree_with_the_papers_plugins_on_large_graphs(name, total):
    rng = random.Random(name)
    # A large random graph seldom has a total [1,2]-set, and a ladder with some rungs cut has many.
    rails = [(u, v) for u, v in families.ladder(3000) if v - u == 2 or rng.random() < 0.7]
    for edges in families.gsp(3000), families.series_parallel(3000), rails:
        weight = {v: rng.randint(1, 5) for v in range(3000)}
        paper, rule = (
            (
                gspdom.count(edges, p),
                [
                    s.value
                    for _, s in zip("x", gspdom.solutions(edges, p, weight=weight), strict=False)
                ],
            )
            for p in (name, plugins.interval(1, 2, total))
        )
        assert paper == rule
    assert paper[0] > 10**100


def test_known_numbers():
    assert gspdom.solve(nx.petersen_graph(), "minimal", maximize=True).value == 5
    assert gspdom.solve(nx.path_graph(100), "roman").value == 67
    assert gspdom.solve(nx.path_graph(100), plugins.distance(7)).value == 7
    assert gspdom.solve(nx.cycle_graph(100), "connected").value == 98


@pytest.mark.parametrize(
    "graph",
    [nx.empty_graph(2), [(0, 1), (2, 3)], nx.disjoint_union_all([nx.complete_graph(4)] * 2)],
)
def test_connected_domination_needs_a_connected_graph(graph):
    with pytest.raises(gspdom.InputError, match="needs a connected graph"):
        gspdom.count(graph, "connected")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: plugins.interval(3, 2), "j <= k"),
        (lambda: plugins.k_domination(-1), "whole number"),
        (lambda: plugins.distance(1.5), "whole number"),
        (lambda: plugins.rainbow(5), "limits on k"),
        (lambda: plugins.distance(20), "limit"),
        (lambda: plugins.k_domination(50), "limit is 40"),
        (lambda: plugins.sigma_rho(1, {1}), "a set of neighbour counts"),
        (lambda: plugins.sigma_rho(count(), {1}), "at_least"),
    ],
)
def test_bad_factory_arguments_are_explained(make, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        make()


def test_the_plugins_use_only_public_names():
    used = {
        (node.module, alias.name)
        for path in (ROOT / "plugins").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "gspdom"
        for alias in node.names
    }
    assert ("gspdom", "from_rule") in used
    assert used <= {(m.__name__, name) for m in (gspdom, gspdom.logic) for name in m.__all__}
