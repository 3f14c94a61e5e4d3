"""The standard semirings, the generic fold against the kernels, and the memoised fold."""

import math
import random
import weakref
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import gspdom
from gspdom import semirings
from gspdom._base import tuning
from gspdom._fold.circuit import memoised
from gspdom.testing import check_semiring
from tests.support import brute, families
from tests.support.catalogue import CATALOGUE, suits

SAMPLES = {
    "BOOLEAN": [True],
    "COUNTING": [2, -3, Fraction(1, 3)],
    "MIN_PLUS": [2, -3, 10**400],
    "MAX_PLUS": [2, -3, 10**400],
    "MIN_COUNT": [(1, 2), (1, 3), (-2, 1)],
    "POLYNOMIAL": [(0, 1), (1, 2, 3), (2**70, -1)],
}


@pytest.mark.parametrize("name", semirings.__all__)
def test_the_standard_semirings_obey_the_laws(name):
    assert check_semiring(getattr(semirings, name), SAMPLES[name]) is None


@pytest.mark.parametrize("name", ["one-two", "total-one-two", "roman"])
def test_each_standard_semiring_answers_its_question(name):
    for seed in range(15):
        graph = nx.Graph(families.gsp(7, seed))
        values = sorted(brute.value(s, graph, name) for s in brute.labellings(graph, name))
        least, most = (values[0], values[-1]) if values else (math.inf, -math.inf)
        terms = tuple(map(values.count, range(most + 1))) if values else ()
        for semiring, value, expected in [
            (semirings.BOOLEAN, lambda v, k: True, bool(values)),
            (semirings.COUNTING, lambda v, k: 1, len(values)),
            (semirings.MIN_PLUS, lambda v, k: k, least),
            (semirings.MAX_PLUS, lambda v, k: k, most),
            (semirings.MIN_COUNT, lambda v, k: (k, 1), (least, values.count(least))),
            (semirings.POLYNOMIAL, lambda v, k: (0,) * k + (1,), terms),
        ]:
            assert gspdom.fold(graph, name, semiring, value) == expected


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "paired"])
def test_the_generic_fold_and_the_kernels_agree(name):
    rng, problem = random.Random(name), CATALOGUE[name]
    label_values = brute.VALUES.get(name, (0, 1))
    shapes = families.gsp(150), families.ladder(150), families.path(150)
    for edges in (edges for edges in shapes if suits(nx.Graph(edges), name)):
        weight = {v: rng.randint(-3, 9) for v in range(150)}
        cost, ways = gspdom.fold(
            edges, problem, semirings.MIN_COUNT, lambda v, k, w=weight: (w[v] * label_values[k], 1)
        )
        assert gspdom.count(edges, problem, weight=weight, optimal=True) == ways
        if ways:
            assert gspdom.solve(edges, problem, weight=weight).value == cost


class _Tracked:
    """A semiring whose values keep count of how many of them are alive, and how deep they nest."""

    class Value:
        def __init__(self, depth):
            self.depth = depth

    def __init__(self):
        self.zero, self.one = self.Value(0), self.Value(0)
        self.alive = weakref.WeakSet()

    def add(self, a, b):
        return max(a, b, key=lambda value: value.depth)

    def mul(self, a, b):
        value = self.Value(1 + max(a.depth, b.depth))
        self.alive.add(value)
        return value


@pytest.mark.parametrize(
    "edges",
    [families.path(4096), families.triangles(4096), [(2 * v, 2 * v + 1) for v in range(2048)]],
    ids=["series", "parallel", "components"],
)
def test_long_chains_are_combined_in_a_balanced_order(edges):
    semiring = _Tracked()
    assert gspdom.fold(edges, "domination", semiring, lambda v, k: semiring.one).depth < 40


def test_tables_are_freed_once_used():
    semiring, alive = _Tracked(), []

    def value(vertex, label):
        alive.append(len(semiring.alive))
        return semiring.one

    gspdom.fold(families.ladder(2000), "domination", semiring, value)
    assert max(alive) < 100


def test_bad_arguments_are_explained():
    with pytest.raises(gspdom.InputError, match="needs `zero`"):
        gspdom.fold([(1, 2)], "one-two", min, lambda v, k: k)
    with pytest.raises(gspdom.InputError, match="value must be a function"):
        gspdom.fold([(1, 2)], "one-two", semirings.COUNTING, {1: 1})


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("slots", [1, 1 << 14])
@pytest.mark.parametrize("name", ["one-two", "total-one-two", "roman", "efficient", "paired"])
def test_shared_tables_give_the_very_solution_of_the_plain_ones(name, slots, monkeypatch):
    monkeypatch.setattr(tuning, "MEMOISED_STEPS", 0)
    monkeypatch.setattr(memoised, "_CACHE_SLOTS", slots)
    for family, maximize in product(families.SIX.values(), (False, True)):
        graphs, ones = [family(60)], dict.fromkeys(range(60), 1)
        [shared], [plain] = (
            gspdom.solve_many(graphs, name, maximize=maximize, weight=w) for w in (None, ones)
        )
        assert shared == plain or type(shared) is type(plain) is gspdom.InfeasibleError


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("least_steps", [0, 10**6])
def test_each_component_is_solved_with_shared_tables_or_without(least_steps, monkeypatch):
    monkeypatch.setattr(tuning, "MEMOISED_STEPS", least_steps)
    graph = nx.disjoint_union_all([nx.cycle_graph(8), nx.path_graph(4), nx.star_graph(5)])
    assert gspdom.solve(graph, "total").value == 4 + 2 + 2
    graph.add_node("alone")
    assert gspdom.solve(graph, "domination").value == 3 + 2 + 1 + 1
    with pytest.raises(gspdom.InfeasibleError):
        gspdom.solve(graph, "total")
    assert gspdom.solve(nx.Graph(), "total").value == 0
