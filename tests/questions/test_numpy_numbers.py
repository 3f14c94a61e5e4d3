"""A NumPy number is taken wherever Python's own is, however narrow its type."""

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom import families

GRID = nx.grid_2d_graph(3, 4)


def twice(cap):
    return gspdom.from_counts("twice", lambda label, n: label + n[1] >= 2, cap=cap)


CALLS = {
    "cap": lambda k: gspdom.solve(nx.cycle_graph(9), twice(k(127))),
    "budget": lambda k: gspdom.polynomial(nx.ladder_graph(300), "total", budget=k(100)),
    "in_flight": lambda k: list(gspdom.solve_many([GRID], "total", in_flight=k(2))),
    "at_most": lambda k: gspdom.solve(GRID, "domination", at_most=k(4), time_limit=k(100)).value,
    "up_to": lambda k: gspdom.tradeoff(GRID, "domination", k(127)),
    "k and seed": lambda k: gspdom.sample(GRID, "total", k(3), seed=k(5)),
    "n": lambda k: families.formula(families.petersen(k(2)), "domination")(k(127)),
}


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int64])
@pytest.mark.parametrize("name", CALLS)
def test_an_integer_is_taken_as_the_int(name, kind):
    assert CALLS[name](kind) == CALLS[name](int)


@pytest.mark.parametrize("budget", [np.int32(10**9), np.uint64(10**9), np.float32(1e9)])
def test_a_budget(budget):
    assert gspdom.count(GRID, "domination", budget=budget) == gspdom.count(GRID, "domination")
    assert families.formula(families.petersen(2), "domination", budget=budget)(1000) == 600
