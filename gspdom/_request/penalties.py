"""What it costs to leave a vertex unmet."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gspdom._base.kernel import Array
from gspdom._errors import InputError
from gspdom._graph.indexed import IndexedGraph
from gspdom._problem.label_values import LabelValues
from gspdom._request.per_vertex import MISSING, Amounts, Weight, as_mapping, look_up
from gspdom._request.weights import Weights, in_one_unit


def read_penalties(
    graph: object,
    indexed: IndexedGraph[Any],
    weight: Weight,
    penalty: Weight,
    round_for: LabelValues | None,
) -> tuple[Weights, Weights, Array]:
    """The weights and the penalties in one unit, and which vertices have a penalty."""
    size, penalty = len(indexed.vertices), as_mapping(penalty, "penalty")
    given = look_up(graph, indexed, penalty, "penalty")
    is_priced = np.fromiter((x is not MISSING for x in given.values), np.bool_, size)
    if size and not is_priced.any() and not isinstance(penalty, Mapping):
        raise InputError(f"penalty={penalty!r} names a node attribute that no vertex has.")
    if not is_priced.all():
        values = [0 if x is MISSING else x for x in given.values]
        given = given._replace(values=values, types=set(map(type, values)))
    ones = Amounts("weight", "", indexed.vertices, [1] * size, {int})
    costs = ones if weight is None else look_up(graph, indexed, weight, "weight")
    both = in_one_unit([costs, given], round_for)
    weights, penalties = both.where(slice(size)), both.where(slice(size, None))
    exact: Any = penalties.units if penalties.unrounded is None else penalties.unrounded
    for v in np.flatnonzero(exact < 0)[:1]:
        vertex, value = indexed.vertices[v], given.values[v]
        raise InputError(f"The penalty of vertex {vertex!r} is {value!r}. It may not be negative.")
    return weights, penalties, is_priced
