"""The arguments `weight` and `penalty` go in, and both come out as multiples of one common unit.

A penalty is the cost of leaving a vertex unmet. A vertex without one must be met, unless exempt.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gspdom._base.kernel import Array
from gspdom._errors import InputError
from gspdom._graph.indexed import IndexedGraph
from gspdom._problem.label_values import LabelValues
from gspdom._request.per_vertex import MISSING, VertexValues, Weight, as_mapping, look_up
from gspdom._request.weights import Weights, in_one_unit


def read_penalties(
    graph: object,
    indexed: IndexedGraph[Any],
    weight: Weight,
    penalty: Weight,
    round_for: LabelValues | None,
) -> tuple[Weights, Weights, Array]:
    """The weights, the penalties in the same unit, and a mask of the vertices with a penalty.

    `graph` is the caller's own, for its attributes. `round_for` is as in `in_one_unit`.
    """
    size, penalty = len(indexed.vertices), as_mapping(penalty, "penalty")
    given = look_up(graph, indexed, penalty, "penalty")
    has_penalty = np.fromiter((x is not MISSING for x in given.values), np.bool_, size)
    if size and not has_penalty.any() and not isinstance(penalty, Mapping):
        raise InputError(f"penalty={penalty!r} names a node attribute that no vertex has.")
    if not has_penalty.all():
        values = [0 if x is MISSING else x for x in given.values]
        given = given._replace(values=values, types=set(map(type, values)))
    ones = VertexValues("weight", "", indexed.vertices, [1] * size, {int})
    costs = ones if weight is None else look_up(graph, indexed, weight, "weight")
    both = in_one_unit([costs, given], round_for)
    weights, penalties = both.where(slice(size)), both.where(slice(size, None))
    exact: Any = penalties.units if penalties.unrounded is None else penalties.unrounded
    for v in np.flatnonzero(exact < 0)[:1]:
        vertex, value = indexed.vertices[v], given.values[v]
        raise InputError(f"The penalty of vertex {vertex!r} is {value!r}. It may not be negative.")
    return weights, penalties, has_penalty
