"""Random problems, weights and pins: each method alone, against brute force."""

import random
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import gspdom
from gspdom._compile.problem import compile_problem
from gspdom._meter import Limits
from gspdom._methods.batch import settle_small
from gspdom._outcome import Solved
from gspdom._request.arguments import make_request
from tests.support import brute, families, plain


class Case:
    def __init__(self, seed, graphs, connected=False):
        rng = random.Random(seed)
        labels = rng.choice([2, 2, 3])
        self.values = [rng.choice([0, 1, 1, 2, -1, Fraction(1, 2)]) for _ in range(labels)]
        self.cap, chance = rng.randint(1, 4 - labels), rng.choice([0.5, 0.7, 0.9])
        counts = product(range(labels), *[range(self.cap + 1)] * labels)
        self.passing = {key for key in counts if rng.random() < chance}
        self.connected = {rng.randrange(labels)} if connected else None
        self.problem = gspdom.from_counts(
            "random", self.holds, values=self.values, cap=self.cap, connected=self.connected
        )
        self.graph = rng.choice([g for g in graphs if not connected or nx.is_connected(g)])
        self.keywords = brute.random_keywords(self.graph, rng)
        solutions = filter(self.is_solution, product(range(labels), repeat=len(self.graph)))
        choose = max if self.keywords["maximize"] else min
        self.best = choose(map(self.value, solutions), default=None)

    def holds(self, label, n):
        return (label, *(min(count, self.cap) for count in n)) in self.passing

    def is_solution(self, x):
        graph, labels = self.graph, range(len(self.values))
        inside = [v for v in graph if x[v] in (self.connected or ())]
        return (
            all(x[v] for v in self.keywords["include"])
            and not any(x[v] for v in self.keywords["exclude"])
            and all(self.holds(x[v], map([x[u] for u in graph[v]].count, labels)) for v in graph)
            and (not inside or nx.is_connected(graph.subgraph(inside)))
        )

    def value(self, x):
        weight = self.keywords["weight"] or dict.fromkeys(self.graph, 1)
        return sum(self.values[x[v]] * Fraction(str(weight[v])) for v in self.graph)

    def assert_best(self, labels):
        assert (labels is None) == (self.best is None)
        assert labels is None or (self.is_solution(labels) and self.value(labels) == self.best)

    def assert_solved(self, **limit):
        [found] = gspdom.solve_many([self.graph], self.problem, **self.keywords, **limit)
        if isinstance(found, gspdom.InfeasibleError):
            self.assert_best(None)
        else:
            assert float(found.value) == pytest.approx(float(self.best))
            self.assert_best([found.labels.get(v, 0) for v in self.graph])


def graphs(k4):
    return [graph for graph in families.atlas(k4) if len(graph) > 3]


@pytest.mark.parametrize("seed", range(60))
def test_each_method(seed, force):
    narrow, wide = (Case(seed, graphs(k4), connected=seed % 4 == 3) for k4 in (False, True))
    force("series-parallel")
    narrow.assert_solved()
    for method in ["full"] + ["pruned"] * (not wide.connected):
        force(method)
        wide.assert_solved()
    for case in narrow, wide:
        if compile_problem(case.problem).rule.situations is not None:
            force("search")
            case.assert_solved()


@pytest.mark.parametrize("seed", range(16))
def test_the_program(seed, force):
    case = Case(seed, graphs(k4=True), connected=seed % 4 == 3)
    force("program")
    case.assert_solved(time_limit=120)


@pytest.mark.parametrize("seed", range(40))
def test_a_batch(seed):
    case = Case(seed, graphs(k4=seed % 2 == 0), connected=seed % 5 == 4)
    request = make_request(case.graph, case.problem, **case.keywords)
    other = make_request(nx.wheel_graph(6), case.problem, maximize=case.keywords["maximize"])
    found = settle_small([other, request, other, other], compile_problem(case.problem), Limits(1e9))
    assert 1 in found or request.costs().table.dtype.hasobject
    if 1 in found:
        case.assert_best(found[1].labels.tolist() if isinstance(found[1], Solved) else None)


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize("seed", range(20))
def test_components_apart(seed):
    k4 = nx.complete_graph(4)
    unions = [nx.disjoint_union(a, b) for a, b in [(k4, k4), (nx.path_graph(2), k4)]]
    Case(seed, [*unions, nx.disjoint_union(k4, nx.empty_graph(2))]).assert_solved()


@pytest.mark.parametrize("seed", range(40))
def test_the_plain_fold_that_judges_larger_graphs(seed):
    case = Case(seed, graphs(k4=seed % 2 == 0), connected=seed % 3 == 0)
    found = plain.optimum(case.graph, case.problem, **case.keywords)
    assert found == (float(case.best) if isinstance(found, float) else case.best)
