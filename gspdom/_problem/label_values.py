"""A problem's `values` go in, and what each label is worth comes out, as exact integers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

from gspdom._base.numbers import Number, as_ratio, kind_of
from gspdom._errors import InputError
from gspdom._problem import guard


class LabelValues(NamedTuple):
    """Label `k` is worth `units[k] / scale`. There are as many labels as units."""

    units: tuple[int, ...]
    scale: int = 1
    kind: type[Number] = int  # the type in which a sum of the values is given back


def listed(values: Any) -> Any:
    """A plugin's `values` as a tuple. Anything unordered or not iterable is left as it is."""
    is_listed = isinstance(values, Iterable) and not isinstance(values, set | frozenset | dict)
    return tuple(islice(values, guard.MAX_LABEL + 2)) if is_listed else values


def checked_label_values(plugin: object, values: Any) -> LabelValues:
    """Check a plugin's `values`, and give them as integers over one denominator."""
    given = items if isinstance(items := listed(values), tuple) else ()
    ratios = [ratio for ratio in map(as_ratio, given) if ratio]
    if not 0 < len(ratios) == len(given) <= guard.MAX_LABEL + 1:
        text = f"`values` must list a finite number for each label, not {values!r}."
        raise guard.fault(plugin, text)
    scale = math.lcm(*(q for _, q in ratios))
    units = tuple(p * (scale // q) for p, q in ratios)
    return LabelValues(units, scale, kind_of(set(map(type, given))))


def as_exponents(label_values: LabelValues, name: str) -> tuple[int, ...]:
    """Each label's power of x in a counting polynomial. `name` is the problem's, for the error."""
    if min(label_values.units) < 0 or label_values.scale > 1:
        raise InputError(
            f"A label of {name!r} has a negative or fractional value, so its "
            "solutions make no polynomial. Use fold, or count with optimal=True (--optimal)."
        )
    return label_values.units
