"""Every shipped problem, under the name of its definition in `brute`."""

import networkx as nx

import gspdom
from gspdom_plugins import Cofinite, distance, interval, k_domination, rainbow, sigma_rho

NAMED = (
    *("one-two", "total-one-two", "domination", "total", "independent", "perfect", "efficient"),
    *("restrained", "connected", "minimal", "roman", "italian", "double-roman"),
    *("signed", "paired", "semitotal", "perfect-roman", "irredundant", "minimal-total"),
    *("outer-connected", "packing", "independent-set"),
)
# These have no vertex rule, so they are not in CATALOGUE, whose tests are mostly of rules.
IN_LOGIC = (
    "power",
    "zero-forcing",
    "locating",
    "identifying",
    "secure",
    "hop",
    "maximal-irredundant",
)


def _is_outweighed(label, n):
    return label - 1 + n[2] - n[0] >= 1


_MADE = (
    interval(2, 3),
    interval(0, 1, total=True),
    k_domination(2),
    distance(2),
    sigma_rho({0, 2}, Cofinite({1}), name="gaps"),
    rainbow(2),
    gspdom.from_counts("minus", _is_outweighed, values=(-1, 0, 1)),
    gspdom.from_counts(
        "connected-roman", lambda label, n: label or n[2], values=(0, 3, 5), cap=1, connected={1, 2}
    ),
)
CATALOGUE = {p.name: p for p in (*map(gspdom.get_problem, NAMED), *_MADE)}
_HIGHEST_DEGREE = {"signed": 9, "minus": 6}


def problem_named(name):
    return CATALOGUE.get(name) or gspdom.get_problem(name)


def suits(graph, name):
    """Whether the problem takes the graph at all."""
    is_whole = CATALOGUE[name].componentwise or nx.number_connected_components(graph) <= 1
    return is_whole and all(d <= _HIGHEST_DEGREE.get(name, d) for _, d in graph.degree)
