"""`sample` draws uniformly, and a seed makes it repeatable."""

import random
from collections import Counter

import networkx as nx
import pytest
from scipy import stats

import gspdom
from tests.support import brute, families


@pytest.mark.parametrize(
    ("edges", "name", "optimal"),
    [
        (families.gsp(8), "one-two", False),
        (families.path(10), "domination", True),
        (families.with_k4(families.path(3)), "roman", False),
        ([(0, 1), (2, 3), (3, 4)], "domination", False),
    ],
)
def test_draws_are_uniform(edges, name, optimal):
    space = brute.labellings(nx.Graph(edges), name)
    space = brute.best(space, nx.Graph(edges), name) if optimal else space
    draws = gspdom.sample(edges, name, 60 * len(space), optimal=optimal, seed=5)
    seen = Counter(frozenset(s.labels.items()) for s in draws)
    assert seen.keys() == {frozenset(s.items()) for s in space}
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_draws_are_uniform_when_counts_pass_any_float():
    edges = families.path(1500)
    total, uses = gspdom.count(edges, "domination"), gspdom.membership(edges, "domination")
    assert total > 10**350
    draws = gspdom.sample(edges, "domination", 400, seed=0)
    for v in 0, 750, 1499:
        hits = sum(v in s.vertices for s in draws)
        assert stats.binomtest(hits, 400, uses[v] / total).pvalue > 0.001


def test_a_seed_fixes_the_draws_and_leaves_the_global_generator_alone():
    before = random.getstate()
    a, b, c = (gspdom.sample(families.path(50), "one-two", 3, seed=seed) for seed in (1, 1, 2))
    assert a == b != c
    assert random.getstate() == before


def test_no_draws():
    assert gspdom.sample([(1, 2)], "one-two", 0) == ()


@pytest.mark.parametrize(
    ("k", "seed", "cause"), [(-1, 0, "k is"), (1.5, 0, "k is"), (1, [], "seed")]
)
def test_bad_arguments_are_explained(k, seed, cause):
    with pytest.raises(gspdom.InputError, match=cause):
        gspdom.sample([(1, 2)], "one-two", k, seed=seed)
