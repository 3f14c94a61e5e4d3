"""The questions other than `solve`."""

from functools import partial
from itertools import islice

import networkx as nx

import gspdom
from tests.benchmarks.measure import at_most, duration, highs_at_10_000, median, timed
from tests.support import families


def _hundred_best(graph, problem):
    return list(islice(gspdom.solutions(graph, problem), 100))


def against_highs():
    yardstick, _ = highs_at_10_000()
    yield (
        "one-two, series-parallel",
        "Vertices",
        "Time",
        f"Against HiGHS ({duration(yardstick)})",
        "At 10 times the size",
    )
    for title, question, size in [
        ("`count(optimal=True)`", partial(gspdom.count, optimal=True), 100_000),
        ("`polynomial`", gspdom.polynomial, 1_000),
        ("The 100 best", _hundred_best, 10_000),
    ]:
        seconds, larger = _two_sizes(question, families.series_parallel, size)
        ratio = at_most(seconds / yardstick, 1)
        yield title, f"{size:,}", duration(seconds), ratio, f"{larger / seconds:.0f}× as long"


def growth():
    shapes = {
        "series-parallel": families.series_parallel,
        "path": families.path,
        "ladder": families.ladder,
    }
    yield "one-two, at 2,000 and 20,000 vertices", *shapes
    for title, question in [
        ("`count`", gspdom.count),
        ("`membership`", gspdom.membership),
        ("`sample`, 10 draws", partial(gspdom.sample, k=10)),
    ]:
        times = (_two_sizes(question, family, 2_000) for family in shapes.values())
        yield title, *(", ".join(map(duration, pair)) for pair in times)


def _two_sizes(question, family, size):
    seconds = median(question, nx.Graph(family(size)), "one-two", runs=3)
    return seconds, timed(question, nx.Graph(family(10 * size)), "one-two")[0]
