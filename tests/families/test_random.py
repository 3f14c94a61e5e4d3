"""Each result for every n, against brute force and against the fold of one member at a time."""

import os
import random
import sys
from collections import Counter
from fractions import Fraction
from unittest import mock

import networkx as nx
import pytest

import gspdom
from gspdom.families import Family, formula, polynomial_recurrence, recurrence, ring
from tests.support import brute
from tests.support.catalogue import CATALOGUE, suits

ROUNDS = int(os.environ.get("GSPDOM_ROUNDS", "1"))
QUICK = ("one-two", "domination", "perfect", "efficient", "independent", "connected")


def random_family(rng, is_small):
    size, closed = rng.randint(1, 2 if is_small else 3), rng.random() < 0.6
    spans = [1, 1, -1] if is_small and closed else [1, 1, 1, 2, -1, -1, 0]
    links = [
        (rng.randrange(size), rng.randrange(size), rng.choice(spans))
        for _ in range(rng.choice([0, 1, 1] if is_small and closed else [0, 1, 2, 2, 2]))
    ]
    twist = dict(enumerate(rng.sample(range(size), size))) if closed else None
    return Family(nx.gnp_random_graph(size, 0.7, seed=rng), links, closed=closed, twist=twist)


def proved(ask, family, name, **keywords):
    """Return the recurrence, and {n: member} for three times the n that its proof reached.

    The mapping is empty if that member does not suit the problem.
    """
    module = sys.modules[ask.__module__]
    with mock.patch.object(module, "generating_function", wraps=module.generating_function) as spy:
        found = ask(family, CATALOGUE[name], **keywords)
    n = 3 * spy.call_args.args[0].reached
    return found, {n: graph} if suits(graph := family.graph(n), name) else {}


def by_value(graph, name):
    return Counter(brute.values(brute.labellings(graph, name), graph, name))


def optimum(graph, problem, maximize):
    try:
        return gspdom.solve(graph, problem, maximize=maximize).value
    except gspdom.InfeasibleError:
        return None


def is_periodic(f, start, period, end):
    triples = ([f(n + k * period) for k in range(3)] for n in range(start, end))
    return all(t == [None] * 3 or (None not in t and t[0] + t[2] == 2 * t[1]) for t in triples)


def are_coprime(a, b):
    """Whether two polynomials have no common factor, by Euclid's algorithm modulo a prime."""
    prime = 2**61 - 1
    a, b = ([c % prime for c in side] for side in (a, b))
    while any(b):
        while not b[-1]:
            b.pop()
        while len(a) >= len(b):
            factor = a.pop() * pow(b[-1], -1, prime)
            for k, c in enumerate(b[:-1], len(a) + 1 - len(b)):
                a[k] = (a[k] - factor * c) % prime
        a, b = b, a
    return not any(a[1:])


def check(family, name, maximize, far):
    """Compare every result with brute force on small members, and with the fold on larger ones.

    `far` is the n of a long member. Brute force also takes the disconnected members that `solve`
    refuses for `connected=`.
    """
    problem, values = CATALOGUE[name], brute.VALUES.get(name, (0, 1))
    small = [n for n in range(1, 8) if len(values) ** (n * len(family.cell)) <= 1_100]
    by_member = {n: by_value(family.graph(n), name) for n in small}
    best = {n: (max if maximize else min)(counts, default=None) for n, counts in by_member.items()}
    graphs = {n: g for n in [*range(len(small) + 1, 9), far] if suits(g := family.graph(n), name)}

    f = formula(family, problem, maximize=maximize)
    assert {n: f(n) for n in small} == best
    assert all(f(n) == optimum(graph, problem, maximize) for n, graph in graphs.items())
    end = f.start + 2 * f.period
    assert not any(is_periodic(f, f.start, p, end) for p in range(1, f.period))
    assert f.start == 1 or not is_periodic(f, f.start - 1, f.period, end)
    if name == "paired":
        return
    for optimal in False, True:
        asked = {"optimal": optimal, "maximize": maximize}
        a, beyond = proved(recurrence, family, name, **asked)
        assert all(a(n) == (t[best[n]] if optimal else t.total()) for n, t in by_member.items())
        assert all(
            a(n) == gspdom.count(graph, problem, **asked) for n, graph in (graphs | beyond).items()
        )
        assert are_coprime(a.numerator, a.denominator)
    if min(values) < 0:
        return
    d, beyond = proved(polynomial_recurrence, family, name)
    assert all(Counter(dict(enumerate(d(n)))) == counts for n, counts in by_member.items())
    graphs.pop(far, None)
    if suits(graph := family.graph(n := 3 * len(d.denominator) + 20), name):
        graphs[n] = graph
    assert all(d(n) == gspdom.polynomial(graph, problem) for n, graph in (graphs | beyond).items())
    sides = d.numerator, d.denominator
    assert are_coprime(*([sum(c * 1009**k for k, c in enumerate(p)) for p in s] for s in sides))


@pytest.mark.parametrize("name", CATALOGUE)
def test_random_families(name):
    rng = random.Random(name)
    for _ in range(ROUNDS * (10 if name in QUICK else 4)):
        family = random_family(rng, name not in QUICK)
        check(family, name, rng.random() < 0.3, rng.randint(150, 250))


@pytest.mark.parametrize("name", ["one-two", "connected", "outer-connected", "signed"])
def test_a_mobius_ladder(name):
    check(ring([(0, 1)], twist={0: 1, 1: 0}), name, False, 201)


@pytest.mark.parametrize("k", [1, -1, 2, -2])
def test_a_twist_that_is_no_symmetry(k):
    """The vertex that the last link reaches has no other edge to a later copy."""
    links, twist = [(0, 1, k), (0, 0)], {0: 1, 1: 2, 2: 0}
    check(Family([(0, 1), (1, 2)], links, closed=True, twist=twist), "domination", False, 200)


def test_optimal_counts_with_fractional_values():
    problem = gspdom.from_counts(
        "x", lambda label, n: label or n[1] + n[2], values=(Fraction(1, 3), 1, 1), cap=1
    )
    family = ring([(0, 1)], twist={0: 1, 1: 0})
    a = recurrence(family, problem, optimal=True)
    assert all(a(n) == gspdom.count(family.graph(n), problem, optimal=True) for n in (1, 2, 5, 150))
