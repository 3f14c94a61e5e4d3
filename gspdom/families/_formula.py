"""The optimum for every n, with a proof.

Let A be the min-plus matrix of p copies and v a table, with A v = v + s. Each entry of A (v + k s)
is a least of lines in k, and so concave. If it lies on the line v + (k + 1) s both at k = 0 and at
a k so large that the least slope has won, it does for every k. That is: no entry is fed by one of
smaller slope, and each takes its minimum from one of equal slope. The table then gains s with every
p copies, for ever. The optimum is again a least of lines, and stays on the last once it is on it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count
from typing import TypeAlias

import attrs
import numpy as np

from gspdom._compile.problem import compile_problem
from gspdom._errors import InfeasibleError, InputError
from gspdom._kernel import Array
from gspdom._problem.registry import ProblemLike
from gspdom._questions.assemble import DEFAULT_BUDGET
from gspdom._questions.solve import solve
from gspdom.families import _printing
from gspdom.families._family import Family, copies
from gspdom.families._transfer import Algebra, Transfer, gave_up, transfer_for

Value: TypeAlias = int | Fraction | None

_MOVES_PER_BYTE = 0.25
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
    transfer, worth = transfer_for(family, problem, budget), compile_problem(problem).worth
    if max(map(abs, worth.units)) > _LARGEST_VALUE:
        raise InputError(
            f"For a formula, values over one denominator must be at most {_LARGEST_VALUE:,}."
        )
    sign, moves = -1 if maximize else 1, _MOVES_PER_BYTE * budget
    algebra = Algebra(np.minimum, np.add, math.inf, sign * np.array(worth.units, np.float64))
    costs: list[float] = []

    def advance(table: Array) -> Array:
        nonlocal moves
        if (moves := moves - transfer.work) < 0:
            cause = f"No proof was found in the members up to n = {transfer.first + len(costs)}."
            raise gave_up(family, transfer.first, cause, len(family.cell), budget)
        return algebra.apply(transfer.step, table)

    period = _prove(transfer, algebra, advance, costs, len(family.cell))
    exact = [_alone(family, n, problem, maximize, budget) for n in range(1, transfer.first)]
    exact += [
        None if math.isinf(cost) else Fraction(sign * int(cost), worth.scale) for cost in costs
    ]
    return _least([x if x is None or x.denominator > 1 else int(x) for x in exact], period)


def _alone(
    family: Family, n: int, problem: ProblemLike, maximize: bool, budget: float
) -> Fraction | None:
    try:
        return Fraction(
            str(solve(family.graph(n), problem, maximize=maximize, budget=budget).value)
        )
    except InfeasibleError:
        return None


def _prove(
    transfer: Transfer,
    algebra: Algebra,
    advance: Callable[[Array], Array],
    costs: list[float],
    cell: int,
) -> int:
    """Return a period, with `costs` filled until their last four periods lie on their lines."""

    def optima(table: Array, length: int) -> tuple[list[float], Array]:
        found = []
        for _ in range(length):
            found.append(float(algebra.apply(transfer.finish, table)[0]))
            table = advance(table)
        return found, table

    table = algebra.apply(transfer.lead, np.zeros(1))
    mix = np.random.default_rng(0).integers(2**62, size=len(table))
    digests: list[int] = []
    for attempt in count(3):
        while len(digests) < 2**attempt:
            digests.append(int(np.where(np.isinf(table), 2**40, table).astype(np.int64) @ mix))
            found, table = optima(table, 1)
            costs += found
        if not (period := _likely_period(digests)):
            continue
        later, is_finite = optima(table, period)[1], np.isfinite(table)
        if not np.array_equal(is_finite, np.isfinite(later)):
            continue
        slope = np.subtract(later, table, out=np.zeros(len(table)), where=is_finite)
        far = (
            2 * cell * (transfer.first + len(costs) + 2 * period) * np.abs(algebra.prices).max() + 1
        )
        if (far + 2) * (np.abs(slope).max() + 1) >= 2**53:
            continue
        distant, beyond = optima(table + far * slope, period)
        if np.array_equal(beyond, table + (far + 1) * slope):
            break

    rises = [
        b - a if math.isfinite(a) else 0
        for a, b in zip(distant, optima(beyond, period)[0], strict=True)
    ]
    settled = 0
    for k in count():
        found, table = optima(table, period)
        costs += found
        settled += found == [
            cost - (far - k) * rise for cost, rise in zip(distant, rises, strict=True)
        ]
        if settled == 4:
            break
    return period


def _likely_period(digests: Sequence[int]) -> int:
    """The digest is linear, so it too rises by the same amount with each period. 0 if none does."""

    def fits(p: int) -> bool:
        last = range(len(digests) - 1, len(digests) - 1 - p, -1)
        return all(
            (digests[t] - 2 * digests[t - p] + digests[t - 2 * p]) % 2**64 == 0 for t in last
        )

    return next(filter(fits, range(1, len(digests) // 3 + 1)), 0)


def _least(values: list[Value], proved: int) -> Formula:
    """The least period divides the proved one, and two of those show whether it is one."""

    def step(n: int, p: int) -> Value | str:
        a, b = values[n - 1], values[n + p - 1]
        return None if a is b is None else "differ" if a is None or b is None else b - a

    known = len(values) - 4 * proved + 1
    for period in (p for p in range(1, proved + 1) if not proved % p):
        steps = {n % period: step(n, period) for n in range(known, known + period)}
        window = range(known, len(values) - period + 1)
        if all("differ" != step(n, period) == steps[n % period] for n in window):
            break
    start = known
    while start > 1 and step(start - 1, period) == steps[(start - 1) % period]:
        start -= 1
    found = tuple(s for r in range(period) if not isinstance(s := steps[r], str))
    return Formula(start, period, found, tuple(values[: start + period - 1]))
