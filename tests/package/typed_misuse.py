"""A user's program, for mypy with and without types-networkx. It is checked and never run.

Under `--strict` an unused `type: ignore` is an error, so each marks a call that must be rejected.
"""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, assert_type

import networkx as nx
import numpy as np
import pandas as pd

import gspdom
from gspdom import Edge, GraphLike, ProblemLike, Solution, VertexRule, Weight
from gspdom.semirings import BOOLEAN
from gspdom_plugins import ONE_TWO

pairs = [("a", "b")]
best = gspdom.solve(pairs, "one-two", weight=np.int64(2))
assert_type(best, Solution[str])
assert_type(gspdom.solve([["a", "b"]], "one-two"), Solution[str])
assert_type(gspdom.solve(iter(pairs), "one-two"), Solution[str])
assert_type(gspdom.solve({("a", "b")}, "one-two"), Solution[str])
assert_type(gspdom.solve({("a", "b"): 2.5}, "one-two"), Solution[str])
assert_type(gspdom.solve(zip("ab", "bc", strict=True), "one-two"), Solution[str])
assert_type(gspdom.solve({"a": ["b"]}, "one-two"), Solution[str])
assert_type(gspdom.solve(np.array([[1, 2]]), "one-two"), Solution[int])
assert_type(gspdom.solve(pd.DataFrame(), "one-two"), Solution[Any])
assert_type(gspdom.solve(gspdom.families.petersen(2).graph(5), "one-two").optimal, bool)
assert_type(gspdom.membership(pairs, "one-two"), Mapping[str, int])
assert_type(gspdom.fold(pairs, "one-two", BOOLEAN, lambda v, k: v.isupper()), bool)
assert_type(gspdom.table(Edge(1, 2), "one-two", BOOLEAN, lambda v, k: True), Mapping[Any, bool])
for (source, _), _entry in gspdom.table(Edge(1, 2), ONE_TWO, BOOLEAN, lambda v, k: True).items():
    assert_type(source, tuple[int, ...])
gap: float = (best.value - best.bound) / best.value + 0.5
exact = Fraction(best.value) * 2
grid: "nx.Graph[tuple[int, int]]" = nx.Graph()
corner: frozenset[tuple[int, int]] = gspdom.solve(grid, "one-two").vertices


def size(edges: Iterable[tuple[int, int]]) -> int:
    return sum(gspdom.solve(edges, "one-two").vertices)


def chosen(graph: GraphLike[str], problem: ProblemLike, weight: Weight) -> frozenset[str]:
    return gspdom.solve(graph, problem, weight=weight).vertices


class Base:
    name, start = "base", (0, 1)

    def merge(self, a: int, b: int) -> int | None:
        return a if a == b else None

    def closed(self, state: int) -> bool:
        return True

    def label(self, state: int) -> int:
        return state

    def is_solution(self, graph: Any, labels: Mapping[Hashable, int]) -> bool:
        return True


class Plain(Base):
    def edge(self, u: int, v: int) -> tuple[int, int] | None:
        return u, v


class Choosing(Base):
    def choices(self, u: int, v: int) -> Iterable[tuple[int, int]]:
        return [(u, v)]


assert_type(gspdom.from_rule(Plain()).vertex_rule, VertexRule[int] | gspdom.ChoosingRule[int])
assert_type(gspdom.from_rule(Choosing(), connected={1}).vertex_rule.merge(0, 1), int | None)
assert_type(gspdom.from_counts("any", lambda k, n: n[1] >= k).vertex_rule, Any)
chosen(pairs, gspdom.from_rule(Plain()), "people")

gspdom.solve(42, "one-two")  # type: ignore
gspdom.solve("graph.gml", "one-two")  # type: ignore
gspdom.solve(pairs, Plain())  # type: ignore
gspdom.solve(pairs, "one-two", weight=[1, 2])  # type: ignore
gspdom.count(None, "one-two")  # type: ignore[arg-type]
gspdom.count([1, 2], "one-two")  # type: ignore[list-item]
gspdom.count(pairs, 3)  # type: ignore[arg-type]
gspdom.fold(pairs, "one-two", BOOLEAN, lambda v, k: v.is_integer())  # type: ignore[attr-defined]
gspdom.from_rule(Base())  # type: ignore[arg-type]
chosen([(1, 2)], "one-two", None)  # type: ignore[list-item]
best.value.upper()  # type: ignore[union-attr]
numbers: frozenset[int] = best.vertices  # type: ignore[assignment]
gspdom.slove(pairs, "one-two")  # type: ignore[attr-defined]
