"""Telling vertices apart by their *traces*: the members of a set in their closed neighbourhoods."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Set
from typing import Any

import networkx as nx
from toolz import groupby


def in_just_one(graph: nx.Graph[Any], vertices: Iterable[Hashable]) -> set[Hashable]:
    """The vertices in exactly one of the closed neighbourhoods of one or two `vertices`."""
    found = set[Hashable]()
    for v in vertices:
        found ^= {v, *graph[v]}
    return found


def confused(
    graph: nx.Graph[Any], chosen: Set[Hashable], vertices: Iterable[Hashable]
) -> Iterator[tuple[Hashable, ...]]:
    """Yield each of `vertices` whose trace is empty, alone, and then each pair with equal traces.

    Many alike make very many pairs, so those come first that link each to the next.
    """
    alike = groupby(lambda v: frozenset(u for u in (v, *graph[v]) if u in chosen), vertices)
    yield from ((v,) for v in alike.pop(frozenset(), ()))
    groups, gap = list(alike.values()), 1
    while groups := [group for group in groups if len(group) > gap]:
        for group in groups:
            yield from zip(group, group[gap:], strict=False)
        gap += 1
