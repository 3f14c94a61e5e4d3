"""Graphs with a K4 minor."""

from itertools import starmap

import networkx as nx
import numpy as np

import gspdom
from tests.benchmarks.measure import (
    at_least,
    at_most,
    attempt,
    build,
    duration,
    median,
    timed,
)
from tests.support import families, highs, processes, shared


def real_networks():
    if not shared.SHARED.is_dir():
        print(f"Skipped: {shared.ABSENT}.")
        return
    rows = [row for c in shared.COLLECTIONS for row in shared.rows(c) if 3 <= row.width <= 6]
    yield f"The {len(rows)} networks of width 3 to 6", "HiGHS", "gspdom", "Faster by"
    for name in shared.PROBLEMS:
        attempt(families.grid(4, 4000), name)  # Load the kernels and tabulate the problem.
        programs = [(highs.program(row.graph, name), np.ones(len(row.graph))) for row in rows]
        theirs, values = timed(list, starmap(highs.optimum, programs))
        ours, found = timed(list, (attempt(row.graph, name) for row in rows))
        assert found == [None if value is None else round(value) for value in values]
        yield name, duration(theirs), duration(ours), at_least(theirs / ours, 5)


def reach():
    if not shared.SHARED.is_dir():
        print(f"Skipped: {shared.ABSENT}.")
        return
    yield "Collection", "Graphs", "No K4 minor", *shared.PROBLEMS
    for collection in shared.COLLECTIONS:
        rows = list(shared.rows(collection))
        counts = [sum(row.width <= 2 for row in rows)]
        counts += [sum(_solved(row, name) for row in rows) for name in shared.PROBLEMS]
        yield collection, len(rows), *(f"{n} ({n / len(rows):.1%})" for n in counts)


def _solved(row, name):
    try:
        value = attempt(row.graph, name)
    except gspdom.TooWideError:
        return False
    assert value == row.optima.get(name, value)
    return True


def large_cores():
    yield "one-two", "Time", "Ratio"
    edges = families.gsp(1_000_000)
    plain, cored = (
        median(attempt, nx.Graph(e), "one-two") for e in (edges, families.with_k4(edges))
    )
    yield (
        "A K4 added to 1,000,000 vertices of GSP",
        duration(cored),
        at_most(cored / plain, 1.5, "× the time without"),
    )

    small, large = (
        median(attempt, nx.Graph(families.grid(4, n)), "one-two", runs=3) for n in (10_000, 100_000)
    )
    yield (
        "A 4 × n grid of 100,000 vertices",
        duration(large),
        at_most(large / small, 15, "× a tenth of it"),
    )

    out = processes.run(f"import {__name__} as m; print(*m.refusal())", processes.ROOT)
    built, refused = map(float, out.split())
    title = "Refusing a random 4-regular graph of 20,000 vertices, under a 4 GB cap"
    yield title, duration(refused), at_most(refused / built, 50, "× `nx.Graph(edges)`")


def refusal():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
    seconds, graph = build(list(nx.random_regular_graph(4, 20_000, seed=0).edges))

    def refuse():
        [error] = gspdom.solve_many([graph], "one-two")
        assert isinstance(error, gspdom.TooWideError)

    return seconds, median(refuse, runs=3)
