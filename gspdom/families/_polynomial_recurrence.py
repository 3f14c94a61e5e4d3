"""`polynomial_recurrence`: every member's solutions counted by value, as one recurrence.

A family and a problem go in. Out comes the rational generating function, in two variables, that
`_generating_function.py` proves.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import chain, islice, repeat

import attrs
import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.meter import checked_limits
from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._fold.polynomials.kronecker import trimmed
from gspdom._problem.label_values import as_exponents
from gspdom._problem.registry import ProblemLike
from gspdom.families import _printing
from gspdom.families._family import Family, copies
from gspdom.families._generating_function import generating_function
from gspdom.families._transfer import compile_for_family, transfer_for


@attrs.frozen(repr=False)
class PolynomialRecurrence:
    """The polynomial D(n) of the solutions by value, for every n from 1. Call it with n.

    The sum of D(n) zⁿ is `numerator / denominator`, in lowest terms. It prints as a recurrence.

    Attributes:
        numerator: For each power of z, lowest first, a polynomial in x as `polynomial` gives one.
        denominator: Polynomials in the form of `numerator`. The first is `(1,)`.
    """

    numerator: tuple[tuple[int, ...], ...]
    denominator: tuple[tuple[int, ...], ...]

    def __call__(self, n: int) -> tuple[int, ...]:
        """The polynomial of the member with n copies. This computes every earlier one too."""
        return next(islice(self._terms(), copies(n), None))

    def __repr__(self) -> str:
        return self._spelled(_printing.TEXT)

    def _repr_latex_(self) -> str:
        return f"${self._spelled(_printing.LATEX)}$"

    def _spelled(self, style: _printing.Style) -> str:
        start = max(len(self.numerator), len(self.denominator))
        first = list(islice(self._terms(), start))
        return _printing.polynomial_recurrence(first, self.denominator, style)

    def _terms(self) -> Iterator[tuple[int, ...]]:
        """Yield D(0), D(1) and so on for ever, by long division of the power series."""
        recent = deque[Array](maxlen=len(self.denominator) - 1)
        for own in chain(self.numerator, repeat(())):
            pairs = list(zip(self.denominator[1:], recent, strict=False))
            term = np.zeros(max([len(own), *(len(a) + len(b) for a, b in pairs)]), object)
            term[: len(own)] = own
            for coefficient, earlier in pairs:
                for k, c in enumerate(coefficient):
                    if c:
                        term[k : k + len(earlier)] -= c * earlier
            yield (found := trimmed(term.tolist()))
            recent.appendleft(term[: len(found)])


def polynomial_recurrence(
    family: Family, problem: ProblemLike, *, budget: float = DEFAULT_BUDGET
) -> PolynomialRecurrence:
    """A proved recurrence for the polynomial that counts each member's solutions by value.

    The arguments and the errors are those of `formula`. No label's value may be negative or a
    fraction.

    Examples:
        >>> import networkx as nx
        >>> from gspdom.families import strip
        >>> paths = polynomial_recurrence(strip(nx.empty_graph(1)), "domination")
        >>> paths.denominator, paths(4)
        (((1,), (0, -1), (0, -1), (0, -1)), (0, 0, 4, 4, 1))
    """
    compiled, limits = compile_for_family(family, problem), checked_limits(budget)
    compiled.require_unique("a polynomial")
    exponents = as_exponents(compiled.label_values, compiled.name)
    limits = limits.cap_work(tuning.RECURRENCE_WORK * limits.budget)
    transfer = transfer_for(family, compiled.rule, limits)
    return PolynomialRecurrence(*generating_function(transfer, exponents))
