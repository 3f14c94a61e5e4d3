"""Signed domination, as an example of `from_counts` with a negative value and no cap."""

from gspdom import from_counts


def _outweighs(label: int, n: tuple[int, ...]) -> bool:
    """Whether the closed neighbourhood sums to at least 1. `n[k]` neighbours have label k."""
    return n[1] - n[0] + (1 if label else -1) >= 1


SIGNED = from_counts("signed", _outweighs, values=(-1, 1))
"""Label 1 is worth +1 and label 0 is worth -1. Every closed neighbourhood sums to at least 1."""
