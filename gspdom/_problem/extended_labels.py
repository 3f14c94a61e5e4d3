"""Marks, the labels of a lenient problem. `lenient.py` says how they come about."""

from __future__ import annotations

from typing import NamedTuple


class ExtendedLabels(NamedTuple):
    """Three items for each mark. One that is not strict is a *waiver*."""

    label: tuple[int, ...]
    is_strict: tuple[bool, ...]  # Its start states are in `start`, so a vertex that has it is met.
    suits_exempt: tuple[bool, ...]  # They are in `exempt_start`.


def extended_labels_of(rule: object) -> ExtendedLabels | None:
    """None unless the rule is a lenient one."""
    extended = getattr(rule, "extended", None)
    return extended if isinstance(extended, ExtendedLabels) else None
