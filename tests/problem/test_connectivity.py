"""Connectivity partitions against NetworkX's components."""

import random

import networkx as nx
import numpy as np
import pytest

from gspdom._problem import connectivity


def row_by_definition(inside, open_vertices):
    """`inside` is the subgraph that must be connected. None if it no longer can be."""
    parts = list(nx.connected_components(inside))
    finished = sum(part.isdisjoint(open_vertices) for part in parts)
    if finished and len(parts) > 1:
        return None
    blocks = [
        next((1 + min(map(open_vertices.index, p & {*open_vertices})) for p in parts if v in p), 0)
        for v in open_vertices
    ]
    return [*blocks, finished]


def random_side(rng, name, open_vertices, is_inside):
    while True:
        closed = [(name, i) for i in range(rng.choice([0, 0, 1, 2]))]
        graph = nx.empty_graph([*filter(is_inside, open_vertices), *closed])
        graph.add_edges_from(e for e in list(nx.non_edges(graph)) if rng.random() < 0.3)
        if row := row_by_definition(graph, open_vertices):
            return graph, connectivity.Side(np.array([row]), open_vertices)


@pytest.mark.usefixtures("both_modes")
def test_a_join_gives_the_partition_of_the_union():
    rng, verdicts = random.Random(0), []
    for _ in range(400):
        size = rng.choice([0, 1, 2, 3, 5, 20])
        kept, inside = rng.randint(0, size), {v for v in range(size) if rng.random() < 0.6}
        (a, left), (b, right) = (
            random_side(
                rng, name, rng.sample(range(size), rng.randint(0, size)), inside.__contains__
            )
            for name in "ab"
        )
        [row], [is_valid] = connectivity.join(left, right, size, kept)
        expected = row_by_definition(nx.compose(a, b), list(range(kept)))
        assert (row.tolist() if is_valid else None) == expected
        verdicts.append(is_valid)
    assert 50 < sum(verdicts) < 350
