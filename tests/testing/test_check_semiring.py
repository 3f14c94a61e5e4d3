"""`check_semiring` names each broken law."""

import math
import operator
import re
from types import SimpleNamespace

import pytest

from gspdom import InputError, PluginError, semirings
from gspdom.semirings import COUNTING
from gspdom.testing import check_semiring


@pytest.mark.parametrize(
    ("zero", "one", "add", "mul", "values", "report"),
    [
        (1, 1, operator.add, operator.mul, [2], "a + zero = a"),
        (0, 2, operator.add, operator.mul, [2], "a * one = a"),
        (0, 0, max, operator.add, [2], "a * zero = zero"),
        (0, 1, lambda a, b: a or b, operator.mul, [2], "a + b = b + a"),
        (0, 1, lambda a, b: abs(a - b), operator.mul, [2, 5], "(a + b) + c"),
        (0, 1, operator.or_, operator.mul, [3, 2], "a * (b + c)"),
        (set(), {0}, operator.ior, operator.and_, [{1}], "changed its arguments"),
        (0, 1, operator.add, operator.truediv, [2], "raised ZeroDivisionError"),
    ],
)
def test_each_broken_law_is_named(zero, one, add, mul, values, report):
    with pytest.raises(PluginError, match=re.escape(report)):
        check_semiring(SimpleNamespace(zero=zero, one=one, add=add, mul=mul), values)


def test_floats_need_a_tolerance():
    assert check_semiring(COUNTING, [0.1, 0.2, 0.3], equal=math.isclose) is None
    with pytest.raises(PluginError):
        check_semiring(COUNTING, [0.1, 0.2, 0.3])


def test_no_values_prove_nothing():
    with pytest.raises(InputError, match="at least one value"):
        check_semiring(COUNTING, [])


@pytest.mark.parametrize("name", ["MIN_PLUS", "MAX_PLUS", "MIN_COUNT"])
def test_zero_absorbs_the_opposite_infinity(name):
    semiring = getattr(semirings, name)
    values = [math.inf, -math.inf, 3] if name != "MIN_COUNT" else [(-math.inf, 2), (3, 1)]
    for value in values:
        assert semiring.mul(value, semiring.zero) == semiring.zero
        assert semiring.mul(semiring.zero, value) == semiring.zero
    if name != "MIN_COUNT":  # Minus infinity makes unequal costs tie, so counts do not distribute.
        check_semiring(semiring, values)
