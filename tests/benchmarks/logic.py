"""The problems that are written in logic: making their states, folding them, and hitting sets."""

import networkx as nx

import gspdom
from tests.benchmarks.measure import at_most, attempt, build, duration, median, needs_shared, timed
from tests.support import families, processes, shared
from tests.support.catalogue import IN_LOGIC

_MAKING = {"identifying": 5, "hop": 5, "maximal-irredundant": 5}  # seconds; 1 for the others
_FOLDING = {"locating": 1, "secure": 1, "power": 2}
_PUBLISHED = {"case14": 2, "case118": 8, "case300": 30, "case1354pegase": 176}


def states_and_folds():
    yield "Problem", "States", "Making them", "200,000 vertices of GSP", "Against `nx.Graph(edges)`"
    seconds, graph = build(families.gsp(200_000))
    for name in IN_LOGIC:
        code = (
            "import time, gspdom, networkx, numpy; start = time.perf_counter(); "
            f"print(len(gspdom.get_problem({name!r}).states), time.perf_counter() - start)"
        )
        states, making = sorted((processes.run(code).split() for _ in range(3)), key=str)[1]
        taken = median(attempt, graph, name, runs=3 if name in _FOLDING else 1)
        ratio = at_most(taken / seconds, _FOLDING.get(name, float("inf")))
        yield (
            name,
            states,
            at_most(float(making), _MAKING.get(name, 1), " s"),
            duration(taken),
            ratio,
        )


@needs_shared
def power_grids():
    yield "Power domination", "Vertices", "Value", "Bound", "Time"
    attempt(nx.ladder_graph(10_000), "power")
    small = []
    for name, _, _, graph in shared.rows("power-grids"):
        limit = 10 if len(graph) <= 3_000 else 30
        seconds, found = timed(gspdom.solve, graph, "power", time_limit=limit)
        assert gspdom.verify(graph, "power", found)
        assert found.value == _PUBLISHED.get(name, found.value)
        gap = at_most(100 * (found.value / found.bound - 1), 0 if limit == 10 else 2, "% above")
        if len(graph) > 1_000:
            yield name, f"{len(graph):,}", found.value, f"{found.bound} ({gap})", duration(seconds)
        else:
            small.append(seconds)
    yield f"The slowest of the other {len(small)}", "", "", "", duration(max(small))


@needs_shared
def other_hitting_sets():
    yield "case1354pegase, with `time_limit=10`", "Value", "Bound", "Time"
    graph = next(row.graph for row in shared.rows("power-grids") if row.name == "case1354pegase")
    for name in "distance(3)", "locating", "secure", "zero-forcing":
        gspdom.solve(graph, name, time_limit=1)
        seconds, found = timed(gspdom.solve, graph, name, time_limit=10)
        yield name, found.value, found.bound, duration(seconds)
