"""Seeded random formulas, against a plain reading of each on every labelling."""

import os
import random
from functools import cache, partial
from itertools import product

import networkx as nx
import numpy as np
import pytest

import gspdom
from gspdom import logic
from gspdom.logic import _reachable, _truth_tables
from gspdom.logic._from_logic import _tables_of
from tests.logic import formulas
from tests.support import brute, families
from tests.support.agreement import assert_every_question_agrees
from tests.support.catalogue import CATALOGUE

ROUNDS = int(os.environ.get("GSPDOM_ROUNDS", "1"))
ATLAS = nx.graph_atlas_g()[:209]
SHARES = 8  # Past the first few, a formula meets one in so many of those; in a longer run, all.


@cache
def formula_of(seed):
    """A formula that some labellings of a path meet, but not all; and its number of labels."""
    rng, labels = random.Random(seed), 3 if seed % 7 == 6 else 2
    x, a = np.array(list(product(range(labels), repeat=4))), nx.to_numpy_array(nx.path_graph(4))
    while True:
        formula = formulas.random_formula(rng, labels - 1)
        if 0 < verdicts(formula, labels, x, a).mean() < 1:
            return formula, labels


def problem_of(seed):
    formula, labels = formula_of(seed)
    return logic.from_logic(
        "random", lambda *s: formulas.condition(formula, s), values=range(labels)
    )


def verdicts(formula, labels, x, a):
    graph = {v: set(row.nonzero()[0].tolist()) for v, row in enumerate(a)}
    each = (formulas.holds(formula, graph, formulas.as_sets(graph, row, labels)) for row in x)
    return np.fromiter(each, bool)


@pytest.fixture
def problem(seed, monkeypatch):
    """This seed's problem, which `brute` then knows by the name "random"."""
    formula, labels = formula_of(seed)
    monkeypatch.setitem(CATALOGUE, "random", problem_of(seed))
    monkeypatch.setitem(brute.VALUES, "random", range(labels))
    monkeypatch.setitem(brute.DEFINITIONS, "random", partial(verdicts, formula, labels))
    return CATALOGUE["random"]


@pytest.mark.parametrize("seed", range(40 * ROUNDS))
def test_every_question(seed, problem):
    rng = random.Random(seed)
    graphs = ATLAS if ROUNDS > 1 or seed < 3 else ATLAS[seed % SHARES :: SHARES]
    larger = [nx.Graph(families.gsp(9 - len(problem.values), seed + i)) for i in range(3)]
    for graph in *graphs, *larger:
        assert_every_question_agrees(graph, "random", **brute.random_keywords(graph, rng))


@pytest.mark.parametrize("seed", range(40 * ROUNDS))
def test_the_formula_as_printed_is_the_same_formula(seed):
    problem = problem_of(seed)
    text = f"lambda {', '.join(f'S{k}' for k in problem.values[1:])}: {problem.definition}"
    again = logic.from_logic("again", eval(text, vars(logic).copy()), values=problem.values)
    assert repr(again.definition) == repr(problem.definition)
    for graph in nx.wheel_graph(5), nx.bull_graph():
        assert gspdom.polynomial(graph, again) == gspdom.polynomial(graph, problem)


@pytest.mark.parametrize("seed", range(12))
def test_small_slices_change_nothing(seed, problem, monkeypatch):
    states = len(problem.states)
    monkeypatch.setattr(_truth_tables, "_MOST_BYTES", 6)
    monkeypatch.setattr(_reachable, "_AT_ONCE", 50)
    _tables_of.cache_clear()
    problem = problem_of(seed)
    assert len(problem.states) == states
    graphs = [
        nx.complete_graph(4),
        nx.empty_graph(4),
        nx.Graph([(0, 1), (2, 3)]),
        nx.cycle_graph(4),
    ]
    for graph, found in zip(graphs, gspdom.solve_many(graphs, problem), strict=True):
        every = brute.labellings(graph, "random")
        assert gspdom.count(graph, problem) == len(every)
        assert not every or dict(found.labels) in brute.best(every, graph, "random")
