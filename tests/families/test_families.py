import math
import pickle
from fractions import Fraction
from functools import partial

import networkx as nx
import pytest

import gspdom
from gspdom import InputError
from gspdom.families import (
    Family,
    Formula,
    PolynomialRecurrence,
    Recurrence,
    formula,
    petersen,
    polynomial_recurrence,
    recurrence,
    ring,
    strip,
)
from gspdom_plugins import ONE_TWO
from tests.support import shared
from tests.support.rules import Altered

PATH, CYCLE = strip(nx.path_graph(1)), ring(nx.path_graph(1))
LADDER, MOBIUS = strip([(0, 1)]), ring([(0, 1)], twist={0: 1, 1: 0})
MINIMUM = partial(recurrence, optimal=True)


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


def test_published_counts():
    """OEIS A347559 and A291706."""
    minimum, connected = (
        recurrence(MOBIUS, "domination", optimal=True),
        recurrence(LADDER, "connected"),
    )
    assert list(map(minimum, range(3, 17))) == [
        9,
        24,
        10,
        4,
        14,
        80,
        18,
        4,
        22,
        168,
        26,
        4,
        30,
        288,
    ]
    assert list(map(connected, range(1, 11))) == [3, 9, 24, 56, 136, 328, 792, 1912, 4616, 11144]
    assert minimum(4 * 10**9 + 2) == 4


def test_published_counts_of_other_twisted_families():
    """OEIS A382534 and A290337. The first has the untwisted count, 81, at n = 6.

    Trying every set of the graph as Isaacs builds it gives 225.
    """
    flower = Family(nx.star_graph(3), [(1, 1), (2, 2), (3, 3)], closed=True, twist={2: 3, 3: 2})
    total, minimal = MINIMUM(flower, "total"), recurrence(MOBIUS, "minimal")
    assert list(map(total, (5, 6, 7, 9, 11, 59))) == [15, 225, 21, 27, 33, 177]
    assert list(map(minimal, (3, 4, 5, 6, 33))) == [11, 28, 37, 67, 14637255611]


@pytest.mark.skipif(not shared.SHARED.exists(), reason=shared.ABSENT)
@pytest.mark.parametrize(
    ("oeis", "family", "name"),
    [
        ("A347633", PATH, "domination"),
        ("A347538", CYCLE, "domination"),
        ("A302654", PATH, "total"),
        ("A212633", PATH, "domination"),
        ("A212634", CYCLE, "domination"),
    ],
)
def test_published_minimum_sets_and_polynomials(oeis, family, name):
    [entry] = (entry for entry in shared.published() if entry["oeis"] == oeis)
    is_polynomial = "polynomial" in entry["quantity"]
    found = (polynomial_recurrence if is_polynomial else MINIMUM)(family, name)
    for n, value in enumerate(entry["values"], entry["first_n"]):
        assert found(n) == (tuple(value) if is_polynomial else value)


def test_a_twist_acts_each_time_that_a_link_wraps():
    def ends(k, n):
        family = Family(
            nx.empty_graph("abcd"),
            [("d", "a", k)],
            closed=True,
            twist=dict(zip("abc", "bca", strict=True)),
        )
        return [end for i in range(n) for end in family.graph(n)[i, "d"]]

    assert ends(1, 2) == [(1, "a"), (0, "b")]
    assert ends(3, 2) == [(1, "b"), (0, "c")]
    assert ends(-1, 2) == [(1, "c"), (0, "a")]
    assert ends(3 * 10**9 + 1, 1) == [(0, "b")]
    assert nx.is_isomorphic(MOBIUS.graph(7), nx.circulant_graph(14, [1, 7]))
    assert MOBIUS.twist == {0: 1, 1: 0}
    assert ring([(0, 1)], twist={0: 0}) == ring([(0, 1)]) != MOBIUS


def test_members_are_the_graphs_of_their_names():
    assert nx.is_isomorphic(petersen(2).graph(5), nx.petersen_graph())
    assert nx.is_isomorphic(ring([(0, 1)]).graph(7), nx.circular_ladder_graph(7))
    assert nx.utils.graphs_equal(strip(nx.path_graph(3)).graph(5), nx.grid_2d_graph(5, 3))
    assert [CYCLE.graph(n).size() for n in (1, 2, 3)] == [0, 1, 3]


def test_entries_that_grow_at_different_rates():
    """On a triangular strip, a perfect set that once has two neighbours must take every vertex."""
    family = Family(nx.empty_graph(1), [(0, 0), (0, 0, 2)], closed=True)
    f = formula(family, "perfect")
    assert (f.period, set(f.steps)) == (5, {1, 5})
    assert [f(n) for n in range(1, 40)] == [
        gspdom.solve(family.graph(n), "perfect").value for n in range(1, 40)
    ]
    a = recurrence(family, "perfect", optimal=True)
    assert all(a(n) == gspdom.count(family.graph(n), "perfect", optimal=True) for n in range(1, 99))


def test_lowest_terms_and_degenerate_families():
    assert recurrence(Family(nx.empty_graph(1), []), "total") == Recurrence((), (1,))
    assert recurrence(Family(nx.Graph(), []), "total") == Recurrence((0, 1), (1, -1))
    assert recurrence(Family([(0, 1)], []), "domination") == Recurrence((0, 3), (1, -3))
    assert formula(Family(nx.empty_graph(1), []), "total") == Formula(1, 1, (None,), (None,))
    nothing = polynomial_recurrence(Family(nx.empty_graph(1), []), "total")
    assert (nothing, nothing(3), str(nothing)) == (
        PolynomialRecurrence((), ((1,),)),
        (),
        "D(n) = 0 for n ≥ 1",
    )
    assert MINIMUM(Family(nx.empty_graph(1), []), "total") == Recurrence((), (1,))
    assert polynomial_recurrence(Family(nx.Graph(), []), "connected")(5) == (1,)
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


def test_polynomials_as_text():
    assert str(polynomial_recurrence(PATH, "domination")).splitlines() == [
        "D(n) = x (D(n − 1) + D(n − 2) + D(n − 3)) for n ≥ 4",
        *("D(1) = x", "D(2) = x² + 2x", "D(3) = x³ + 3x² + x"),
    ]
    assert str(polynomial_recurrence(LADDER, "domination")).startswith(
        "D(n) = (x² + 2x) D(n − 1) + (x² + x) D(n − 2) + (x³ + x²) D(n − 3) "
        "− x³ (D(n − 4) + D(n − 5)) for n ≥ 6\n"
    )
    found = PolynomialRecurrence(((), (2, -1)), ((1,), (-1,), (0, 2), (1,), (0, -2), (3, -1)))
    assert str(found).startswith(
        "D(n) = D(n − 1) − D(n − 3) − 2x (D(n − 2) − D(n − 4)) + (x − 3) D(n − 5) for n ≥ 6\n"
        "D(1) = −x + 2\n"
    )
    assert polynomial_recurrence(PATH, "domination")._repr_latex_() == (
        r"$\begin{array}{l} D(n) = x (D(n - 1) + D(n - 2) + D(n - 3))\text{ for }n \ge 4 "
        r"\\ D(1) = x \\ D(2) = x^{2} + 2x \\ D(3) = x^{3} + 3x^{2} + x \end{array}$"
    )


def test_latex():
    assert formula(PATH, "domination")._repr_latex_() == (
        r"$f(n) = \left\lceil \frac{n}{3} \right\rceil\text{ for }n \ge 1$"
    )
    assert (
        r"\frac{x + 2x^{2} + x^{3}}{1 - x - x^{2} - x^{3}}"
        in recurrence(PATH, "domination")._repr_latex_()
    )


def test_values_are_frozen_and_pickle():
    results = (ask(PATH, "total") for ask in (formula, recurrence, polynomial_recurrence))
    for value in petersen(2), MOBIUS, *results:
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
        (lambda: Family([(0, 1)], [], twist={}), "needs closed=True"),
        (lambda: ring([(0, 1)], twist={0: 1}), "no permutation: it takes 0 and 1 to 1"),
        (lambda: ring([(0, 1)], twist={0: 2, 2: 0}), "twist names 2"),
        (lambda: ring([(0, 1)], twist={0: [1]}), r"twist names \[1\]"),
        (lambda: ring([(0, 1)], twist=(0, 1)), "twist is a mapping"),
        (lambda: formula(strip(nx.star_graph(20)), "signed"), "degree 22"),
        (lambda: formula(PATH, Altered(ONE_TWO, componentwise=False)), "as a whole"),
        (lambda: formula(PATH, Altered(ONE_TWO, vertex_rule=None)), "needs a vertex rule"),
        (lambda: polynomial_recurrence(PATH, "signed"), "negative or fractional"),
        (lambda: polynomial_recurrence(PATH, "paired"), "unique = False"),
        (lambda: polynomial_recurrence(PATH, "total")(0), "from 1"),
        (lambda: MINIMUM(PATH, "paired"), "unique = False"),
        (lambda: recurrence(PATH, "paired"), "unique = False"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("ask", [formula, recurrence, MINIMUM, polynomial_recurrence])
def test_giving_up(ask):
    with pytest.raises(gspdom.TooWideError, match="too wide for the budget") as caught:
        ask(ring(nx.path_graph(30)), "one-two", budget=1e8)
    assert len(caught.value.witness.paths) == 6
    assert (caught.value.estimate, "unknown" in str(caught.value)) == (math.inf, True)
    with pytest.raises(gspdom.GspdomError, match=r"members up to n = \d+"):
        ask(PATH, "total", budget=80_000)


def test_a_polynomial_of_huge_degree_is_refused_before_it_is_made():
    with pytest.raises(gspdom.GspdomError, match="Nothing was proved"):
        polynomial_recurrence(PATH, Altered(ONE_TWO, values=(0, 10**12)))


@pytest.mark.parametrize("family", [strip(nx.path_graph(2)), strip(nx.path_graph(4))])
@pytest.mark.parametrize("question", [formula, recurrence, polynomial_recurrence])
@pytest.mark.parametrize("budget", [0, 100_000])
def test_every_refusal_has_an_estimate(family, question, budget):
    with pytest.raises(gspdom.GspdomError) as caught:
        question(family, "total-one-two", budget=budget)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.estimate == float("inf")
    assert error.width >= 1
