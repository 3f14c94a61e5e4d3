"""Marks, the labels of a lenient problem. `lenient.py` says how they come about."""

from __future__ import annotations

from typing import NamedTuple


class Marks(NamedTuple):
    """Three items for each mark. One that is not strict is a *waiver*."""

    label: tuple[int, ...]
    is_strict: tuple[bool, ...]  # Its start states are in `start`, so a vertex that has it is met.
    suits_exempt: tuple[bool, ...]  # They are in `exempt_start`.


def marks_of(rule: object) -> Marks | None:
    """None unless the rule is a lenient one."""
    marks = getattr(rule, "marks", None)
    return marks if isinstance(marks, Marks) else None
