"""Files as their sources ship them, from the folder `shared` beside the checkout."""

import csv
from pathlib import Path

import networkx as nx
import pytest

from gspdom import is_gsp, read_graphs, solve

FILES = Path(__file__).parents[3] / "shared" / "files"
EXPECTED = FILES / "expected.tsv"
LINES = EXPECTED.read_text(encoding="utf-8").splitlines() if EXPECTED.exists() else []
ROWS = list(csv.DictReader(LINES, delimiter="\t"))

pytestmark = pytest.mark.skipif(not ROWS, reason="the shared files are absent")


def is_k4_minor_free(graph):
    return all(len(c) == 1 or is_gsp(graph.subgraph(c)) for c in nx.connected_components(graph))


@pytest.mark.parametrize("row", ROWS, ids=[row["file"] for row in ROWS])
def test_expected_results(row):
    graphs = list(read_graphs(FILES / row["file"]))
    found = {
        "graphs": len(graphs),
        "vertices": sum(map(len, graphs)),
        "edges": sum(graph.size() for graph in graphs),
        "one-two": sum(solve(graph, "one-two").value for graph in graphs),
        "k4-minor-free": sum(map(is_k4_minor_free, graphs)),
    }
    assert found == {key: int(row[key]) for key in found}
