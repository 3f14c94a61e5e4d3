"""The small graphs and parse trees on which `check_problem` tries a problem.

A number of vertices goes in. Out come the graphs of that size from NetworkX's atlas, each with
parse trees for several pairs of terminals. The choices are seeded, so every run has the same cases.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice, permutations
from typing import Any, NamedTuple

import networkx as nx
from toolz import unique

from gspdom._errors import InputError
from gspdom._graph.parse import is_gsp, parse
from gspdom._graph.tree import Parallel, ParseTree, fold_alike

LARGEST = 7  # The atlas of graphs ends here.
_EVERY_GRAPH = 5  # Past this size, only the graphs that have a parse tree are tried.
_EVERY_ROOT = 4  # Past this size, only a few pairs of terminals are tried.
_FEW_ROOTS = 4  # how many pairs of terminals are tried in a larger graph


class Case(NamedTuple):
    """A graph on the vertices 0, 1, ..., with some of its parse trees if it has any."""

    graph: nx.Graph[int]
    trees: tuple[ParseTree[int], ...]


@cache
def small_cases(size: int) -> tuple[Case, ...]:
    """The graphs of this many vertices, up to isomorphism, fewest edges first."""
    graphs = (graph for graph in _atlas() if len(graph) == size)
    return tuple(_case(graph) for graph in graphs if size <= _EVERY_GRAPH or is_gsp(graph))


@cache
def long_cases(size: int) -> tuple[Case, ...]:
    """A path, a star and a cycle: long distances and high degrees show a cap that is too low."""
    return tuple(map(_case, (nx.path_graph(size), nx.star_graph(size - 1), nx.cycle_graph(size))))


@cache
def _atlas() -> list[nx.Graph[int]]:
    return list(nx.graph_atlas_g())


def _case(graph: nx.Graph[int]) -> Case:
    """The frozen graph with some parse trees and their mirror images, if it has any."""
    roots = None if len(graph) <= _EVERY_ROOT else _FEW_ROOTS
    trees = list(islice(_trees(graph), roots)) if is_gsp(graph) else []
    return Case(nx.freeze(graph), tuple(unique([*trees, *map(_mirrored, trees)])))


def _trees(graph: nx.Graph[int]) -> Iterator[ParseTree[int]]:
    """A parse tree for each pair of terminals that has one, in a shuffled order."""
    rng = random.Random(0)
    pairs, edges = list(permutations(graph, 2)), list(graph.edges)
    rng.shuffle(pairs)
    for source, target in pairs:
        rng.shuffle(edges)
        with suppress(InputError):  # No tree has these terminals.
            yield parse(edges, terminals=(source, target))


def _mirrored(tree: ParseTree[int]) -> ParseTree[int]:
    """A copy of the tree with the two sides of each parallel node swapped."""

    def join(node: Any, left: Any, right: Any) -> Any:
        return Parallel(right, left) if isinstance(node, Parallel) else type(node)(left, right)

    mirrored: ParseTree[int] = fold_alike(tree, lambda edge: edge, join)
    return mirrored
