"""Whether the order of a rule's merges matters, which only a vertex of high degree might show."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

from gspdom._problem.guard import spell
from gspdom._problem.refinement import refine
from gspdom._problem.tabulated import TabulatedRule


def order_faults(rule: TabulatedRule) -> Iterator[str]:
    """Two ways to merge the same states whose results some later merges can tell apart."""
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
    """Equal numbers for states with the same future. One that can never close is like None."""
    states, merge = (None, *rule.states), rule.merged.get

    def signatures(numbers: list[int]) -> Iterator[Any]:
        class_of = dict(zip(states, numbers, strict=True))
        return (
            tuple((class_of[merge((s, t))], class_of[merge((t, s))]) for t in states)
            for s in states
        )

    labels = (rule.label[s] if s in rule.closed else None for s in states)
    return dict(zip(states, refine(labels, signatures), strict=True))
