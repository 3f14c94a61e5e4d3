"""`check_problem` finds each mistake of a faulty plugin, on the smallest graph that shows it."""

import pytest

from gspdom import InputError, PluginError, from_rule
from gspdom.testing import check_problem
from gspdom_plugins import CONNECTED, ONE_TWO, TOTAL, k_domination
from tests.support.rules import Altered, Dominating

RULE = Dominating()
PLAIN = Altered(from_rule(RULE), vertex_rule=None)


def rule(**members):
    return from_rule(Altered(RULE, **members))


def _picks_a_dominator():
    """A vertex names one edge as its dominator's, so two dominators give two derivations."""
    pairs = [((0, 0), (0, 0)), ((1, 0), (1, 0)), ((1, 0), (0, 0)), ((0, 0), (1, 0))]
    counted = rule(merge=lambda a, b: RULE.merge(a, b) if a[1] + b[1] < 2 else None)
    leaf = [*pairs, ((1, 0), (0, 1)), ((0, 1), (1, 0))]
    return Altered(counted, leaf=leaf, vertex_rule=None)


def _signed(graph, labels):
    return all(sum(2 * labels[u] - 1 for u in (v, *graph[v])) >= 1 for v in graph)


FAULTS = {
    "a sum that is capped at both ends": (
        rule(
            edge=lambda u, v: ((u[0], 2 * v[0] - 1), (v[0], 2 * u[0] - 1)),
            merge=lambda a, b: (a[0], max(-4, min(4, a[1] + b[1]))) if a[0] == b[0] else None,
            closed=lambda state: state[1] + 2 * state[0] - 1 >= 1,
            is_solution=_signed,
        ),
        "the order of merges matters.*from the left",
    ),
    "accepts too much": (
        Altered(ONE_TWO, accepts=lambda state: True),
        r"a wrong answer.*edges \[\(0, 1\)\].*labelling \{0: 0, 1: 0\}",
    ),
    "a leaf is missing": (
        Altered(PLAIN, leaf=PLAIN.leaf[:-1]),
        r"a missed solution.*edges \[\(0, 1\)\].*labelling \{0: 1, 1: 1\}",
    ),
    "derives twice": (
        _picks_a_dominator(),
        r"derived twice.*vertices \[0, 1, 2\] .*labelling \{0: 0, 1: 1, 2: 1\}.*parse tree",
    ),
    "swapped labels": (
        Altered(PLAIN, labels=lambda state: PLAIN.labels(state)[::-1]),
        r"vertices \[0, 1, 2\] ",
    ),
    "parallel forgets one side": (
        Altered(PLAIN, parallel=lambda a, b: PLAIN.parallel(a, b) and a),
        r"a missed solution.*Parallel",
    ),
    "generalized leaves its end unchecked": (
        Altered(PLAIN, generalized=lambda a, b: PLAIN.generalized(a, (b[0], (b[1][0], 1)))),
        r"a wrong answer.*vertices \[0, 1, 2\] .*Generalized",
    ),
    "a lone vertex": (Altered(ONE_TWO, isolated=()), r"a missed solution.*edges \[\].*`isolated`"),
    "not componentwise": (
        Altered(CONNECTED, componentwise=True),
        r"a wrong answer.*vertices \[0, 1\] and edges \[\].*`componentwise`",
    ),
    "a rule for another problem": (
        Altered(PLAIN, vertex_rule=TOTAL.vertex_rule),
        r"a missed solution.*`vertex_rule`",
    ),
    "merge depends on order": (rule(merge=lambda a, b: a if a[0] == b[0] else None), "a missed"),
    "a counter capped too low": (
        Altered(k_domination(7), is_solution=k_domination(8).is_solution),
        r"a wrong answer.*\(0, 7\)\]",
    ),
    "wrong only with a K4 minor": (
        rule(is_solution=lambda g, x: RULE.is_solution(g, x) and g.size() < max(2, 2 * len(g) - 2)),
        r"a wrong answer.*vertices \[0, 1, 2, 3\] .*K4 minor",
    ),
    "is_solution fails": (rule(is_solution=lambda g, x: x[1]), "is_solution raised KeyError"),
    "a member is missing": (Altered(ONE_TWO, accepts=...), "needs `accepts`"),
}


def test_the_unaltered_rule_passes():
    assert check_problem(rule()) is check_problem(PLAIN, max_vertices=7) is None


@pytest.mark.parametrize("mistake", FAULTS)
def test_each_kind_of_mistake_is_shown_on_its_smallest_graph(mistake):
    problem, report = FAULTS[mistake]
    with pytest.raises(PluginError, match=f"(?s)'altered'.*{report}"):
        check_problem(problem)


def test_merges_may_differ_in_what_never_matters():
    def merge(a, b):
        return (a[0], a[1] or b[1]) if a[0] == b[0] else None

    remembers_one_neighbour = rule(edge=lambda u, v: ((u[0], v[0] * 2), (v[0], u[0])), merge=merge)
    assert check_problem(remembers_one_neighbour) is None


def test_the_size_has_a_stated_range():
    with pytest.raises(InputError, match="from 1 to 7"):
        check_problem(ONE_TWO, max_vertices=8)
