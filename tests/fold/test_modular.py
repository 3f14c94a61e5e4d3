"""Counts in kernels, against the same circuit folded with Python's integers."""

import math
import random

import networkx as nx
import pytest

import gspdom
from gspdom._base import tuning
from gspdom._fold.polynomials import modular
from gspdom._questions import sums
from tests.support import brute, families
from tests.support.catalogue import CATALOGUE
from tests.support.plain import suitable


def answers(graph, name, keywords):
    """The counts of all solutions and of the optimal ones, and the polynomial if there is one."""
    problem, pins = CATALOGUE[name], {key: keywords.get(key, ()) for key in ("include", "exclude")}
    counts = [gspdom.count(graph, problem, optimal=flag, **keywords) for flag in (False, True)]
    return counts, name in ("signed", "minus") or gspdom.polynomial(graph, problem, **pins)


def assert_agrees(monkeypatch, graph, name, keywords):
    """Check that Python's integers, `modular` and `terms` give the same answers. Return them."""
    found = []
    for in_kernels, preference in (False, 0), (True, 0), (True, math.inf):
        monkeypatch.setattr(tuning, "LANES_PER_TERM", preference)
        monkeypatch.setattr(sums, "_suits_kernels", lambda *_, chosen=in_kernels: chosen)
        found.append(answers(graph, name, keywords))
    assert found[0] == found[1] == found[2]
    return found[0]


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "paired"])
def test_every_problem(monkeypatch, name):
    rng = random.Random(name)
    for _ in range(4):
        graph = suitable(rng, 6, name)
        assert_agrees(monkeypatch, graph, name, brute.random_keywords(graph, rng))


@pytest.mark.usefixtures("both_modes")
def test_few_lanes_at_a_time_and_several_components(monkeypatch):
    monkeypatch.setattr(modular, "_MOST_LANES", 5)
    graph = nx.disjoint_union_all([nx.complete_graph(4), nx.empty_graph(2), nx.cycle_graph(24)])
    assert_agrees(monkeypatch, graph, "one-two", {})


def test_counts_that_take_many_primes(monkeypatch):
    (total, _), counts = assert_agrees(
        monkeypatch, nx.Graph(families.grid(4, 240)), "domination", {}
    )
    assert total == sum(counts) > 2**200


def test_the_bound_is_met_exactly(monkeypatch):
    every = gspdom.from_counts("every", lambda *_: True, cap=0)
    monkeypatch.setattr(sums, "_suits_kernels", lambda *_: True)
    assert [gspdom.count(nx.path_graph(n), every) for n in range(20, 60)] == [
        2**n for n in range(20, 60)
    ]


@pytest.mark.usefixtures("both_modes")
def test_products_of_long_polynomials_with_large_terms(monkeypatch):
    every = gspdom.from_counts("every", lambda *_: True, cap=0)
    monkeypatch.setattr(sums, "_suits_kernels", lambda *_: True)
    monkeypatch.setattr(tuning, "LANES_PER_TERM", math.inf)
    graph = nx.balanced_tree(2, 6)
    assert gspdom.polynomial(graph, every) == tuple(math.comb(127, k) for k in range(128))
