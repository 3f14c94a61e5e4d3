"""Roman domination and its relatives: a vertex with a low label needs help from its neighbours.

Each is a condition for `from_counts`, in which `n[k]` is the number of neighbours labelled k.
"""

from gspdom import from_counts
from gspdom_plugins._retired import Retired


def _roman(label: int, n: tuple[int, ...]) -> bool:
    return label > 0 or n[2] >= 1


def _perfect_roman(label: int, n: tuple[int, ...]) -> bool:
    return label > 0 or n[2] == 1


def _italian(label: int, n: tuple[int, ...]) -> bool:
    return label > 0 or n[1] + 2 * n[2] >= 2


def _double_roman(label: int, n: tuple[int, ...]) -> bool:
    return label + n[2] + 2 * n[3] >= 2


ROMAN = from_counts("roman", _roman, values=range(3), cap=1)
"""Labels 0 to 2. Every vertex labelled 0 has a neighbour labelled 2."""

PERFECT_ROMAN = from_counts("perfect-roman", _perfect_roman, values=range(3), cap=2)
"""Labels 0 to 2. Every vertex labelled 0 has exactly one neighbour labelled 2."""

ITALIAN = from_counts("italian", _italian, values=range(3), cap=2)
"""Labels 0 to 2. The labels around every vertex labelled 0 sum to at least 2."""

DOUBLE_ROMAN = from_counts("double-roman", _double_roman, values=range(4), cap=2)
"""Labels 0 to 3. A 0 has a neighbour labelled 3 or two labelled 2; a 1 has one labelled 2 or 3."""

Defence = Retired  # Stored pickles name this class.
