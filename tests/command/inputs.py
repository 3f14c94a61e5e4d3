"""Inputs, and [1,2]-sets by their definition."""

from itertools import combinations

import networkx as nx

PATH = "a b\nb c\n"


def graph6(*graphs):
    return b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs)


def gml(*labels):
    """A path whose nodes have the ids 10, 11, ... and these labels."""
    nodes = (f'node [ id {i} label "{label}" ]' for i, label in enumerate(labels, 10))
    edges = (f"edge [ source {i} target {i + 1} ]" for i in range(10, 9 + len(labels)))
    return f"graph [ {' '.join([*nodes, *edges])} ]"


def one_two_sets(graph):
    subsets = (set(c) for size in range(len(graph) + 1) for c in combinations(graph, size))
    return [s for s in subsets if all(1 <= len(s & set(graph[v])) <= 2 for v in set(graph) - s)]
