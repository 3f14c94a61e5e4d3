"""Extended labels: a label, together with whether a vertex that has it is sure to be met.

They are the labels of a prize-collecting problem, and `prize_collecting.py` makes them. The methods
treat them as ordinary labels, and they become the user's again when a `Solution` is made.
"""

from __future__ import annotations

from typing import NamedTuple


class ExtendedLabels(NamedTuple):
    """What each extended label stands for. Each field has an item for each."""

    label: tuple[int, ...]  # the original problem's label
    # Whether its start states are in the rule's `start`, so that a vertex which has it is met. One
    # that is not strict lets the vertex go unmet, for its penalty.
    is_strict: tuple[bool, ...]
    suits_exempt: tuple[bool, ...]  # whether they are in `exempt_start`, for an exempt vertex


def extended_labels_of(rule: object) -> ExtendedLabels | None:
    """The extended labels of a prize-collecting or deferred-penalty rule; None for any other."""
    extended = getattr(rule, "extended", None)
    return extended if isinstance(extended, ExtendedLabels) else None
