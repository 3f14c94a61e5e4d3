"""Weights of any numeric type, brought to integer multiples of one unit."""

from __future__ import annotations

import decimal
import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from operator import itemgetter, mul
from typing import Any

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.numbers import INTEGERS, Number, as_ratio, kind_of
from gspdom._problem.label_values import LabelValues
from gspdom._request.per_vertex import Amounts

# Up to this many vertices, exact arithmetic on long floats costs too little to give up.
ALWAYS_EXACT = 1_000

# Past that, floats may be rounded to a unit that is this small beside the average weight's own
# size, and beside the usual gap between two weights. Any others stay exact.
_BESIDE_SIZE, _BESIDE_GAP = 1e-10, 1e-5


@attrs.frozen(eq=False)
class Weights:
    """Vertex `i` weighs `units[i] * unit`. `units` is None if every vertex weighs 1."""

    units: Array | None = None  # int64, or objects where a sum might not fit
    unit: Fraction = Fraction(1)
    kind: type[Number] = int
    unrounded: Array | None = None  # the floats themselves, if the units only come close

    def where(self, vertices: Array | slice) -> Weights:
        """The weights of only these vertices."""
        units, unrounded = (x if x is None else x[vertices] for x in (self.units, self.unrounded))
        return Weights(units, self.unit, self.kind, unrounded)

    def value(
        self, labels: Array, label_values: LabelValues, more: int = 0, paid: Weights | None = None
    ) -> Number:
        """The value of a solution with these labels, `more` units, and the penalties `paid`."""
        if paid is not None and paid.units is not None and paid.unrounded is None:
            more += label_values.scale * int(paid.units.sum())
        if self.units is None:
            total = sum(map(mul, np.bincount(labels).tolist(), label_values.units), more)
            if label_values.kind is int:
                return total
        else:
            counted = np.array(label_values.units, np.bool_)[labels]
            weights = self.units if self.unrounded is None else self.unrounded
            worths = map(label_values.units.__getitem__, labels[counted].tolist())
            terms = map(mul, weights[counted].tolist(), worths)
            if self.unrounded is not None:
                penalty_units = (
                    ()
                    if paid is None or paid.unrounded is None
                    else paid.unrounded * label_values.scale
                )
                return math.fsum([*terms, more * self.unit, *penalty_units]) / label_values.scale
            total = sum(terms, more)
        return _convert(
            self.unit * total / label_values.scale, kind_of({self.kind, label_values.kind})
        )


UNWEIGHTED = Weights()


def in_one_unit(columns: Sequence[Amounts], round_for: LabelValues | None) -> Weights:
    """Check and convert them, end to end. Many long floats may be rounded, given `round_for`."""
    values = columns[0].values if len(columns) == 1 else [x for c in columns for x in c.values]
    types = set[type]().union(*(column.types for column in columns))
    if all(issubclass(t, INTEGERS) for t in types):
        return _from_integers(values if types == {int} else list(map(int, values)), 1, int)
    is_large = len(columns[0].values) > ALWAYS_EXACT
    if is_large and (floats := _as_floats(values, types)) is not None:
        if weights := _from_short_floats(floats):
            return weights
        if round_for and (weights := _rounded(floats, round_for)):
            return weights
    ratios = [_ratio(column, i) for column in columns for i in range(len(column.values))]
    scale = math.lcm(*set(map(itemgetter(1), ratios)))
    return _from_integers([p * (scale // q) for p, q in ratios], scale, kind_of(types))


def _from_integers(units: Sequence[int], scale: int, kind: type[Number]) -> Weights:
    common = math.gcd(*units) or 1
    if common > 1:
        units = [x // common for x in units]
    fits = sum(map(abs, units)) < 2**62
    return Weights(np.array(units, np.int64 if fits else object), Fraction(common, scale), kind)


def _as_floats(values: list[Any], types: set[type]) -> Array | None:
    """The weights as doubles that print as they do, if there are such."""
    if not all(issubclass(t, (float, np.float32, np.float16, *INTEGERS)) for t in types):
        return None
    if types & {np.float32, np.float16}:
        values = [float(str(x)) if isinstance(x, np.floating) else x for x in values]
    try:
        floats = np.array(values, np.float64)
    except OverflowError:
        return None
    has_integers = any(issubclass(t, INTEGERS) for t in types)
    return floats if np.abs(floats).max() < (2**53 if has_integers else math.inf) else None


def _from_short_floats(floats: Array) -> Weights | None:
    """Exact weights, if 15 digits at one scale hold them all. So few always survive as a double."""
    largest = float(np.abs(floats).max())
    places = min(22, 14 - math.floor(math.log10(largest))) if largest else 0
    if places < 0:
        return None
    units = np.rint(floats * 10.0**places)
    if not np.array_equal(units / 10.0**places, floats):
        return None
    return _from_integers(units.astype(np.int64).tolist(), 10**places, float)


def _rounded(floats: Array, label_values: LabelValues) -> Weights | None:
    """The weights in the finest unit whose sums fit a machine integer, if that is fine enough."""
    sizes = np.unique(np.abs(floats))
    spread = max(max(label_values.units) - min(label_values.units), 1)
    if not (sizes[-1] > 1e-200 and sizes[-1] < 1e200 and spread < 2**30):
        return None
    unit = 2.0 ** (math.ceil(math.log2(np.abs(floats).sum() * spread)) - 61)
    usual_gap = np.median(np.diff(sizes) if len(sizes) > 1 else sizes)
    loss = np.mean(unit / np.maximum(np.abs(floats[floats != 0]), unit))
    if loss > _BESIDE_SIZE or unit > _BESIDE_GAP * usual_gap:
        return None
    return Weights(np.rint(floats / unit).astype(np.int64), Fraction(unit), float, floats)


def _ratio(column: Amounts, i: int) -> tuple[int, int]:
    if ratio := as_ratio(column.values[i]):
        return ratio
    raise column.fault(i)


def _convert(value: Fraction, kind: type[Number]) -> Number:
    if kind is Decimal:
        digits = value.numerator.bit_length() + value.denominator.bit_length()
        context = decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
        return context.divide(value.numerator, value.denominator)
    if kind is float:
        try:
            return float(value)
        except OverflowError:
            return value
    return int(value) if kind is int else value
