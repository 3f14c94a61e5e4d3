"""Past the fold's reach: how near the optimum a time limit gets, from both sides."""

from unittest.mock import patch

import networkx as nx
import numpy as np

import gspdom
from gspdom._solve import schedule
from gspdom._solve.program import launch
from tests.benchmarks.measure import at_least, at_most, duration, needs_shared, timed
from tests.support import families, highs, processes, shared

LIMIT = 15


def _warm_up():
    for size in 3_500, 30_000:  # The first is annealed.
        gspdom.solve(families.streets(size), "one-two", time_limit=3)


def _solved(graph, name, limit=LIMIT, **keywords):
    """Solve under a time limit. Return the solution and the time taken, as text."""
    seconds, found = timed(gspdom.solve, graph, name, time_limit=limit, **keywords)
    assert gspdom.verify(graph, name, found)
    return found, on_time_text(seconds, limit)


def on_time_text(seconds, limit):
    return at_most(seconds, 1.1 * limit + 1, " s")


def city():
    [graph] = gspdom.read_graphs(shared.SHARED / "large" / "streets.gr.gz")
    return graph


def _alone(graph, name, limit):
    """Solve by highspy alone, with no first solution. It finds more than SciPy's."""
    with patch.object(
        schedule, "suits_greedy", return_value=False
    ):  # A budget of 0 stops the rest.
        return gspdom.solve(graph, name, budget=0, time_limit=limit)


def _is_proved_alone(graph, name, limit):
    theirs = highs.run(highs.program(graph, name), np.ones(len(graph)), time_limit=limit)
    return theirs.status == 0 or _alone(graph, name, limit).optimal


@needs_shared
def best_known():
    yield "Graph", "Problem", "Best known", "gspdom", "Above it", "Bound", "Time", "HiGHS alone"
    wide = {row.name: row.graph for row in shared.rows("wide")}
    _warm_up()
    for title, graph, name, best, target in [
        ("Generated streets", city(), "domination", 32_892, 0.1),
        ("Generated streets", city(), "one-two", 32_892, 0.3),
        ("Campo Grande's streets", wide["roads-campo-grande"], "domination", 2_520, 0.3),
        ("Power grid 3970_goc", wide["grid-3970_goc"], "domination", 1_109, 0.5),
        ("Random cubic", nx.random_regular_graph(3, 20_000, seed=1), "domination", 5_399, 2),
        ("100 × 100 grid", nx.Graph(families.grid(100, 10_000)), "domination", 2_076, 4),
    ]:
        found, time = _solved(graph, name)
        above = at_most(100 * (found.value / best - 1), target, "%")
        figures = f"{best:,}", f"{found.value:,}", above, f"{found.bound:,}", time
        yield f"{title}, {len(graph):,}", name, *figures, f"{_alone(graph, name, LIMIT).value:,}"


@needs_shared
def proved_gaps():
    yield "Generated streets", "Weights", "Value", "Bound", "Gap", "Time"
    graph = city()
    weight = dict(
        zip(graph, np.random.default_rng(0).integers(5, 10, len(graph)).tolist(), strict=True)
    )
    _warm_up()
    for name, weights, target in [("domination", None, 1)] + [
        (name, weight, 2) for name in ("one-two", "roman", "total")
    ]:
        found, time = _solved(graph, name, weight=weights)
        gap = at_most(100 * (1 - found.bound / found.value), target, "%")
        yield name, "5 to 9" if weights else "1", f"{found.value:,}", f"{found.bound:,}", gap, time


@needs_shared
def proved_by_highs():
    yield "What HiGHS alone proves in half the limit", "Cases", "Also proved", "Slowest"
    _warm_up()
    sizes = 2_000, 5_000, 20_000, 50_000
    for title, graphs in {
        "Wide networks": [row.graph for row in shared.rows("wide")],
        "Generated streets": [nx.Graph(families.streets(n).tolist()) for n in sizes[:2]],
        "Preferential attachment": [nx.barabasi_albert_graph(n, 2, seed=1) for n in sizes],
        "Dense random": [nx.gnp_random_graph(n, 0.3, seed=0) for n in (70, 90)],
    }.items():
        cases = [
            timed(gspdom.solve, graph, name, time_limit=LIMIT)
            for graph in graphs
            for name in ("domination", "one-two")
            if _is_proved_alone(graph, name, LIMIT / 2)
        ]
        proved = at_least(sum(found.optimal for _, found in cases), len(cases), "")
        yield title, len(cases), proved, duration(max((seconds for seconds, _ in cases), default=0))


def on_time():
    yield "Domination", "Vertices", "Limit", "Value", "Bound", "Time"
    cubic = [nx.random_regular_graph(3, 160, seed=seed) for seed in range(2_000)]
    _warm_up()
    for title, graph, limits in [
        ("Random, of density ½", nx.gnp_random_graph(1_000, 0.5, seed=0), (1, 3)),
        ("Generated streets", families.streets(250_000), (1, 15)),
        ("200 random cubic graphs", nx.disjoint_union_all(cubic[:200]), (3,)),
        ("2,000 of them", nx.disjoint_union_all(cubic), (3, 15)),
    ]:
        size = len(graph) if isinstance(graph, nx.Graph) else len(np.unique(graph))
        for limit in limits:
            found, time = _solved(graph, "domination", limit)
            yield title, f"{size:,}", f"{limit} s", f"{found.value:,}", f"{found.bound:,}", time


def a_million():
    yield "one-two on generated streets", "Limit", "Value", "Bound", "Time", "Peak memory"
    values = []
    for limit in 600, 60:
        code = f"from {__name__} import one_run; print(*one_run({limit}))"
        value, bound, seconds, peak = map(float, processes.run(code, processes.ROOT).split())
        values.append(value)
        time, memory = on_time_text(seconds, limit), f"{peak:.2f} GB"
        memory = at_most(peak, 2, " GB") if limit == 60 else memory
        yield "1,000,000 vertices", f"{limit} s", f"{value:,.0f}", f"{bound:,.0f}", time, memory
    yield (
        "The second above the first",
        "",
        at_most(100 * (values[1] / values[0] - 1), 1, "%"),
        *[""] * 3,
    )


def one_run(limit):
    """The value, bound, seconds and peak GB of one call, on Linux. HiGHS's process counts too."""
    import resource

    _warm_up()
    edges = families.streets(1_000_000)
    seconds, found = timed(gspdom.solve, edges, "one-two", time_limit=limit)
    launch._take_spare(None)  # The system counts a child's memory only once it has been waited for.
    peaks = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    peak = sum(usage.ru_maxrss for usage in peaks) * 1024 / 1e9
    assert gspdom.verify(edges, "one-two", found)
    return found.value, found.bound, seconds, peak
