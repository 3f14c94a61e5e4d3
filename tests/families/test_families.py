import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import pytest

import gspdom
from gspdom import InputError
from gspdom.families import Family, Formula, Recurrence, formula, petersen, recurrence, ring, strip
from gspdom_plugins import ONE_TWO
from tests.support.catalogue import CATALOGUE
from tests.support.rules import Altered

PATH, CYCLE = strip(nx.path_graph(1)), ring(nx.path_graph(1))
SERVED = [name for name in CATALOGUE if "connected" not in name and name not in ("signed", "minus")]


@pytest.mark.parametrize(
    ("family", "name", "start", "expected"),
    [
        (PATH, "domination", 1, lambda n: math.ceil(n / 3)),
        (strip(nx.path_graph(3)), "domination", 1, lambda n: (3 * n + 4) // 4),
        (strip(nx.path_graph(4)), "domination", 1, lambda n: n + (n in (1, 2, 3, 5, 6, 9))),
        (petersen(2), "domination", 5, lambda n: math.ceil(3 * n / 5)),
        (petersen(2), "roman", 5, lambda n: math.ceil(8 * n / 7)),
        (CYCLE, "efficient", 3, lambda n: None if n % 3 else n // 3),
    ],
)
def test_published_theorems(family, name, start, expected):
    found, every = formula(family, name), [*range(start, 200), 10**9]
    assert list(map(found, every)) == list(map(expected, every))


def test_the_dominating_sets_of_a_path():
    found = recurrence(PATH, "domination")
    assert list(map(found, range(1, 7))) == [1, 3, 5, 9, 17, 31]
    assert (
        found(1000)
        == found(999) + found(998) + found(997)
        == gspdom.count(PATH.graph(1000), "domination")
    )


def test_members_are_the_graphs_of_their_names():
    assert nx.is_isomorphic(petersen(2).graph(5), nx.petersen_graph())
    assert nx.is_isomorphic(ring([(0, 1)]).graph(7), nx.circular_ladder_graph(7))
    assert nx.utils.graphs_equal(strip(nx.path_graph(3)).graph(5), nx.grid_2d_graph(5, 3))
    assert [CYCLE.graph(n).size() for n in (1, 2, 3)] == [0, 1, 3]


def random_family(rng, is_small):
    size, closed = rng.randint(1, 2 if is_small else 3), rng.random() < 0.5
    spans = [1] if is_small and closed else [1, 1, 1, 2, -1, 0]
    links = [
        (rng.randrange(size), rng.randrange(size), rng.choice(spans))
        for _ in range(rng.randint(0, 2 - (is_small and closed)))
    ]
    return Family(nx.gnp_random_graph(size, 0.6, seed=rng), links, closed=closed)


def optimum(graph, problem, maximize):
    [found] = gspdom.solve_many([graph], problem, maximize=maximize)
    return None if isinstance(found, gspdom.InfeasibleError) else found.value


def is_periodic(f, start, period, end):
    triples = ([f(n + k * period) for k in range(3)] for n in range(start, end))
    return all(t == [None] * 3 or (None not in t and t[0] + t[2] == 2 * t[1]) for t in triples)


@pytest.mark.parametrize("name", SERVED)
def test_random_families_equal_solve_and_count(name):
    rng, problem = random.Random(name), CATALOGUE[name]
    is_small = name not in ("one-two", "domination", "perfect", "efficient", "independent")
    for _ in range(4 if is_small else 12):
        family, maximize = random_family(rng, is_small), rng.random() < 0.3
        f, sizes = (
            formula(family, problem, maximize=maximize),
            [*range(1, 10), rng.randint(150, 250)],
        )
        assert list(map(f, sizes)) == [optimum(family.graph(n), problem, maximize) for n in sizes]
        end = f.start + 2 * f.period
        assert not any(is_periodic(f, f.start, p, end) for p in range(1, f.period))
        assert f.start == 1 or not is_periodic(f, f.start - 1, f.period, end)
        if name != "paired":
            a = recurrence(family, problem)
            assert list(map(a, sizes)) == [gspdom.count(family.graph(n), problem) for n in sizes]


def test_entries_that_grow_at_different_rates():
    """On a triangular strip, a perfect set that once has two neighbours must take every vertex."""
    family = Family(nx.empty_graph(1), [(0, 0), (0, 0, 2)], closed=True)
    f = formula(family, "perfect")
    assert (f.period, set(f.steps)) == (5, {1, 5})
    assert [f(n) for n in range(1, 40)] == [
        optimum(family.graph(n), "perfect", False) for n in range(1, 40)
    ]


def test_lowest_terms_and_degenerate_families():
    assert recurrence(Family(nx.empty_graph(1), []), "total") == Recurrence((), (1,))
    assert recurrence(Family(nx.Graph(), []), "total") == Recurrence((0, 1), (1, -1))
    assert recurrence(Family([(0, 1)], []), "domination") == Recurrence((0, 3), (1, -3))
    assert formula(Family(nx.empty_graph(1), []), "total") == Formula(1, 1, (None,), (None,))
    halves = Altered(ONE_TWO, values=(0, Fraction(1, 2)))
    assert [formula(PATH, halves)(n) for n in (1, 4, 9)] == [Fraction(1, 2), 1, Fraction(3, 2)]


def test_text():
    assert str(formula(PATH, "domination")) == "f(n) = ⌈n/3⌉ for n ≥ 1"
    assert str(formula(strip(nx.path_graph(4)), "domination")) == (
        "f(n) = n for n ≥ 10, and below that except "
        "f(1) = 2, f(2) = 3, f(3) = 4, f(5) = 6, f(6) = 7, f(9) = 10"
    )
    assert str(formula(CYCLE, "efficient")).splitlines() == [
        "f(n) = n/3 if n ≡ 0 (mod 3)",
        "f(n) = none if n ≡ 1, 2 (mod 3), for n ≥ 3, and below that except f(1) = 1, f(2) = 1",
    ]
    assert str(formula(PATH, Altered(ONE_TWO, values=(0, Fraction(1, 2))))).startswith(
        "f(n) = n/6 if"
    )
    assert str(recurrence(PATH, "domination")).splitlines() == [
        "a(n) = a(n − 1) + a(n − 2) + a(n − 3) for n ≥ 4, after 1, 3, 5",
        "generating function (x + 2x² + x³)/(1 − x − x² − x³)",
    ]


def test_latex():
    assert formula(PATH, "domination")._repr_latex_() == (
        r"$f(n) = \left\lceil \frac{n}{3} \right\rceil\text{ for }n \ge 1$"
    )
    assert (
        r"\frac{x + 2x^{2} + x^{3}}{1 - x - x^{2} - x^{3}}"
        in recurrence(PATH, "domination")._repr_latex_()
    )


def test_values_are_frozen_and_pickle():
    for value in petersen(2), formula(PATH, "total"), recurrence(PATH, "total"):
        assert {pickle.loads(pickle.dumps(value))} == {value}
        with pytest.raises(AttributeError):
            value.closed = False


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Family([(0, 1)], [(0, 2)]), "names 2, which is not a vertex of the cell"),
        (lambda: Family([(0, 1)], (0, 1)), "A link is"),
        (lambda: Family([(0, 1)], [(0, 1, 0.5)]), "whole number k"),
        (lambda: PATH.graph(0), "from 1"),
        (lambda: petersen(0), "k is a whole number"),
        (lambda: formula(PATH, "total")(0), "from 1"),
        (lambda: recurrence(PATH, "total")(1.5), "from 1"),
        (lambda: formula(nx.path_graph(2), "total"), "Expected a Family"),
        (lambda: formula(PATH, "signed"), "has no cap"),
        (lambda: formula(PATH, "connected"), "as a whole"),
        (lambda: formula(PATH, Altered(ONE_TWO, vertex_rule=None)), "no vertex rule"),
        (lambda: recurrence(PATH, "paired"), "unique = False"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("ask", [formula, recurrence])
def test_giving_up(ask):
    with pytest.raises(gspdom.TooWideError, match="too wide for the budget") as caught:
        ask(ring(nx.path_graph(30)), "one-two", budget=1e8)
    assert len(caught.value.witness.paths) == 6
    assert (caught.value.estimate, "unknown" in str(caught.value)) == (math.inf, True)
    with pytest.raises(gspdom.GspdomError, match=r"members up to n = \d+"):
        ask(PATH, "total", budget=80_000)
