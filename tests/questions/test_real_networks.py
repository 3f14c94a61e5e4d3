"""Networks whose optima were proved by an integer program."""

import networkx as nx
import pytest

import gspdom
from tests.support import plain, shared

WIDEST = {"one-two": 18, "total-one-two": 49, "domination": 29}


@pytest.mark.skipif(not shared.SHARED.is_dir(), reason=shared.ABSENT)
@pytest.mark.parametrize("collection", shared.COLLECTIONS)
def test_every_row_in_reach_gives_its_proved_optimum(collection):
    checked = 0
    for row in shared.rows(collection):
        for name, optimum in row.optima.items():
            if row.width > WIDEST[name]:
                continue
            if optimum is None:
                with pytest.raises(gspdom.InfeasibleError):
                    gspdom.solve(row.graph, name)
            else:
                solution = gspdom.solve(row.graph, name)
                assert solution.value == len(solution.vertices) == optimum, (row.name, name)
                assert gspdom.verify(row.graph, name, solution), (row.name, name)
            checked += 1
    assert checked > 35


@pytest.mark.skipif(not shared.SHARED.is_dir(), reason=shared.ABSENT)
def test_connected_domination_on_the_topology_zoo():
    rows = [r for r in shared.rows("topology-zoo") if r.width <= 5 and nx.is_connected(r.graph)]
    for row in rows:
        solution = gspdom.solve(row.graph, "connected")
        assert gspdom.verify(row.graph, "connected", solution), row.name
        assert solution.value >= row.optima["domination"]
        assert solution.value == connected_domination_number(row.graph), row.name
    assert len(rows) > 200


def connected_domination_number(graph):
    """Every cut vertex is in the set, and each block is then a problem of its own."""
    cuts = set(nx.articulation_points(graph))
    blocks = (graph.subgraph(block).copy() for block in nx.biconnected_components(graph))
    return len(cuts) + sum(
        plain.optimum(block, "connected", include=cuts) - len(cuts & set(block)) for block in blocks
    )
