"""The automata of atoms, and the product construction for the connectives."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from gspdom._base.kernel import Array
from gspdom._graph.forest import PARALLEL, SERIES
from gspdom.logic._automaton import Automaton
from gspdom.logic._reachable import Combine, reachable, sorts_within_limit
from gspdom.logic._sorts import ABSENT, OPERATIONS, SOURCE, TARGET, Sorts
from gspdom.logic._syntax import Symbol, Variable


def atom(symbol: Symbol) -> Automaton:
    """The automaton of `S(v)`, `adjacent(u, v)` or `same(u, v)`.

    Each holds exactly if some edge shows that it does. So a state is one bit: whether one has.
    """
    sorts = sorts_within_limit(Sorts(tuple(sorted({*symbol.variables}))))
    first, vertex = symbol.variables
    place = sorts.digit(vertex)
    if symbol.kind == "in":
        source, target = (labels == symbol.constant for labels in sorts.labels(first))
        shows = (source & (place == SOURCE)) | (target & (place == TARGET))
    else:
        other = sorts.digit(first)
        shows = (
            (place != ABSENT) & (other != ABSENT) & ((place == other) == (symbol.kind == "same"))
        )

    def combiner(_: Array, rows: Array) -> Combine:
        return lambda operation, fit, left, right: rows[left] | rows[right]

    leaf_rows = shows[sorts.leaves, None].astype(np.int64)
    return reachable(sorts, leaf_rows, combiner, lambda _, rows: rows[:, 0] > 0)


def has_at_least(variable: Variable, least: int) -> Automaton:
    """The automaton for a set with `least` members or more. It counts them as they close."""
    sorts = Sorts((variable,))
    source, target = sorts.labels(variable)

    def combiner(sort: Array, rows: Array) -> Combine:
        def combine(operation: int, fit: Array, left: Array, right: Array) -> Array:
            closed = target[sort[left if operation == SERIES else right]] * (operation != PARALLEL)
            count: Array = np.minimum(rows[left] + rows[right] + closed[:, None], least)
            return count

        return combine

    def accepts(sort: Array, rows: Array) -> Array:
        enough: Array = rows[:, 0] + source[sort] + target[sort] >= least
        return enough

    return reachable(sorts, np.zeros((len(sorts.leaves), 1), np.int64), combiner, accepts)


def product(connective: Callable[[Any, Any], Any], a: Automaton, b: Automaton) -> Automaton:
    """The automaton that runs two side by side, and joins their verdicts by `connective`."""
    sorts = sorts_within_limit(Sorts(tuple(sorted({*a.sorts.variables, *b.sorts.variables}))))
    own_fit = [[sorts.restricted(x.sorts, operation) for operation in OPERATIONS] for x in (a, b)]

    def combiner(_: Array, rows: Array) -> Combine:
        def combine(operation: int, fit: Array, left: Array, right: Array) -> Array:
            results = [
                x.step(operation, fits[operation][fit], state[left], state[right])
                for x, fits, state in zip((a, b), own_fit, rows.T, strict=True)
            ]
            return np.array(results).T

        return combine

    def accepts(_: Array, rows: Array) -> Array:
        verdict: Array = connective(a.accepts[rows[:, 0]], b.accepts[rows[:, 1]])
        return verdict

    leaves = [x.leaf[sorts.restricted(x.sorts)[sorts.leaves]] for x in (a, b)]
    return reachable(sorts, np.array(leaves).T, combiner, accepts)
