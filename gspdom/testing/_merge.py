"""Check that a rule's `merge` is commutative and associative, up to bisimilar states.

A tabulated rule goes in, and descriptions of counterexamples come out. Every pair and triple of
states is tried, because a fault might show only at a vertex of higher degree than the small graphs
have.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

from gspdom._problem.guard import spell
from gspdom._problem.refinement import refine
from gspdom._problem.tabulated import TabulatedRule


def order_faults(rule: TabulatedRule) -> Iterator[str]:
    """Describe each case in which two orders of merging give states that are not bisimilar."""
    class_of, merge = _bisimilarity_classes(rule), rule.merged.get
    for a, b in product(rule.states, repeat=2):
        if class_of[first := merge((a, b))] != class_of[second := merge((b, a))]:
            yield f"{spell('merge', a, b)} is {first!r}, but {spell('merge', b, a)} is {second!r}."
    for a, b, c in product(rule.states, repeat=3):
        first, second = merge((merge((a, b)), c)), merge((a, merge((b, c))))
        if class_of[first] != class_of[second]:
            yield (
                f"Merging {a!r}, {b!r} and {c!r} gives {first!r} from the left "
                f"and {second!r} from the right."
            )


def _bisimilarity_classes(rule: TabulatedRule) -> dict[Any, int]:
    """Number the states, and None, so that two are equal if no later merges tell them apart.

    This is Moore's partition refinement. A state that can never close is in the class of None.
    """
    states, merge = (None, *rule.states), rule.merged.get

    def signatures(numbers: list[int]) -> Iterator[Any]:
        class_of = dict(zip(states, numbers, strict=True))
        return (
            tuple((class_of[merge((s, t))], class_of[merge((t, s))]) for t in states)
            for s in states
        )

    labels = (rule.label[s] if s in rule.closed else None for s in states)
    return dict(zip(states, refine(labels, signatures), strict=True))
