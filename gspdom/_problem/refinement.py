"""Partition refinement, as in Moore's algorithm for minimising an automaton.

A key for each state goes in, with a function that gives each state a signature in terms of the
groups so far. Out comes the coarsest partition that no signature splits: states that may be merged.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable


def classify(keys: Iterable[Hashable]) -> list[int]:
    """Number the keys in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def refine(
    keys: Iterable[Hashable], signatures: Callable[[list[int]], Iterable[Hashable]]
) -> list[int]:
    """Each state's group in the coarsest partition that keeps keys and signatures apart.

    `signatures` is given each state's present group, and returns each state's signature.
    """
    group, finer = None, classify(keys)
    while finer != group:
        group, finer = finer, classify(zip(finer, signatures(finer), strict=True))
    return finer


def firsts(group: list[int]) -> list[int]:
    """The first state of each group."""
    return sorted({g: state for state, g in reversed(list(enumerate(group)))}.values())
