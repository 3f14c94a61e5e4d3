"""The library's answers, held against brute force."""

import math
from collections import Counter
from fractions import Fraction

import pytest

import gspdom
from gspdom.semirings import COUNTING, MIN_PLUS
from tests.support import brute
from tests.support.catalogue import problem_named

_LISTED = 60


def assert_solve_agrees(graph, name, given=None, **keywords):
    """`given` is another form of `graph` to hand to the library."""
    given, problem = graph if given is None else given, problem_named(name)
    every = brute.labellings(graph, name, keywords.get("include", ()), keywords.get("exclude", ()))
    best = brute.best(every, graph, name, keywords.get("weight"), keywords.get("maximize"))
    if not best:
        with pytest.raises(gspdom.InfeasibleError):
            gspdom.solve(given, problem, **keywords)
        return every, best
    solution = gspdom.solve(given, problem, **keywords)
    assert dict(solution.labels) in best
    assert solution.vertices == set(solution.labels)
    assert Fraction(str(solution.value)) == brute.value(
        best[0], graph, name, keywords.get("weight")
    )
    assert gspdom.verify(given, problem, solution)
    return every, best


def assert_every_question_agrees(graph, name, **keywords):
    problem = problem_named(name)
    every, best = assert_solve_agrees(graph, name, **keywords)
    pins = {key: keywords[key] for key in ("include", "exclude") if key in keywords}

    def price(vertex, label):
        return 2 + vertex + 7 * label

    least = min((sum(price(v, s.get(v, 0)) for v in graph) for s in every), default=math.inf)
    assert gspdom.fold(graph, problem, MIN_PLUS, price, **pins) == least
    if name == "paired":  # Its other questions are refused.
        return
    for optimal, space in (False, every), (True, best):
        _assert_space(graph, name, space, {**keywords, "optimal": optimal})

    if min(brute.VALUES.get(name, [0])) >= 0:
        sizes = Counter(brute.values(every, graph, name))
        terms = tuple(sizes[k] for k in range(max(sizes, default=-1) + 1))
        assert gspdom.polynomial(graph, problem, **pins) == terms

    total = sum(math.prod(price(v, s.get(v, 0)) for v in graph) for s in every)
    assert gspdom.fold(graph, problem, COUNTING, price, **pins) == total


def _assert_space(graph, name, space, keywords):
    problem = problem_named(name)
    known = {frozenset(s.items()) for s in space}
    assert gspdom.count(graph, problem, **keywords) == len(space)
    uses = {v: sum(v in s for s in space) for v in graph}
    assert gspdom.membership(graph, problem, **keywords) == uses

    values = brute.values(space, graph, name, keywords.get("weight"))
    values = sorted(values, reverse=bool(keywords.get("maximize")))[:_LISTED]
    stream = gspdom.solutions(graph, problem, **keywords)
    listed = [solution for _, solution in zip(range(_LISTED), stream, strict=False)]
    assert [Fraction(str(s.value)) for s in listed] == values
    assert len({frozenset(s.labels.items()) for s in listed} & known) == len(values)

    if space:
        draws = gspdom.sample(graph, problem, 4, seed=1, **keywords)
        assert [frozenset(s.labels.items()) in known for s in draws] == [True] * 4
    else:
        with pytest.raises(gspdom.InfeasibleError):
            gspdom.sample(graph, problem, 4, **keywords)
