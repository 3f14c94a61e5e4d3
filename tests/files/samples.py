"""Graphs in every format, written by NetworkX wherever it has a writer."""

import json
import os

import networkx as nx

ROUNDS = int(os.environ.get("GSPDOM_ROUNDS", 1))


def edge_set(edges):
    return {frozenset(edge) for edge in edges}


def _lines(lines):
    return "".join(f"{line}\n" for line in lines)


def _edge_list(delimiter):
    return lambda graph: _lines(nx.generate_edgelist(graph, delimiter, data=False))


def _numbered(kind, mark):
    return lambda graph: _lines(
        [
            "c a comment",
            f"p {kind} {len(graph)} {graph.size()}",
            *(f"{mark}{u + 1} {v + 1}" for u, v in graph.edges()),
        ]
    )


def _matrix_market(graph):
    lines = (f"{max(u, v) + 1} {min(u, v) + 1}" for u, v in graph.edges())
    size = f"{len(graph)} {len(graph)} {graph.size()}"
    return _lines(["%%MatrixMarket matrix coordinate pattern symmetric", "%", size, *lines])


def _matrix(graph):
    return _lines(" ".join(str(int(graph.has_edge(u, v))) for v in graph) for u in graph)


def metis(graph):
    rows = (" ".join(str(u + 1) for u in graph[v]) for v in range(len(graph)))
    return _lines([f"{len(graph)} {graph.size()}", *rows])


# For each format: its extension, its writer, and what it calls vertex i.
FORMATS = {
    "edgelist": (".edgelist", _edge_list(" "), int),
    "csv": (".csv", _edge_list(","), int),
    "tsv": (".tsv", _edge_list("\t"), int),
    "graph6": (".g6", lambda graph: nx.to_graph6_bytes(graph, header=False).decode(), int),
    "sparse6": (".s6", lambda graph: nx.to_sparse6_bytes(graph, header=False).decode(), int),
    "pace": (".gr", _numbered("ds", ""), lambda i: i + 1),
    "dimacs": (".col", _numbered("edge", "e "), lambda i: i + 1),
    "gml": (".gml", lambda graph: _lines(nx.generate_gml(graph)), int),
    "graphml": (".graphml", lambda graph: _lines(nx.generate_graphml(graph)), str),
    "gexf": (".gexf", lambda graph: _lines(nx.generate_gexf(graph)), str),
    "adjlist": (".adjlist", lambda graph: _lines(nx.generate_adjlist(graph)), int),
    "pajek": (".net", lambda graph: _lines(nx.generate_pajek(graph)), lambda i: i + 1),
    "mtx": (".mtx", _matrix_market, lambda i: i + 1),
    "matrix": (".txt", _matrix, int),
    "json": (".json", lambda g: json.dumps(nx.node_link_data(g, edges="edges"), indent=1), int),
}


def sample(name, graph):
    """A file name and text for `graph` in the format `name`, and the graph they should give."""
    extension, write, vertex = FORMATS[name]
    return f"graph{extension}", write(graph), nx.relabel_nodes(graph, vertex)


def same(graph, expected):
    """Whether two graphs have the same vertices and the same edges."""
    return set(graph) == set(expected) and edge_set(graph.edges) == edge_set(expected.edges)
