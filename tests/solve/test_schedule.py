"""Which method runs when, and what is logged about it."""

import logging
import random

import networkx as nx
import pytest

import gspdom
from gspdom._base.meter import Limits
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._request.arguments import make_request
from gspdom._solve.job import make_job
from gspdom._solve.schedule import attempts
from tests.support import families

UNTIMED = Limits(gspdom.DEFAULT_BUDGET)
TIMED = UNTIMED.within(60)
QUICK = "greedy subgradient"


@pytest.mark.parametrize(
    ("graph", "name", "limits", "expected"),
    [
        (families.fan(500), "one-two", TIMED, "series-parallel"),
        (nx.petersen_graph(), "domination", UNTIMED, "search pruned search"),
        (nx.petersen_graph(), "domination", TIMED, f"search {QUICK} program pruned search regions"),
        (families.grid(3, 90), "one-two", TIMED, f"{QUICK} program pruned regions"),
        (families.grid(3, 90), "one-two", TIMED._replace(budget=0), f"{QUICK} program pruned"),
        (families.grid(3, 90), "one-two", UNTIMED.within(0), f"{QUICK} program pruned regions"),
        (families.grid(3, 240_000), "one-two", UNTIMED.within(1), f"{QUICK} regions"),
        (families.grid(3, 90), "distance(2)", TIMED, f"{QUICK} hitting-sets pruned regions"),
        (
            families.grid(3, 9_000),
            "distance(2)",
            TIMED._replace(seconds=1),
            f"{QUICK} program pruned regions",
        ),
        (families.grid(3, 9_000), "power", TIMED._replace(seconds=1), "hitting-sets"),
        (nx.petersen_graph(), "domination", Limits(0), "pruned"),
        (nx.petersen_graph(), "paired", UNTIMED, "pruned"),
        (families.queens(6), "domination", UNTIMED, "search search pruned"),
        (families.grid(3, 90), "connected", TIMED, f"{QUICK} program full"),
        (families.grid(8, 2400), "one-two", UNTIMED, "presolve full pruned"),
        (families.grid(6, 2400), "one-two", UNTIMED, "full pruned"),
        (families.grid(6, 24_000), "one-two", UNTIMED, "pruned full pruned"),
        (families.petersen(60, 4), "one-two", UNTIMED, "presolve pruned"),
        (families.petersen(60, 4), "paired", UNTIMED, "full pruned"),
        (nx.disjoint_union_all([nx.wheel_graph(40)] * 2), "one-two", UNTIMED, "pruned apart"),
        (nx.disjoint_union_all([nx.wheel_graph(40)] * 2), "one-two", UNTIMED.within(0), "apart"),
        (nx.disjoint_union_all([nx.complete_graph(40)] * 2), "one-two", TIMED, "apart"),
    ],
)
def test_the_order(graph, name, limits, expected):
    job = make_job(make_request(graph, name), compile_problem(name))
    assert [attempt.method for attempt in attempts(job, limits)] == expected.split()


def test_the_order_under_a_limit_on_sites():
    job = make_job(
        make_request(families.grid(3, 90), "total", at_most=50), compile_problem("total")
    )
    methods = [attempt.method for attempt in attempts(job, TIMED)]
    assert methods == [
        "greedy",
        "program",
        "unlimited",
        "by-sites",
        "swaps",
        "subgradient",
        "regions",
        "swaps",
    ]


def test_a_long_strip_gets_the_same_value_from_both_folds(force):
    rng, edges = random.Random(0), families.grid(7, 1400)
    weight = {v: rng.randint(1, 9) for v in range(1400)}
    chosen = gspdom.solve(edges, "one-two", weight=weight, exclude=[700])
    force("pruned")
    assert chosen.value == gspdom.solve(edges, "one-two", weight=weight, exclude=[700]).value
    assert gspdom.verify(edges, "one-two", chosen)


def test_choices_are_logged_at_debug(caplog):
    with caplog.at_level(logging.DEBUG, "gspdom"):
        gspdom.solve(families.grid(3, 90), "domination")
    records = [record for record in caplog.records if record.name == "gspdom"]
    assert [(record.levelname, record.getMessage()) for record in records] == [
        ("DEBUG", "90 vertices, pruned: chosen"),
        ("DEBUG", "90 vertices, pruned: solved"),
    ]


def test_progress_under_a_time_limit_is_logged_at_info(caplog):
    graph = nx.turan_graph(75, 25)
    with caplog.at_level(logging.INFO, "gspdom"):
        gspdom.solve(graph, "one-two", weight=dict.fromkeys(graph, 1.5), time_limit=120)
    assert caplog.messages[-1] == "75 vertices: value 3.0, bound 3.0"
