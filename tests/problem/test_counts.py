"""`from_counts`, and the optional members."""

import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom import InputError, PluginError, from_counts, from_rule
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom.semirings import COUNTING
from gspdom.testing import check_problem
from gspdom_plugins import ONE_TWO, PAIRED, SIGNED
from tests.support import families
from tests.support.plain import assert_optimal
from tests.support.rules import Altered, Dominating

MINE = from_counts("mine", lambda label, n: label == 1 or 1 <= n[1] <= 2, cap=3)


def test_one_line_has_the_states_and_the_program_of_the_written_rule():
    mine, written = (compile_problem(p).rule for p in (MINE, ONE_TWO))
    assert len(MINE.states) == 16
    assert repr(mine.linear_form) == repr(written.linear_form)
    assert gspdom.count(families.gsp(300), MINE) == gspdom.count(families.gsp(300), ONE_TWO)


def test_a_lambda_with_a_cap_pickles():
    copy = pickle.loads(pickle.dumps(MINE))
    assert copy == MINE
    assert check_problem(copy) is None
    assert not gspdom.verify(nx.star_graph(3), copy, {1, 2, 3})


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize("cap", [None, 2])
@pytest.mark.parametrize("labels", [1, 2, 3])
def test_random_conditions_equal_brute_force(cap, labels):
    rng = random.Random(labels)
    for graph in rng.sample([g for g in nx.graph_atlas_g()[:209] if len(g) > 3], 12):
        if cap is None and labels == 3:
            graph = nx.cycle_graph(len(graph))
        verdicts, top = {}, 99 if cap is None else cap // (labels - 1 or 1)

        def holds(label, n, verdicts=verdicts, top=top):
            return verdicts.setdefault((label, *(min(c, top) for c in n)), rng.random() < 0.8)

        def is_solution(x, graph=graph, holds=holds):
            return all(
                holds(x[v], [[x[u] for u in graph[v]].count(k) for k in range(labels)])
                for v in graph
            )

        problem = from_counts("random", holds, values=range(labels), cap=cap)
        expected = sum(map(is_solution, product(range(labels), repeat=len(graph))))
        assert gspdom.count(graph, problem) == expected
        assert_optimal(graph, problem, {"weight": {v: rng.randint(-1, 3) for v in graph}})


def test_without_a_cap_the_degree_decides():
    """A star's leaves all need +1, and so does its centre."""
    assert gspdom.solve(nx.star_graph(9), SIGNED).value == 10
    assert gspdom.solve([(0, 1)] * 50, SIGNED).value == 2
    with pytest.raises(InputError, match=r"degree 10.*more than 40 states"):
        gspdom.solve(nx.star_graph(10), SIGNED)
    assert gspdom.verify(nx.star_graph(50), SIGNED, range(51))
    plain = from_counts("plain", lambda label, n: label or n[1])
    assert gspdom.solve(nx.star_graph(60), plain).value == 1
    three = from_counts("three", lambda label, n: label + n[1] + 2 * n[2] >= 5, values=(0, 1, 2))
    assert gspdom.solve(nx.complete_graph(5), three).value == 5


@pytest.mark.parametrize(
    ("holds", "keywords", "cause"),
    [
        (lambda label, n: n[1] <= 2, {"cap": 2}, r"holds\(0, \(0, 3\)\) and .* cap=2 is too low"),
        (lambda label, n: n[1] < 500, {"cap": 2}, "too low"),
        (lambda label, n: n[2], {"cap": 1}, r"holds\(0, .*IndexError"),
        (lambda label, n: n[1] >= 30, {"cap": 30}, "needs 62 states"),
        (lambda label, n: True, {"cap": -1}, "whole number"),
        (lambda label, n: True, {"values": ()}, "`values` must list"),
        (lambda label, n: True, {"values": "ab"}, "`values` must list"),
        (lambda label, n: True, {"values": {0, 1}}, "`values` must list"),
        (lambda label, n: True, {"cap": 0, "connected": 1}, "a set of labels"),
    ],
)
def test_a_bad_definition(holds, keywords, cause):
    with pytest.raises(PluginError, match=f"'bad'.*{cause}"):
        from_counts("bad", holds, **keywords)


@pytest.mark.parametrize(
    ("values", "total"),
    [
        ((1, 0), 0),
        ((2, 7), 11),
        ((0, 0.1), 0.1),
        ((Fraction(1, 3), 1), Fraction(5, 3)),
        ((0, 2**70), 2**70),
        ((Decimal("-0.5"), 0), -1),
    ],
)
def test_values_on_any_rule_or_problem(values, total):
    for problem in from_rule(Altered(Dominating(), values=values)), Altered(ONE_TWO, values=values):
        assert gspdom.solve(nx.path_graph(3), problem).value == total
        assert (
            gspdom.solve(nx.path_graph(3), problem, weight=dict.fromkeys(range(3), 2)).value
            == 2 * total
        )


def test_values_must_cover_the_labels_and_be_natural_for_a_polynomial():
    with pytest.raises(PluginError, match="uses the label 1"):
        gspdom.solve([(1, 2)], Altered(ONE_TWO, values=[5]))
    with pytest.raises(InputError, match="negative"):
        gspdom.polynomial([(1, 2)], SIGNED)
    assert gspdom.polynomial([(1, 2)], Altered(ONE_TWO, values=(1, 3))) == (0, 0, 0, 0, 2, 0, 1)


def test_a_method_that_shares_an_optional_members_name_is_left_alone():
    problem = from_rule(Altered(Dominating(), values=lambda: "x", unique=lambda: False, choices=3))
    assert gspdom.count(nx.path_graph(3), problem) == 5


@pytest.mark.parametrize(
    "ask",
    [
        gspdom.count,
        gspdom.polynomial,
        gspdom.membership,
        gspdom.solutions,
        lambda graph, problem: gspdom.sample(graph, problem, 1),
        lambda graph, problem: gspdom.fold(graph, problem, COUNTING, lambda *_: 1),
    ],
)
def test_questions_that_several_derivations_would_falsify(ask):
    with pytest.raises(InputError, match=r"'paired'.*unique = False"):
        ask(nx.cycle_graph(4), PAIRED)


def test_the_checker_knows_the_optional_members():
    with pytest.raises(PluginError, match="derived twice"):
        check_problem(from_rule(Altered(PAIRED.vertex_rule, unique=True)))
    with pytest.raises(PluginError, match="a missed solution"):
        check_problem(from_rule(Altered(Dominating(), values=(0, 1, 2))))
    with pytest.raises(PluginError, match=r"choices\(.*must give pairs"):
        from_rule(Altered(PAIRED.vertex_rule, choices=lambda u, v: [1]))
    assert check_problem(from_rule(PAIRED.vertex_rule, connected={1})) is None


def test_no_vertex_at_all_counts_as_connected():
    subgraphs = from_counts("subgraphs", lambda label, n: True, cap=0, connected={1})
    assert gspdom.count(nx.path_graph(4), subgraphs) == 1 + 10
    assert gspdom.count(nx.complete_graph(5), subgraphs) == 2**5


@pytest.mark.parametrize("cap", [None, 1])
def test_connected_is_read_as_a_collection_and_never_as_a_truth_value(cap):
    def made(connected):
        return gspdom.from_counts("d", lambda k, n: k or n[1], cap=cap, connected=connected)

    for labels in np.array([0]), np.array([0, 0]), iter([0]), range(1):
        assert gspdom.solve(nx.cycle_graph(9), made(labels)).value == 7
    for labels in None, False, (), np.array([], int):
        assert gspdom.solve(nx.cycle_graph(9), made(labels)).value == 3
    masks = [False, True], np.array([True, False]), {0: False, 1: True}
    for label in 0, 1, np.int64(0), np.array(0), *masks:
        with pytest.raises(gspdom.PluginError, match="takes a set of labels"):
            made(label)


def test_a_rule_may_give_its_choices_as_an_array():
    class Dominating:
        name, start = "dominating", (0, 2)  # 0 is bare, 1 dominated and 2 chosen

        def choices(self, u, v):
            return np.array([[u or v // 2, v or u // 2]])

        def merge(self, a, b):
            return max(a, b) if (a == 2) == (b == 2) else None

        def closed(self, state):
            return state > 0

        def label(self, state):
            return state // 2

        def is_solution(self, graph, labels):
            return nx.is_dominating_set(graph, {v for v in graph if labels[v]})

    assert gspdom.count(nx.path_graph(6), gspdom.from_rule(Dominating())) == 31
