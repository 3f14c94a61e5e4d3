"""Shortcuts held against the plain fold, on graphs past the reach of brute force."""

import networkx as nx
import pytest

import gspdom
from gspdom._fold.minplus import minimize, trace
from gspdom._questions.assemble import DEFAULT_BUDGET, circuit_for
from gspdom._questions.solution import solution_of
from gspdom._request.request import make_request
from tests.support.catalogue import suits


def suitable(rng, size, name):
    return next(graph for graph in iter(lambda: tangled(rng, size), None) if suits(graph, name))


def tangled(rng, size):
    """A graph with a K4 minor, long pieces, pendants, and sometimes a second component."""
    graph = nx.gnm_random_graph(size, rng.randint(size + 2, 2 * size), seed=rng)
    nx.add_path(graph, [0, 1, 2, 3, 0, 2])
    graph.add_edge(1, 3)
    for _ in range(rng.randint(0, size)):
        (u, v), new = rng.choice(list(graph.edges)), len(graph)
        graph.add_edges_from(rng.choice([[(u, new)], [(u, new), (new, v)], [(new, new + 1)]]))
    return graph


def assert_optimal(graph, problem, keywords, **shortcut):
    request = make_request(graph, problem, **keywords)
    optima = minimize(circuit_for(request, problem, DEFAULT_BUDGET), request.costs())
    if not optima.feasible:
        with pytest.raises(gspdom.InfeasibleError):
            gspdom.solve(graph, problem, **keywords, **shortcut)
        return None
    best = solution_of(request, trace(optima)[0])
    found = gspdom.solve(graph, problem, **keywords, **shortcut)
    assert gspdom.verify(graph, problem, found)
    assert set(keywords.get("include", ())) <= found.vertices
    assert found.vertices.isdisjoint(keywords.get("exclude", ()))
    assert (found.value, type(found.value)) == (best.value, type(best.value))
    return found
