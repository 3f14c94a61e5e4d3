"""Forcing and forts, for zero forcing and power domination.

A filled vertex with exactly one unfilled neighbour *forces* that one to be filled. A *fort* is a
non-empty set in which no vertex outside has exactly one neighbour. So forcing can never enter a
fort, and what it leaves unfilled is one (Brimkov, Fast and Hicks, 2019). Small forts make the
strongest constraints for an integer program.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, TypeAlias

import networkx as nx

_Neighbours: TypeAlias = dict[Hashable, set[Hashable]]

# One in so many vertices of a fort is filled. With fewer, large forts would come in near copies.
_FILL_EVERY = 8
_MOST_TRIES = 30  # of vertices that a fort cannot spare, before it is taken as it is


def unforced(graph: nx.Graph[Any], filled: Iterable[Hashable]) -> set[Hashable]:
    """The vertices that stay unfilled when no more can be forced. It takes linear time."""
    left = set(graph).difference(filled)
    open_ends = dict.fromkeys(graph, 0)  # how many of each vertex's neighbours are unfilled
    for v in left:
        for u in graph[v]:
            open_ends[u] += 1
    ready = [u for u, count in open_ends.items() if count == 1]
    while ready:
        u = ready.pop()
        if u not in left and open_ends[u] == 1:
            [v] = left.intersection(graph[u])
            left.remove(v)
            for w in graph[v]:
                open_ends[w] -= 1
            ready += v, *graph[v]
    return left


def small_forts(graph: nx.Graph[Any], filled: Iterable[Hashable]) -> Iterator[set[Hashable]]:
    """Yield small forts among the vertices that `filled` does not force, until none is left.

    Forts are sought in balls of growing size. After each, a few of its vertices are filled, so that
    the next one differs.
    """
    left = unforced(graph, filled)
    seeds = [v for v in graph if v in left]
    neighbours = {u: set(graph[u]) for u in {*left, *(u for v in left for u in graph[v])}}
    size = 4
    while left:
        centres = set[Hashable]()  # These are well inside a ball that had no fort.
        for seed in seeds:
            while seed in left and seed not in centres:
                ball = _ball(neighbours, left, seed, size)
                if fort := _minimal_fort(neighbours, ball):
                    yield fort
                    _fill(neighbours, left, [v for v in ball if v in fort][::_FILL_EVERY])
                else:
                    centres.update(ball[: size // 4])
        size *= 2


def _ball(
    neighbours: _Neighbours, left: set[Hashable], seed: Hashable, size: int
) -> list[Hashable]:
    """Up to `size` vertices of `left`, breadth first from the seed, by one or two edges a step."""
    ball, seen = [seed], {seed}
    for v in ball:  # The list grows as we go.
        for u in sorted(neighbours[v], key=lambda u: len(neighbours[u])):
            for w in [u] if u in left else neighbours[u]:
                if w in left and w not in seen:
                    seen.add(w)
                    ball.append(w)
                    if len(ball) == size:
                        return ball
    return ball


def _minimal_fort(neighbours: _Neighbours, ball: list[Hashable]) -> set[Hashable]:
    """A fort within the ball with little or nothing to spare, or the empty set if it has none."""
    fort, tries = set(ball), 0
    _force(neighbours, fort, list(set().union(*map(neighbours.__getitem__, ball))))
    for v in reversed(ball):
        if v in fort and tries < _MOST_TRIES:
            _fill(neighbours, smaller := set(fort), [v])
            fort, tries = smaller or fort, tries + (not smaller)
    return fort


def _fill(neighbours: _Neighbours, fort: set[Hashable], vertices: list[Hashable]) -> None:
    """Remove these vertices from a fort, and then all that they force."""
    fort.difference_update(vertices)
    _force(neighbours, fort, [u for v in vertices for u in (v, *neighbours[v])])


def _force(neighbours: _Neighbours, left: set[Hashable], ready: list[Hashable]) -> None:
    """Remove from `left` all that is forced, starting from the vertices that may be `ready` to."""
    while ready:
        if (u := ready.pop()) not in left and len(unfilled := neighbours[u] & left) == 1:
            left.remove(v := unfilled.pop())
            ready += v, *neighbours[v]
