"""Which states may be made one: the coarsest partition that no signature splits (Moore)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable


def classify(keys: Iterable[Hashable]) -> list[int]:
    """Number the keys in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def refine(
    keys: Iterable[Hashable], signatures: Callable[[list[int]], Iterable[Hashable]]
) -> list[int]:
    """Each state's group. States of one group have the same key, and the same signature in them."""
    group, finer = None, classify(keys)
    while finer != group:
        group, finer = finer, classify(zip(finer, signatures(finer), strict=True))
    return finer


def firsts(group: list[int]) -> list[int]:
    """The first state of each group."""
    return sorted({g: state for state, g in reversed(list(enumerate(group)))}.values())
