"""Other ways to get the same answers. These need the `bench` extra."""

import subprocess
import sys

import networkx as nx

import gspdom
from tests.benchmarks.measure import at_least, attempt, duration, highs_at_10_000, median, timed
from tests.support import families, processes

_PATIENCE = 300  # seconds


def solvers():
    from graphcalc.graphs.invariants.domination import domination_number

    yield "10,000 vertices, series-parallel", "Problem", "Peer", "gspdom", "Faster by"
    graph = nx.Graph(families.series_parallel(10_000))
    for peer, problem, (seconds, value), target in [
        ("HiGHS", "one-two", highs_at_10_000(), 100),
        ("graphcalc", "domination", timed(domination_number, graph), 200),
        ("graphtheory", "domination", _graphtheory(graph), 10),
    ]:
        assert value == attempt(graph, problem)
        ours = median(attempt, graph, problem, runs=15)
        yield peer, problem, duration(seconds), duration(ours), at_least(seconds / ours, target)


def _graphtheory(graph):
    """Seconds and optimum of graphtheory's parser and solver. Converting the graph is untimed."""
    from graphtheory.seriesparallel.spdset import SPGraphDominatingSet
    from graphtheory.seriesparallel.sptrees import find_sptree
    from graphtheory.structures.edges import Edge
    from graphtheory.structures.graphs import Graph

    theirs = Graph()
    for u, v in graph.edges:
        theirs.add_edge(Edge(u, v))

    def run():
        solver = SPGraphDominatingSet(theirs, find_sptree(theirs))
        solver.run()
        return solver.cardinality

    sys.setrecursionlimit(100_000)
    return median(run, runs=3), run()


def graphillion():
    yield "Dominating sets, series-parallel", "Graphillion", "gspdom", "Faster by"
    for size in 300, 1_000:
        graph = nx.Graph(families.series_parallel(size))
        ours = median(gspdom.count, graph, "domination")
        child = processes.start(
            f"import {__name__} as m; m.graphillion_count({size})", processes.ROOT
        )
        try:
            out, err = child.communicate(timeout=_PATIENCE)
        except subprocess.TimeoutExpired:
            child.kill()
            ratio = at_least(_PATIENCE / ours, 100)
            yield f"{size:,} vertices", f"over {_PATIENCE} s", duration(ours), f"over {ratio}"
            continue
        assert child.returncode == 0, err
        seconds, total = out.split()
        assert int(total) == gspdom.count(graph, "domination")
        ratio = at_least(float(seconds) / ours, 100 * (size == 1_000))
        yield f"{size:,} vertices", duration(float(seconds)), duration(ours), ratio


def graphillion_count(size):
    """Print Graphillion's seconds and count. Call it in a new process, as it may not finish."""
    import resource

    from graphillion import Universe, VertexSetSet

    resource.setrlimit(resource.RLIMIT_AS, (16 * 2**30,) * 2)
    edges = families.series_parallel(size)
    Universe.set_universe(edges)
    print(*timed(lambda: VertexSetSet.dominating_sets(edges).len()))
