"""Third-party rules that take `exempt` and `penalty`, and a faulty rule for each mistake."""

import random

import networkx as nx
import pytest

import gspdom
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom.testing import check_problem
from tests.support import families, placing


class Total:
    """Total domination. A state is a label, and whether the vertex is dominated or exempt."""

    name = "my-total"
    start = ((0, False), (1, False))
    exempt_start = ((0, True), (1, True))

    def edge(self, u, v):
        return (u[0], u[1] or v[0] == 1), (v[0], v[1] or u[0] == 1)

    def merge(self, a, b):
        return max(a, b) if a[0] == b[0] else None

    def closed(self, state):
        return state[1]

    def label(self, state):
        return state[0]

    def is_solution(self, graph, labels):
        return all(any(labels[u] for u in graph[v]) for v in graph)

    def unmet(self, graph, labels):
        return (v for v in graph if not any(labels[u] for u in graph[v]))


class Guessing(Total):
    """`Total` with a second start state for each label, which leads to no solution."""

    start = (*Total.start, (0, None), (1, None))

    def edge(self, u, v):
        return None if None in (*u, *v) else super().edge(u, v)


class Telling(Total):
    """`Total`, but a vertex's state shows whether a neighbour is exempt."""

    start = ((0, False, 0), (1, False, 0))
    exempt_start = ((0, True, 0), (1, True, 0))

    def edge(self, u, v):
        a, b = super().edge(u, v)
        return (*a, int(v[1])), (*b, int(u[1]))


@pytest.mark.parametrize("rule", [Total, Guessing, Telling])
def test_a_rule_that_opts_in_is_served(rule):
    problem, rng = gspdom.from_rule(rule()), random.Random(0)
    check_problem(problem, max_vertices=4)
    assert (compile_problem(problem).prize_collecting.deferred is not None) == (rule is Total)
    for graph in rng.sample(families.atlas(True), 3) + rng.sample(families.atlas(False), 3):
        keywords = {"penalty": {v: rng.randrange(3) for v in graph}, "exempt": list(graph)[:1]}
        space = placing.space(graph, "total", **keywords)
        space.assert_best(gspdom.solve(graph, problem, **keywords))
        for k, found in enumerate(gspdom.tradeoff(graph, problem, 3, **keywords)):
            space.assert_best(found, k)


def _fails(*_):
    raise ZeroDivisionError
    yield


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"exempt_start": ((0, True),)}, r"(?s)a missed solution.*\{0: 1\}.*exempt=\[0\]"),
        ({"exempt_start": Total.start}, r"(?s)a missed solution.*exempt=\[0\]"),
        ({"exempt_start": (*Total.exempt_start, (0, False))}, "derived twice"),
        ({"exempt_start": ()}, "`exempt_start` is empty"),
        ({"exempt_start": 3}, "`exempt_start` must be a sequence"),
        ({"exempt_start": ((0, True), (2, True)), "values": (0, 1)}, "label 2"),
        ({"unmet": None}, "`unmet` must be a method"),
        ({"unmet": lambda *_: []}, r"(?s)passes `unmet`.*disagrees with is_solution"),
        ({"unmet": lambda _, graph, labels: graph}, "`unmet` rejects it"),
        ({"unmet": lambda *_: False}, "`unmet` must give vertices"),
        ({"unmet": lambda *_: ["x"]}, "'x', which is not a vertex"),
        ({"unmet": _fails}, "ZeroDivisionError"),
        ({"edge": lambda _, u, v: ((u[0], v[0] == 1), (v[0], u[0] == 1))}, "a missed solution"),
    ],
)
def test_check_problem_names_the_fault(members, cause):
    with pytest.raises(gspdom.PluginError, match=cause):
        check_problem(gspdom.from_rule(type("Slip", (Total,), members)()), max_vertices=3)


def test_a_rule_that_has_not_opted_in_or_is_connected_is_refused():
    for problem in (
        gspdom.from_rule(type("Plain", (Total,), {"exempt_start": None})()),
        gspdom.from_rule(Total(), connected={1}),
    ):
        check_problem(problem, max_vertices=3)
        with pytest.raises(gspdom.InputError, match="'my-total' takes neither"):
            gspdom.count(nx.path_graph(3), problem, exempt=[0])


class PerfectRestrained:
    """A rule whose relaxation still looks for an unchosen neighbour after the rule has failed."""

    def __init__(self, most):
        def holds(label, n):
            return label == 1 or (1 <= n[1] <= most and n[0] > 0)

        self.rule = gspdom.from_counts("perfect-restrained", holds, cap=3).vertex_rule
        self.relaxation = PerfectRestrained(2) if most == 1 else None

    def __getattr__(self, member):
        return getattr(self.rule, member)


@pytest.mark.parametrize("seed", range(4))
def test_a_relaxation_that_tells_hopeless_states_apart(seed, force):
    def met(x, a):
        return (x == 1) | ((x @ a == 1) & ((1 - x) @ a > 0))

    graph, rng = nx.petersen_graph(), random.Random(seed)
    keywords = {"penalty": {v: rng.randint(0, 3) for v in graph}}
    force("pruned")
    found = gspdom.solve(graph, gspdom.from_rule(PerfectRestrained(1)), **keywords)
    placing.Space(graph, met, (0, 1), **keywords).assert_best(found)
