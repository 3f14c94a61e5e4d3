"""Polynomials of problems whose labels have very large values."""

from collections import Counter
from itertools import product

import networkx as nx
import pytest

import gspdom
from gspdom import families


def dominating(values):
    return gspdom.from_counts("d", lambda label, n: label or any(n[1:]), values=values, cap=1)


@pytest.mark.parametrize(
    "values", [(0, 10**9), (0, 1, 10**9), (10**9, 10**9), (0, 10**5000)], ids=len
)
def test_a_polynomial_that_cannot_be_held_is_refused(values):
    with pytest.raises(gspdom.InputError, match="degree"):
        gspdom.polynomial(nx.petersen_graph(), dominating(values))


def test_a_label_that_no_solution_has_costs_nothing():
    problem = gspdom.from_counts("d", lambda k, n: k < 2 and k + n[1], values=(0, 1, 10**99), cap=1)
    graph = nx.petersen_graph()
    assert gspdom.polynomial(graph, problem) == gspdom.polynomial(graph, "domination")


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("values", [(0, 3000), (4, 6, 10), (0, 1, 5000), (7, 5000, 7), (0, 0)])
def test_sparse_exponents_against_brute_force(values):
    graph = nx.wheel_graph(6)
    graph.remove_edge(0, 1)
    expected = Counter(
        sum(values[k] for k in labels)
        for labels in product(range(len(values)), repeat=6)
        if all(labels[v] or any(labels[u] for u in graph[v]) for v in graph)
    )
    found = gspdom.polynomial(graph, dominating(values))
    assert found == tuple(expected[k] for k in range(max(expected) + 1))


@pytest.mark.parametrize("value", [10**9, 10**400], ids=["large", "past any float"])
def test_a_familys_polynomials_are_refused_too(value):
    with pytest.raises(gspdom.GspdomError, match="budget"):
        families.polynomial_recurrence(families.petersen(2), dominating((0, value)))


def test_no_budget_holds_a_polynomial_past_any_machine():
    with pytest.raises(gspdom.InputError, match="degree"):
        gspdom.polynomial(nx.path_graph(5), dominating((0, 10**30)), budget=float("inf"))
