"""A random problem, graph, weights and pins, with the optimum by brute force."""

import random
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import gspdom
from tests.support import brute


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
