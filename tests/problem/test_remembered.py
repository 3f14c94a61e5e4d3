"""A problem's tables are remembered for that very object, as a notebook needs."""

import sys

import networkx as nx
import pytest

import gspdom
from gspdom._fold.compiled.compiled_problem import compile_problem
from tests.support.rules import Dominating

K = 1
GRAPHS = nx.cycle_graph(12), nx.petersen_graph(), nx.grid_2d_graph(3, 24)


def has_enough(label, n):
    return label == 1 or n[1] >= K


class Enough(Dominating):
    """Every one compares equal, whatever it needs."""

    def merge(self, a, b):
        return (a[0], min(a[1] + b[1], K)) if a[0] == b[0] else None

    def closed(self, state):
        return state[0] == 1 or state[1] >= K


def answers(problem):
    return [(gspdom.solve(g, problem).value, gspdom.count(g, problem)) for g in GRAPHS]


@pytest.mark.parametrize(
    "make",
    [
        lambda: gspdom.from_counts("k", has_enough),
        lambda: gspdom.from_counts("k", has_enough, cap=2),
        lambda rule=Enough(): gspdom.from_rule(rule),  # noqa: B008
    ],
)
def test_a_problem_that_is_made_again_has_its_new_meaning(make, monkeypatch):
    first = answers(make())
    monkeypatch.setattr(sys.modules[__name__], "K", 2)
    second = answers(make())
    assert (first[0][0], second[0][0]) == (4, 6)
    assert (first, second) == (answers("domination"), answers("k_domination(2)"))


@pytest.mark.parametrize("connected", [None, {1}])
def test_a_problem_keeps_the_meaning_that_its_rule_had(connected, monkeypatch):
    problem = gspdom.from_rule(Enough(), connected=connected)
    monkeypatch.setattr(sys.modules[__name__], "K", 2)
    assert answers(problem) == answers("connected" if connected else "domination")


@pytest.mark.parametrize("cap", [None, 1])
def test_values_that_are_equal_keep_their_own_type(cap):
    problems = (gspdom.from_counts("k", has_enough, values=(0, x), cap=cap) for x in (1.0, 1))
    assert [type(gspdom.solve(GRAPHS[0], p).value) for p in problems] == [float, int]


def test_a_problem_is_compiled_once():
    assert compile_problem("one-two") is compile_problem(gspdom.get_problem("one-two"))
    assert compile_problem("signed").for_degree(3) is compile_problem("signed").for_degree(3)
