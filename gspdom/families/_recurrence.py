"""`recurrence`: the number of solutions of every member of a family, or of optimal solutions.

A family and a problem go in. Out comes the rational generating function that
`_generating_function.py` proves. Its nth coefficient is found by Bostan and Mori's algorithm.
"""

from __future__ import annotations

import attrs
import numpy as np

from gspdom._base import tuning
from gspdom._base.meter import checked_limits
from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._problem.registry import ProblemLike
from gspdom.families import _printing
from gspdom.families._array_semiring import min_plus
from gspdom.families._family import Family, copies
from gspdom.families._generating_function import generating_function
from gspdom.families._optimal_transitions import optimal_only
from gspdom.families._transfer import compile_for_family, transfer_for


@attrs.frozen(repr=False)
class Recurrence:
    """The number of solutions a(n) for every n from 1. Call it with n.

    The sum of a(n) xⁿ is `numerator / denominator`, in lowest terms. It prints as a recurrence.

    Attributes:
        numerator: Integer coefficients, lowest first.
        denominator: Integer coefficients, lowest first. The first is 1.
    """

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]

    def __call__(self, n: int) -> int:
        """The count for the member with n copies, in log n steps (Bostan and Mori)."""
        n = copies(n)
        top = np.array([*self.numerator, 0, 0], object)
        bottom = np.array(self.denominator, object)
        while n:
            mirror = bottom * np.resize([1, -1], len(bottom))  # the denominator at -x
            top = np.append(np.convolve(top, mirror)[n % 2 :: 2], 0)
            bottom, n = np.convolve(bottom, mirror)[::2], n // 2
        return int(top[0])

    def __repr__(self) -> str:
        return _printing.recurrence(self.numerator, self.denominator, _printing.TEXT)

    def _repr_latex_(self) -> str:
        return f"${_printing.recurrence(self.numerator, self.denominator, _printing.LATEX)}$"


def recurrence(
    family: Family,
    problem: ProblemLike,
    *,
    optimal: bool = False,
    maximize: bool = False,
    budget: float = DEFAULT_BUDGET,
) -> Recurrence:
    """The exact number of solutions of every member, or with `optimal=True` of the optimal ones.

    The other arguments and the errors are those of `formula`.

    Examples:
        >>> import networkx as nx
        >>> from gspdom.families import strip
        >>> paths = recurrence(strip(nx.empty_graph(1)), "domination")
        >>> paths.numerator, paths.denominator, paths(6)
        ((0, 1, 2, 1), (1, -1, -1, -1), 31)
    """
    compiled, limits = compile_for_family(family, problem), checked_limits(budget)
    compiled.require_unique("a recurrence")
    formula_limits = limits.cap_work(tuning.FORMULA_WORK * limits.budget)
    transfer = transfer_for(family, compiled.rule, formula_limits)
    if optimal:
        transfer = optimal_only(transfer, min_plus(compiled.label_values, maximize))
    transfer = transfer.within(limits.cap_work(tuning.RECURRENCE_WORK * limits.budget))
    # With every exponent 0, each polynomial is a constant: the plain count.
    sides = generating_function(transfer, [0] * len(compiled.label_values.units))
    return Recurrence(*(tuple(map(sum, side)) for side in sides))
