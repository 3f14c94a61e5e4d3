"""Phrases in logic that several definitions share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from gspdom.logic import Condition, Vertex, adjacent, exists, for_all, implies, same

Members: TypeAlias = Callable[[Vertex], Condition]
"""A set of vertices, as the condition that a vertex is in it."""


def near(u: Vertex, v: Vertex) -> Condition:
    """`v` is in the closed neighbourhood of `u`."""
    return same(u, v) | adjacent(u, v)


def dominates(S: Members) -> Condition:
    """Every closed neighbourhood has a member of `S`."""
    return for_all(lambda u: exists(lambda v: S(v) & near(u, v)))


def forces_nothing(X: Members) -> Condition:
    """No member of `X` has exactly one neighbour outside it."""
    return for_all(
        lambda u, v: implies(
            X(u) & adjacent(u, v) & ~X(v), exists(lambda w: adjacent(u, w) & ~X(w) & ~same(v, w))
        )
    )
