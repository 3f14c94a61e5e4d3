"""Small graphs, where fixed costs rule."""

import statistics
import tempfile
from functools import partial

import networkx as nx
import numpy as np

import gspdom
from tests.benchmarks.measure import at_least, at_most, duration, timed
from tests.support import families, highs, processes

_BARE = "import networkx, numpy"
_SOLVE = "import gspdom, networkx; gspdom.solve(networkx.ladder_graph(10), {!r})"
_ANY = "import gspdom, networkx; list(gspdom.solve_many([networkx.petersen_graph()], {!r}))"
_GRAPHS = 20_000


def startup():
    yield "A new process, 20 vertices", f"`{_BARE}`", "Import and solve", "Ratio"
    run = partial(processes.run, PYTHONDONTWRITEBYTECODE="")  # An installed package has bytecode.
    for name in "one-two", "total-one-two":
        pairs = [[timed(run, c)[0] for c in (_BARE, _SOLVE.format(name))] for _ in range(21)]
        bare, ours = map(statistics.median, zip(*pairs, strict=True))
        yield name, duration(bare), duration(ours), at_most(ours / bare, 1.6)

    ratios = {}
    for name in *gspdom.problems(), "rainbow(2)", "distance(2)":
        pairs = [[timed(run, c)[0] for c in (_BARE, _ANY.format(name))] for _ in range(3)]
        ratios[name] = tuple(map(statistics.median, zip(*pairs, strict=True)))
    name, (bare, ours) = max(ratios.items(), key=lambda item: item[1][1] / item[1][0])
    title = f"The slowest problem ({name}), Petersen graph"
    yield title, duration(bare), duration(ours), at_most(ours / bare, 3)


def sweep():
    yield f"{_GRAPHS:,} GSP graphs of 10 vertices, one core", "HiGHS", "gspdom", "Faster by"
    programs = [highs.program(graph, "one-two") for graph in _graphs()]
    theirs, values = timed(lambda: [round(highs.optimum(p, np.ones(10))) for p in programs])
    out = processes.run(f"import {__name__} as m; m.fresh_sweep()", processes.ROOT)
    cold, warm, *found = map(float, out.split())
    assert found == values
    for title, ours in ("In a new process, loading the kernels", cold), ("Warm", warm):
        rates = (f"{_GRAPHS / seconds:,.0f} a second" for seconds in (theirs, ours))
        yield title, *rates, at_least(theirs / ours, 20)


def fresh_sweep():
    graphs = _graphs()
    (cold, values), (warm, _) = (
        timed(lambda: [s.value for s in gspdom.solve_many(graphs, "one-two")]) for _ in range(2)
    )
    print(cold, warm, *values)


def _graphs():
    return [nx.Graph(families.gsp(10, seed)) for seed in range(_GRAPHS)]


_FIRST_CALLS = {
    "`solve` on a large series-parallel graph": "solve(nx.ladder_graph(50_000), 'one-two')",
    "`solve` on a long strip": "solve(nx.grid_2d_graph(8, 300), 'one-two')",
    "`solve` with a component for each fold and the search": (
        "solve(nx.disjoint_union_all([nx.grid_2d_graph(4, 9000), nx.grid_2d_graph(8, 300), "
        "nx.grid_2d_graph(8, 8), *[nx.path_graph(9000), nx.wheel_graph(9)] * 3]), 'one-two')"
    ),
    "`solve` on a wide street map, with a time limit": (
        "solve(families.streets(30_000), 'one-two', time_limit=5)"
    ),
    "`polynomial` on a mesh": "polynomial(nx.grid_2d_graph(8, 20), 'domination')",
}


def compilation():
    yield "A first call, with an empty cache", "Compiling", "Loading, the next time"
    for title, call in _FIRST_CALLS.items():
        code = (
            "import time, gspdom, networkx as nx; from gspdom._base.kernel import clock; "
            f"from tests.support import families; gspdom.{call}; print(time.monotonic() - clock())"
        )
        with tempfile.TemporaryDirectory() as cache:
            cold, warm = (
                float(processes.run(code, processes.ROOT, NUMBA_CACHE_DIR=cache)) for _ in range(2)
            )
        yield title, at_most(cold, 30, " s"), duration(warm)
