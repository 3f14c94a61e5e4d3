"""A file that another program writes gives back the same graph or is refused, under any name."""

import ast
import json
import random
import re
import shutil
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from networkx.readwrite.p2g import write_p2g
from scipy import io, sparse

from gspdom import InputError, read_graphs
from tests.files.samples import ROUNDS, metis, same


def edges(graph, columns=None):
    return pd.DataFrame(list(graph.edges), columns=columns)


def adjacency_array(graph, **keywords):
    return nx.to_numpy_array(graph, **keywords)


def matrix_market_writer(convert, **keywords):
    def write(graph, path):
        with open(path, "wb") as file:
            io.mmwrite(file, convert(adjacency_array(graph)), **keywords)

    return write


# How each is written, and how its vertices come back: those with `edges`, by `name`, by `label`,
# as `text`, by position from 0 or 1 or after an `n`; or None, for a format that is not read.
WRITERS = {
    "edgelist.txt": (lambda g, p: nx.write_edgelist(g, p), "edges"),
    "bare-edgelist": (lambda g, p: nx.write_edgelist(g, p, data=False), "edges"),
    "weighted.txt": (nx.write_weighted_edgelist, "edges"),
    "weighted.edgelist": (nx.write_weighted_edgelist, "edges"),
    "weighted.csv": (lambda g, p: nx.write_weighted_edgelist(g, p, delimiter=","), "edges"),
    "x.adjlist": (nx.write_adjlist, "name"),
    "adjlist.txt": (nx.write_adjlist, "name"),
    "adjlist.csv": (lambda g, p: nx.write_adjlist(g, p, delimiter=","), "name"),
    "multiline.txt": (nx.write_multiline_adjlist, None),
    "multiline.adjlist": (nx.write_multiline_adjlist, None),
    "x.net": (nx.write_pajek, "label"),
    "x.gexf": (nx.write_gexf, "label"),
    "gexf.xml": (nx.write_gexf, "label"),
    "frame.csv": (lambda g, p: nx.to_pandas_edgelist(g).to_csv(p), "edges"),
    "frame.tsv": (lambda g, p: nx.to_pandas_edgelist(g).to_csv(p, sep="\t", index=False), "edges"),
    "numbered-columns.csv": (lambda g, p: edges(g).to_csv(p), "edges"),
    "unknown-columns.csv": (lambda g, p: edges(g, ["Von", "Nach"]).to_csv(p), "edges"),
    "only-an-index.csv": (lambda g, p: edges(g).to_csv(p, header=False), "edges"),
    "short-header.csv": (
        lambda g, p: edges(g, ["from", "to"]).to_csv(p, index_label=False),
        "edges",
    ),
    "frame.xlsx": (lambda g, p: nx.to_pandas_edgelist(g).to_excel(p), "edges"),
    "named.csv": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p), "name"),
    "named.txt": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, sep=" "), "name"),
    "named-above.csv": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, index=False), "name"),
    "named-aside.csv": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, header=False), "name"),
    "named.xlsx": (lambda g, p: nx.to_pandas_adjacency(g).to_excel(p), "name"),
    "floats.txt": (lambda g, p: np.savetxt(p, adjacency_array(g)), 0),
    "bits.csv": (lambda g, p: np.savetxt(p, adjacency_array(g, weight=None), "%d", ","), 0),
    "pairs.txt": (
        lambda g, p: np.savetxt(p, list(g.edges), "%s" if "v0" in g else "%.18e"),
        "edges",
    ),
    "sparse.mtx": (matrix_market_writer(sparse.coo_array), 1),
    "general.mtx": (matrix_market_writer(sparse.coo_array, symmetry="general"), 1),
    "dense.mtx": (matrix_market_writer(np.array), 1),
    "dense-general.mtx": (matrix_market_writer(np.array, symmetry="general"), 1),
    "x.graph": (lambda g, p: p.write_text(metis(nx.convert_node_labels_to_integers(g))), 1),
}


def by_igraph(format, **keywords):
    def write(graph, path):
        made = igraph.Graph.from_networkx(graph)
        del made.vs["_nx_name"]
        if "v0" in graph:
            made.vs["name"] = made.vs["label"] = list(graph)
        getattr(made, f"write_{format}")(str(path), **keywords)

    return write


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def as_lines(generate):
    return lambda graph, path: path.write_text("\n".join(generate(graph)))


def by_pandas(convert, method, **keywords):
    return lambda graph, path: getattr(convert(graph), method)(path, **keywords)


WRITERS |= {
    "x.gml": (nx.write_gml, "label"),
    "x.graphml": (nx.write_graphml, "text"),
    "plain.graphml": (nx.write_graphml_xml, "text"),
    "x.g6": (nx.write_graph6, 0),
    "x.s6": (lambda g, p: nx.write_sparse6(nx.convert_node_labels_to_integers(g), p), 0),
    "x.dot": (nx.nx_pydot.write_dot, "name"),
    "x.p2g": (lambda g, p: into(p, lambda file, g: write_p2g(g, file), g), None),
    "x.tex": (nx.write_latex, None),
    "tree.txt": (nx.write_network_text, None),
    "ascii-tree.txt": (lambda g, p: nx.write_network_text(g, p, ascii_only=True), None),
    "bare.adjlist": (as_lines(nx.generate_adjlist), "name"),
    "bare-multiline.txt": (as_lines(nx.generate_multiline_adjlist), None),
    "node-link.json": (as_json(lambda g: nx.node_link_data(g, edges="edges")), "name"),
    "adjacency.json": (as_json(nx.adjacency_data), None),
    "cytoscape.json": (as_json(nx.cytoscape_data), None),
    "lists.json": (as_json(nx.to_dict_of_lists), None),
    "igraph-matrix.txt": (by_igraph("adjacency"), 0),
    "igraph-weights.txt": (by_igraph("adjacency", attribute="weight"), 0),
    "igraph.max": (by_igraph("dimacs", source=0, target=1, capacity="weight"), None),
    "igraph.dot": (by_igraph("dot"), 0),
    "igraph.edges": (by_igraph("edgelist"), "numbered edges"),
    "igraph.gml": (by_igraph("gml"), 0),
    "igraph.graphml": (by_igraph("graphml"), "n"),
    "igraph.graphmlz": (by_igraph("graphmlz"), "n"),
    "igraph.gw": (by_igraph("leda"), None),
    "igraph.lgl": (by_igraph("lgl"), "name"),
    "igraph-bare.lgl": (by_igraph("lgl", weights=None), "name"),
    "igraph.ncol": (by_igraph("ncol"), "edges"),
    "igraph.net": (by_igraph("pajek"), 1),
    "igraph.pickle": (by_igraph("pickle"), None),
    "igraph.picklez": (by_igraph("picklez"), None),
    "igraph.svg": (by_igraph("svg", layout="circle"), None),
    "x.npz": (lambda g, p: into(p, sparse.save_npz, sparse.csr_array(adjacency_array(g))), None),
    "x.mat": (lambda g, p: into(p, io.savemat, {"a": adjacency_array(g)}), None),
    "x.hb": (lambda g, p: io.hb_write(str(p), sparse.csc_array(adjacency_array(g))), None),
}
for shape, convert, naming in (
    ("edges", nx.to_pandas_edgelist, "edges"),
    ("matrix", nx.to_pandas_adjacency, "name"),
):
    WRITERS |= {
        f"{shape}.txt": (by_pandas(convert, "to_string"), naming),
        f"{shape}-bare.txt": (by_pandas(convert, "to_string", index=False), naming),
        f"{shape}.md": (by_pandas(convert, "to_markdown"), naming),
        f"{shape}.tex": (by_pandas(convert, "to_latex"), None),
        f"{shape}.html": (by_pandas(convert, "to_html"), None),
        f"{shape}.pkl": (by_pandas(convert, "to_pickle"), None),
        f"{shape}.parquet": (by_pandas(convert, "to_parquet"), None),
        f"{shape}.feather": (by_pandas(convert, "to_feather"), None),
        f"{shape}.dta": (by_pandas(convert, "to_stata"), None),
        f"{shape}.jsonl": (by_pandas(convert, "to_json", orient="records", lines=True), None),
        **{
            f"{shape}-{orient}.json": (by_pandas(convert, "to_json", orient=orient), None)
            for orient in ("split", "records", "index", "columns", "values", "table")
        },
    }
WRITERS["edges.xml"] = by_pandas(nx.to_pandas_edgelist, "to_xml", parser="etree"), None


def into(path, write, value):
    with open(path, "wb") as file:
        write(file, value)


def random_graphs(count):
    rng = random.Random(0)
    for i in range(count):
        size = rng.choice([2, 3, 3, 4, 4, 5, 8, 20])
        graph = nx.gnm_random_graph(size, rng.randint(1, 2 * size), seed=rng)
        draw = rng.choice([lambda: 1, lambda: rng.randint(1, 9), lambda: rng.randint(1, 99) / 8])
        nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "weight")
        yield nx.relabel_nodes(graph, "v{}".format) if i % 2 else graph


def is_right(found, graph, naming):
    """Whether `found` is `graph`, with its vertices renamed as `naming` from WRITERS says."""
    if naming in (0, 1, "n", "numbered edges"):
        graph = nx.convert_node_labels_to_integers(graph, int(naming == 1))
    if naming in ("edges", "numbered edges"):
        graph = nx.Graph(list(graph.edges))
    if naming == "label":
        found = nx.relabel_nodes(found, dict(found.nodes(data="label")))
    if naming in ("label", "text", "n"):
        graph = nx.relabel_nodes(graph, "n{}".format if naming == "n" else str)
    return naming is not None and same(found, graph)


def advice(error):
    """The keyword arguments that an error's message advises: a dict for each alternative."""
    pieces = re.findall(r"pass (\w+=.*?) \(--", str(error))
    calls = (ast.parse(f"f({piece})", mode="eval").body for piece in pieces)
    return [{given.arg: ast.literal_eval(given.value) for given in c.keywords} for c in calls]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
def test_the_same_graph_or_a_refusal_whose_advice_leads_to_it(tmp_path, name):
    (write, naming), usual, read = WRITERS[name], tmp_path / name, Counter()
    count = 8 if naming is None else 15 if name.endswith(("xlsx", "x.dot")) else 60
    for graph in random_graphs(count * ROUNDS):
        is_path = graph.size() == 1 or all(u == i + 1 for i, (u, _) in enumerate(graph.edges))
        if name == "only-an-index.csv" and is_path:
            continue  # The rows `0,1,7` and `1,2,5` are just what a weighted path gives.
        write(graph, usual)
        for path in usual, shutil.copy(usual, tmp_path / "data"):
            try:
                (found,) = read_graphs(path)
            except InputError as error:
                found = error
            if isinstance(found, InputError):
                advised = [next(read_graphs(path, **options)) for options in advice(found)]
                is_sound = not advised or any(is_right(g, graph, naming) for g in advised)
                assert is_sound, (usual.read_bytes(), found)
                continue
            assert is_right(found, graph, naming), usual.read_bytes()
            read[path] += 1
    assert naming is None or name == "only-an-index.csv" or read[usual] >= count * 0.45
