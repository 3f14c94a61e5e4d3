"""The optimum for every n: the first members one by one, and the rest by a proved period."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TypeAlias

import attrs
import numpy as np

from gspdom import _tuning as tuning
from gspdom._errors import InfeasibleError, InputError
from gspdom._meter import checked_limits
from gspdom._problem.registry import ProblemLike
from gspdom._questions.solve import solve
from gspdom._tuning import DEFAULT_BUDGET
from gspdom.families import _printing
from gspdom.families._family import Family, copies
from gspdom.families._period import SETTLED, periodic_costs
from gspdom.families._transfer import Algebra, served, transfer_for

Value: TypeAlias = int | Fraction | None

_LARGEST_VALUE = 2**16  # of a label, so that doubles hold every sum exactly


@attrs.frozen(repr=False)
class Formula:
    """The optimum f(n) for every n from 1. Call it with n; None is where there is no solution.

    For n from `start` on, f(n + period) = f(n) + steps[n % period]. It prints as a closed form.

    Attributes:
        start: The least for this period.
        period: The least.
        steps: None where f is.
        values: f(1), f(2) and so on, to the end of the first period.
    """

    start: int
    period: int
    steps: tuple[Value, ...]
    values: tuple[Value, ...]

    def __call__(self, n: int) -> Value:
        """The optimum of the member with n copies."""
        rounds = max(0, (copies(n) - self.start) // self.period)
        value, step = self.values[int(n) - rounds * self.period - 1], self.steps[n % self.period]
        return value if value is None or step is None else value + rounds * step

    def __repr__(self) -> str:
        return _printing.formula(self.start, self.steps, self.values, _printing.TEXT)

    def _repr_latex_(self) -> str:
        return f"${_printing.formula(self.start, self.steps, self.values, _printing.LATEX)}$"


def formula(
    family: Family, problem: ProblemLike, *, maximize: bool = False, budget: float = DEFAULT_BUDGET
) -> Formula:
    """The optimum of every member of a family. It is proved, and not fitted to some terms.

    Args:
        family: The family.
        problem: One whose vertex rule has fixed states.
        maximize: Give the greatest value instead.
        budget: Bytes of memory. The work that is allowed grows with it.

    Raises:
        TooWideError: The family is too wide for the budget, or no proof was found within it. For a
            family without a K4 minor the error is a plain `GspdomError`.
        InputError: The problem cannot be served.

    Examples:
        >>> from gspdom.families import petersen
        >>> formula(petersen(2), "domination")(1000)
        600
    """
    compiled, limits = served(family, problem), checked_limits(budget)
    worth, sign = compiled.worth, -1 if maximize else 1
    if max(map(abs, worth.units)) > _LARGEST_VALUE:
        text = f"For a formula, values over one denominator must be at most {_LARGEST_VALUE:,}."
        raise InputError(text)
    algebra = Algebra(np.minimum, np.add, math.inf, 0, sign * np.array(worth.units, np.float64))
    limits = limits.at_most(tuning.FORMULA_WORK * budget)
    transfer = transfer_for(family, compiled.rule.vertex, algebra, limits)
    costs, period = periodic_costs(transfer)
    early = [_alone(family, n, problem, maximize, budget) for n in range(1, transfer.first)]
    later = [None if math.isinf(c) else Fraction(sign * int(c), worth.scale) for c in costs]
    return _least([x if x is None or x.denominator > 1 else int(x) for x in early + later], period)


def _alone(
    family: Family, n: int, problem: ProblemLike, maximize: bool, budget: float
) -> Fraction | None:
    try:
        found = solve(family.graph(n), problem, maximize=maximize, budget=budget)
    except InfeasibleError:
        return None
    return Fraction(str(found.value))


def _least(values: list[Value], proved: int) -> Formula:
    """The least period divides the proved one, and the settled values show whether it is one."""
    settled = len(values) - SETTLED * proved + 1
    periods = (p for p in range(1, proved + 1) if not proved % p)
    period, start = next((p, n) for p in periods if (n := _start(values, p)) <= settled)
    steps = {n % period: _step(values, n, period) for n in range(start, start + period)}
    in_order = tuple(steps[residue] for residue in range(period))
    return Formula(start, period, in_order, tuple(values[: start + period - 1]))


def _start(values: list[Value], period: int) -> int:
    """The least n from which values a period apart are all None, or rise by equal steps."""
    for n in range(len(values) - 2 * period, 0, -1):
        a, b, c = values[n - 1 : n + 2 * period : period]
        if not (a is b is c is None or (a is not None and b is not None and c == 2 * b - a)):
            return n + 1
    return 1


def _step(values: list[Value], n: int, period: int) -> Value:
    before, after = values[n - 1], values[n + period - 1]
    return None if before is None or after is None else after - before
