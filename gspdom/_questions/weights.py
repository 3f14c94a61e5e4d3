"""Weights of any numeric type, brought to integer multiples of one unit."""

from __future__ import annotations

import decimal
import math
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import itemgetter, mul
from typing import Any, Protocol, TypeAlias

import attrs
import networkx as nx
import numpy as np

from gspdom._errors import InputError
from gspdom._graph.indexed import IndexedGraph, locate
from gspdom._kernel import Array
from gspdom._numbers import INTEGERS, Number, as_ratio, kind_of, parse_attribute
from gspdom._problem.worth import Worth


class _Series(Protocol):
    @property
    def index(self) -> Any: ...

    def to_numpy(self) -> Any: ...


Weight: TypeAlias = str | Mapping[Any, Any] | _Series | None

# Up to this many vertices, exact arithmetic on long floats costs too little to give up.
ALWAYS_EXACT = 1_000

# Floats further apart than this could swallow each other in a sum.
_FLOAT_RANGE = 2.0**40
_MISSING = object()


@attrs.frozen(eq=False)
class Weights:
    """Vertex `i` weighs `units[i] * unit`. `units` is None if every vertex weighs 1."""

    units: Array | None = None  # int64, or objects where a sum might not fit, or float64
    unit: Fraction = Fraction(1)
    kind: type[Number] = int

    def value(self, labels: Array, worth: Worth, more: Any = 0) -> Number:
        """The value of a solution with these labels, and `more` units."""
        if self.units is None:
            total = sum(map(mul, np.bincount(labels).tolist(), worth.units), int(more))
            if worth.kind is int:
                return total
        else:
            counted = np.array(worth.units, np.bool_)[labels]
            terms = map(
                mul,
                self.units[counted].tolist(),
                map(worth.units.__getitem__, labels[counted].tolist()),
            )
            if self.units.dtype == np.float64:
                return math.fsum([*terms, more]) / worth.scale
            total = sum(terms, more)
        return _convert(self.unit * total / worth.scale, kind_of({self.kind, worth.kind}))


_UNWEIGHTED = Weights()


def read_weights(
    graph: object, indexed: IndexedGraph[Any], weight: Weight, *, exact: bool
) -> Weights:
    """Check and convert the weights. Unless `exact`, many long floats may stay floats."""
    if weight is None:
        return _UNWEIGHTED
    weight = as_mapping(weight)
    values = _look_up(graph, indexed, weight)
    types = set(map(type, values))
    if str in types and not isinstance(weight, Mapping):  # A file may type its numbers as text.
        values = [_spelled(x) if isinstance(x, str) else x for x in values]
        types = set(map(type, values))
    if all(issubclass(t, INTEGERS) for t in types):
        return _from_integers(values if types == {int} else list(map(int, values)), 1, int)
    if len(values) > ALWAYS_EXACT and (floats := _as_floats(values, types)) is not None:
        if weights := _from_short_floats(floats):
            return weights
        sizes = np.abs(floats[floats != 0])
        if not exact and sizes.max() < min(1e290, _FLOAT_RANGE * float(sizes.min())):
            return Weights(floats, kind=float)
    ratios = [_ratio(v, x, weight) for v, x in zip(indexed.vertices, values, strict=True)]
    scale = math.lcm(*set(map(itemgetter(1), ratios)))
    return _from_integers([p * (scale // q) for p, q in ratios], scale, kind_of(types))


def as_mapping(weight: Any) -> Any:
    """A Series as a dict. Anything else stays as it is."""
    if not (hasattr(weight, "to_numpy") and hasattr(weight, "index") and weight.ndim == 1):
        return weight
    values, index = weight.to_numpy(), weight.index
    if index.has_duplicates:
        raise InputError(
            f"weight has more than one item for {index[index.duplicated()].tolist()[0]!r}."
        )
    is_plain = values.dtype.kind in "iubO" or values.dtype == np.float64
    return dict(zip(index.tolist(), values.tolist() if is_plain else values, strict=True))


def _spelled(text: str) -> object:
    number = parse_attribute(text)
    return text if number is None else number


def _look_up(graph: object, indexed: IndexedGraph[Any], weight: Weight) -> list[Any]:
    vertices = indexed.vertices
    if isinstance(weight, Mapping):
        values = [weight.get(v, _MISSING) for v in vertices]
        if len(weight) > len(vertices):
            positions = indexed.positions()
            for v in weight:
                locate(positions, v, "weight")
        return values
    if not isinstance(weight, Hashable) or callable(weight):
        raise InputError(
            "weight is the name of a node attribute, or a mapping or Series of numbers by vertex, "
            f"not {reprlib.repr(weight)}."
        )
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"weight={weight!r} names a node attribute, and only a networkx graph has those. "
            "Pass a mapping from vertices to numbers."
        )
    if list(graph) == vertices:
        return [data.get(weight, _MISSING) for _, data in graph.nodes(data=True)]
    return [graph.nodes[v].get(weight, _MISSING) for v in vertices]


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


def _ratio(vertex: object, value: Any, weight: Weight) -> tuple[int, int]:
    if value is _MISSING:
        where = "in the weight mapping" if isinstance(weight, Mapping) else f"attribute {weight!r}"
        raise InputError(f"Vertex {vertex!r} has no weight {where}. Give every vertex one.")
    if ratio := as_ratio(value):
        return ratio
    raise InputError(f"The weight of vertex {vertex!r} is {value!r}. It must be a finite number.")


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
