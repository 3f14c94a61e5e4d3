"""The whole curve of best coverage, against one point of it by the textbook program."""

import random
import tracemalloc

import networkx as nx

import gspdom
from tests.benchmarks.measure import at_most, duration, median, timed
from tests.support import families, highs, shared

SITES = 50
FEEDERS = "IEEE_European_LV_On_Peak_566", "lv_schutterwald:operated", "lv_schutterwald:all_closed"


def _demand(graph):
    rng = random.Random(1)
    return {v: rng.randint(1, 100) for v in graph}


def _curve(graph, demand):
    return gspdom.tradeoff(graph, "domination", SITES, weight=0, penalty=demand)


def against_highs():
    yield "Graph", "Vertices", "HiGHS, 50 sites", "`tradeoff`, 0 to 50", "Ratio"
    rows = shared.rows("power-grids") if shared.SHARED.is_dir() else ()
    cases = [(row.name, row.graph, 1) for row in rows if row.name in FEEDERS]
    for name, graph, target in [*cases, ("Random GSP", nx.Graph(families.gsp(10_000)), 1 / 20)]:
        demand = _demand(graph)
        theirs, covered = timed(highs.optimum, *highs.covering(graph, demand, SITES))
        assert _curve(graph, demand)[SITES].value == sum(demand.values()) + round(covered)
        ours = median(_curve, graph, demand)
        ratio = at_most(100 * ours / theirs, 100 * target, "%")
        yield name, f"{len(graph):,}", duration(theirs), duration(ours), ratio


def growth():
    yield "`tradeoff`, 0 to 50", "10,000 vertices", "100,000 vertices", "Time", "Memory"
    for name, family in ("Random GSP", families.gsp), ("Ladder", families.ladder):
        small, large = (_time_and_memory(nx.Graph(family(size))) for size in (10_000, 100_000))
        shown = (f"{duration(seconds)}, {peak / 1e6:,.0f} MB" for seconds, peak in (small, large))
        yield name, *shown, *(at_most(b / a, 15) for a, b in zip(small, large, strict=True))


def _time_and_memory(graph):
    demand = _demand(graph)
    seconds = median(_curve, graph, demand)
    tracemalloc.start()
    _curve(graph, demand)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak
