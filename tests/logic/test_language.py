"""Writing a definition: what it prints as, and what each slip is told."""

import pickle
from fractions import Fraction
from functools import reduce

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom.logic import (
    Condition,
    adjacent,
    exists,
    exists_set,
    for_all,
    for_all_sets,
    from_logic,
    implies,
    number_of,
    same,
)
from gspdom.testing import check_problem
from tests.support import processes


def dominates(S):
    return for_all(lambda u: S(u) | exists(lambda v: S(v) & adjacent(u, v)))


DOMINATES = from_logic("dominates", dominates, componentwise=True)


def test_a_condition_is_a_frozen_value_that_prints_and_pickles():
    text = "for_all(lambda u: S(u) | exists(lambda v: S(v) & adjacent(u, v)))"
    condition = DOMINATES.definition
    assert isinstance(condition, Condition)
    assert str(condition) == repr(condition) == text
    assert {pickle.loads(pickle.dumps(condition))} == {from_logic("again", dominates).definition}
    with pytest.raises(AttributeError):
        condition._symbols = ()


def test_a_name_that_would_hide_another_prints_apart():
    swapped = exists_set(lambda S: exists(lambda u: dominates(lambda w: S(w) ^ same(w, u))))
    assert str(swapped) == (
        "exists_set(lambda S: exists(lambda u: for_all(lambda u_: (S(u_) ^ same(u_, u)) | "
        "exists(lambda v: (S(v) ^ same(v, u)) & adjacent(u_, v)))))"
    )


def test_a_number_may_come_first_and_may_be_numpys():
    problem = from_logic("few", lambda S: (np.int64(1) < number_of(S)) & (2 >= number_of(S)))  # noqa: SIM300
    assert gspdom.polynomial(nx.path_graph(20), problem) == (0, 0, 190)


def test_a_long_formula_needs_no_recursion():
    def definition(S):
        return for_all(lambda v: reduce(lambda a, _: ~a, range(3001), S(v)))

    problem = pickle.loads(pickle.dumps(from_logic("long", definition)))
    assert str(problem.definition).count("~") == 3001
    assert gspdom.polynomial(nx.complete_graph(4), problem) == (1,)


def test_a_problem_pickles_without_its_lambda_or_its_tables():
    stored = pickle.dumps(DOMINATES)
    assert pickle.loads(stored) == DOMINATES
    assert len(stored) < 1000
    code = f"import gspdom, pickle; print(gspdom.count([(1, 2), (2, 3)], pickle.loads({stored!r})))"
    assert processes.run(code) == "5"


def test_other_problems_do_not_load_the_logic():
    code = (
        "import gspdom, sys; gspdom.solve([(1, 2)], 'total'); print('gspdom.logic' in sys.modules)"
    )
    assert processes.run(code) == "False"


def _leaks(S):
    kept = []
    return exists(lambda v: kept.append(v) or S(v)) & S(kept[0])


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        (lambda S: exists(S) and for_all(S), "a & b for `and`"),
        (lambda S: exists(S) or for_all(S), r"a \| b for `or`"),
        (lambda S: not exists(S), "~a for `not`"),
        (lambda S: exists(S) if for_all(S) else ~exists(S), r"implies\(a, b\) for `if`"),
        (lambda S: 1 <= number_of(S) <= 2, "two comparisons by &"),
        (lambda S: exists(S) | number_of(S) >= 2, "comparison in brackets"),
        (lambda S: number_of(S) >= 2 & exists(S), "comparison in brackets"),
        (lambda S: number_of(S), "must be a condition"),
        (lambda S: number_of(S) and exists(S), "not yet a number"),
        (lambda S: number_of(S) >= 1.5, "whole number, not 1.5"),
        (lambda S: number_of(S) >= number_of(S), "only with a whole number"),
        (lambda S: number_of(adjacent) == 1, "one vertex, not of 2"),
        (lambda S: for_all(lambda u, v: u != v), r"~same\(u, v\)"),
        (lambda S: for_all(lambda u, v: S(u) == S(v)), r"~\(a \^ b\)"),
        (lambda S: for_all(lambda v: v in S), r"Write S\(v\)"),
        (lambda S: for_all(lambda v: S), "Call it on a vertex"),
        (lambda S: for_all(lambda v: adjacent(v, 3)), "adjacent takes a vertex"),
        (lambda S: for_all_sets(lambda X: S(X)), "S takes a vertex"),
        (lambda S: for_all(exists(S)), "takes a function"),
        (lambda S: for_all(lambda: exists(S)), "one or more named arguments"),
        (lambda S: dominates(~S), r"complement is lambda v: ~S\(v\)"),
        (lambda S: exists(lambda X: dominates(X)), "exists_set and for_all_sets give sets"),
        (lambda S: None, "result must be a condition, not None"),
        (lambda S: 1 / 0, r"ZeroDivisionError.*test_language.py, line \d+"),
        (lambda A, B: exists(A), "must take 1 set: one for each label above 0. It takes 2"),
        (lambda A, B: exists(B), r"pass values=\(0, 1, 2\)"),
        (lambda S: for_all(lambda u, v: S(u) >> S(v)), r"implies\(a, b\)"),
        (_leaks, "v is used outside"),
        ("text", "takes a function"),
    ],
)
def test_each_slip_is_named(definition, cause):
    with pytest.raises(gspdom.PluginError, match=f"(?s)Plugin 'slip'.*{cause}"):
        from_logic("slip", definition)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"values": (0, "x")}, "`values`"),
        ({"must_hit": 3}, "`must_hit` must be a function"),
        ({"must_hit": print, "values": (0, 1, 2)}, "with two labels, and this has 3"),
    ],
)
def test_bad_keywords(keywords, cause):
    with pytest.raises(gspdom.PluginError, match=cause):
        from_logic("slip", dominates, **keywords)


def test_too_many_states_names_the_part_that_grew():
    with pytest.raises(gspdom.PluginError, match="too many states") as caught:
        from_logic("big", lambda S: dominates(S) & (number_of(S) == 10**30))
    assert f"\n    number_of(lambda v: S(v)) == {10**30}\n" in str(caught.value)


def test_a_lazy_problem_makes_its_states_only_for_a_fold():
    many = from_logic("lazy", lambda S: number_of(S) == 10**6, lazy=True)
    assert not gspdom.verify([(1, 2)], many, {1})
    with pytest.raises(gspdom.InfeasibleError):
        gspdom.solve(nx.complete_graph(4), many)
    with pytest.raises(gspdom.PluginError, match="Plugin 'lazy': This part needs too many"):
        gspdom.solve([(1, 2)], many)


def test_too_many_variables_at_once_are_refused_before_any_table_is_made():
    def definition(S):
        return exists_set(
            lambda A, B, C, D, E, F, G, H: exists(
                lambda v: (A(v) & B(v) & C(v) & D(v)) ^ (E(v) & F(v) & G(v) & H(v))
            )
        )

    with pytest.raises(gspdom.PluginError, match=r"too many states(.|\n)*A\(v\).*H\(v\)"):
        from_logic("big", definition)


def test_labels_and_their_values():
    def roman(ones, twos):
        return for_all(lambda u: ones(u) | twos(u) | exists(lambda v: twos(v) & adjacent(u, v)))

    problem = from_logic("halved", roman, values=(0, Fraction(1, 2), 1))
    assert gspdom.solve(nx.path_graph(100), problem).value == Fraction(67, 2)
    assert gspdom.solve(nx.petersen_graph(), problem).value == 3


@pytest.mark.parametrize(("holds", "count"), [(True, 2**20), (False, 0)])
def test_a_definition_about_the_graph_alone(holds, count):
    has_a_leaf = exists(lambda u: number_of(lambda v: adjacent(u, v)) == 1)
    problem = from_logic("leafy", lambda S: has_a_leaf if holds else ~has_a_leaf)
    assert gspdom.count(nx.path_graph(20), problem) == count


def test_a_definition_that_nothing_meets():
    problem = from_logic("never", lambda S: exists(lambda v: S(v) & ~S(v)))
    for graph in nx.path_graph(20), nx.complete_graph(5), nx.Graph():
        assert gspdom.count(graph, problem) == 0
        with pytest.raises(gspdom.InfeasibleError):
            gspdom.solve(graph, problem)


def test_the_checker_tests_componentwise_and_a_second_definition():
    with pytest.raises(gspdom.PluginError, match="`componentwise` is true"):
        check_problem(from_logic("some", lambda S: exists(S), componentwise=True))
    assert check_problem(from_logic("some", lambda S: exists(S)), max_vertices=4) is None
    with pytest.raises(gspdom.PluginError, match="a missed solution"):
        check_problem(from_logic("lax", dominates, is_solution=lambda graph, labels: True))


def test_verify_reads_the_definition_on_a_large_graph_or_says_why_not():
    graph = nx.grid_2d_graph(3, 800)
    best = gspdom.solve(graph, "domination").vertices
    assert gspdom.verify(graph, DOMINATES, best)
    assert not gspdom.verify(graph, DOMINATES, best - {max(best)})
    on_sets = from_logic("all", lambda S: for_all_sets(lambda X: implies(dominates(X), exists(S))))
    with pytest.raises(gspdom.PluginError, match="is_solution of your own"):
        gspdom.verify(graph, on_sets, best)
