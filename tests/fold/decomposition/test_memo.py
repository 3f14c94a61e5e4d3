"""A pruned fold that finds its tables again gives what the plain fold gives."""

import logging
import random

import networkx as nx
import pytest

import gspdom
from gspdom._base import tuning
from gspdom._base.meter import Meter
from gspdom._fold.decomposition import workspace
from tests.support import families
from tests.support.catalogue import CATALOGUE, suits
from tests.support.plain import assert_optimal, suitable, tangled


@pytest.fixture(autouse=True)
def _every_fold_has_a_memo(monkeypatch, no_search):
    monkeypatch.setattr(tuning, "MEMOISED_STEPS", 0)


def chain(rng, blocks, count):
    """Copies of a few blocks, each joined to the one before by an edge or two."""
    graph = nx.Graph()
    for block in rng.choices(blocks, k=count):
        size, graph = len(graph), nx.disjoint_union(graph, block)
        graph.add_edges_from((size - 1 - i, size + i) for i in range(rng.randint(1, 2)) if size)
    return graph


@pytest.mark.parametrize("pool", [40, 10**6], ids=["fills up", "ample"])
@pytest.mark.parametrize("name", CATALOGUE)
def test_repeated_blocks(name, pool, monkeypatch):
    monkeypatch.setattr(tuning, "POOL_ENTRIES", pool)
    rng = random.Random(f"{name} {pool}")
    for maximize in False, True:
        chains = iter(lambda: chain(rng, [suitable(rng, 5, name), nx.complete_graph(4)], 6), None)
        graph = next(graph for graph in chains if suits(graph, name))
        assert_optimal(graph, CATALOGUE[name], {"maximize": maximize})


@pytest.mark.usefixtures("both_modes")
@pytest.mark.parametrize("name", ["one-two", "roman", "total"])
def test_under_the_relaxation_and_with_every_pause(name, monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_ENTRIES", 20)
    monkeypatch.setattr(tuning, "RELAXED_ENTRIES_PER_NODE", 0)
    monkeypatch.setattr(tuning, "SLICE", 50)
    monkeypatch.setattr(workspace, "_FIRST_ROWS", 1)
    rng = random.Random(name)
    assert_optimal(chain(rng, [tangled(rng, 7), tangled(rng, 6)], 8), name, {})


def test_a_strip_takes_no_more_work_once_it_repeats(monkeypatch):
    """The domination number of the 5 × n grid is ⌊(6n + 8) / 5⌋ (Chang and Clark)."""
    work = []
    monkeypatch.setattr(Meter, "spend", lambda self, more, memory=0: work.append(more))
    totals = []
    for n in 500, 5_000:
        work.clear()
        assert gspdom.solve(families.grid(5, 5 * n), "domination").value == (6 * n + 8) // 5
        totals.append(sum(work))
    assert totals[1] < 2 * totals[0]


def test_narrow_components_take_one_fold(caplog):
    graph = nx.disjoint_union_all([nx.grid_2d_graph(3, 30)] * 50)
    with caplog.at_level(logging.DEBUG, "gspdom"):
        assert gspdom.solve(graph, "domination").value == 50 * 23
    ours = [record.getMessage() for record in caplog.records if record.name == "gspdom"]
    assert ours == ["4,500 vertices, pruned: chosen", "4,500 vertices, pruned: solved"]


@pytest.mark.parametrize(("budget", "is_tried_whole"), [(1e6, False), (2e6, True)])
def test_components_that_fit_the_budget_only_apart_are_solved(budget, is_tried_whole, caplog):
    graph = nx.disjoint_union_all([nx.grid_2d_graph(4, 30)] * 100)
    with caplog.at_level(logging.DEBUG, "gspdom"):
        assert gspdom.solve(graph, "domination", budget=budget).value == 100 * 30
    assert ("12,000 vertices, pruned: stopped (memory)" in caplog.messages) == is_tried_whole


@pytest.mark.parametrize(("length", "method"), [(100, "full"), (2_000, "pruned")])
def test_only_a_long_strip_waits_for_whole_tables_to_repeat(length, method, caplog):
    with caplog.at_level(logging.DEBUG, "gspdom"):
        found = gspdom.solve(families.grid(7, 7 * length), "domination")
    assert found.value == (5 * length + 3) // 3  # the published formula for the 7 × n grid
    assert [text.split(", ")[-1] for text in caplog.messages if ": " in text] == [
        f"{method}: chosen",
        f"{method}: solved",
    ]


def test_strips_that_are_much_work_are_folded_one_by_one(caplog):
    graph = nx.disjoint_union_all([nx.grid_2d_graph(7, 100)] * 3)
    with caplog.at_level(logging.DEBUG, "gspdom"):
        assert gspdom.solve(graph, "domination").value == 3 * 167
    assert caplog.messages.count("700 vertices, full: solved") == 3
