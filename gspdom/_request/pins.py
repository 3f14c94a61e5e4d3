"""Collections of vertices that the caller names, such as `include` and `exclude`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np

from gspdom._base.kernel import Array
from gspdom._errors import InputError
from gspdom._graph.indexed import IndexedGraph, locate
from gspdom._problem.extended_labels import ExtendedLabels

# A vertex's pin is a sum of these. One of the last two is needed for it to go unmet.
FREE, INCLUDED, EXCLUDED, EXEMPT, PRICED = 0, 1, 2, 4, 8

_BOOLS = (bool, np.bool_)


def read_pins(
    graph: IndexedGraph[Any],
    include: Iterable[Any],
    exclude: Iterable[Any],
    exempt: Iterable[Any] = (),
    is_priced: Array | None = None,
) -> Array | None:
    """Each vertex's pin, and a last that allows all. None if there are no pins."""
    inside, outside = collected(include, "include"), collected(exclude, "exclude")
    let_off = collected(exempt, "exempt")
    if not (inside or outside or let_off) and is_priced is None:
        return None
    pins = np.full(len(graph.vertices) + 1, FREE, np.int8)
    pins[-1] = PRICED
    positions = graph.positions() if inside or outside or let_off else {}
    if is_priced is not None:
        pins[:-1][is_priced] = PRICED
    pins[numbers(graph, positions, let_off, "exempt")] = EXEMPT
    pins[numbers(graph, positions, inside, "include")] |= INCLUDED
    excluded = numbers(graph, positions, outside, "exclude")
    if both := [v for v in excluded if pins[v] & INCLUDED]:
        raise InputError(f"Vertex {graph.vertices[min(both)]!r} is both included and excluded.")
    pins[excluded] |= EXCLUDED
    return pins


@cache
def permits(labels: int, extended: ExtendedLabels | None) -> Array:
    """[pin, label]: whether the one allows the other. With `extended`, the labels are those."""
    pin = np.arange(2 * PRICED)[:, None]
    is_site = np.array(extended.label if extended else range(labels)) > 0
    table: Array = pin & np.where(is_site, EXCLUDED, INCLUDED) == 0
    if extended:
        table &= np.where(
            pin & EXEMPT, extended.suits_exempt, (pin & PRICED > 0) | extended.is_strict
        )
    return table


def collected(vertices: Iterable[Any], role: str) -> tuple[Any, ...]:
    """The vertices, in a form that can be read again."""
    if type(vertices) is tuple:  # A sweep asks four times for each graph, mostly of ().
        return vertices
    is_word = isinstance(vertices, str | bytes) and len(vertices) > 1
    if is_word or not isinstance(vertices, Iterable):
        raise InputError(f"{role} takes a collection of vertices, as in {role}=[{vertices!r}].")
    extended = vertices.values() if isinstance(vertices, Mapping) else ()
    if extended and all(isinstance(mark, _BOOLS) for mark in extended) and not all(extended):
        raise _mask(role)
    return tuple(vertices)


def numbers(
    graph: IndexedGraph[Any], positions: Mapping[Any, int], vertices: tuple[Any, ...], role: str
) -> list[int]:
    """Their numbers. True and False equal 1 and 0, but name only vertices that are bools."""
    for mark in {v for v in vertices if isinstance(v, _BOOLS)}:
        if mark not in positions or not isinstance(graph.vertices[positions[mark]], _BOOLS):
            raise _mask(role)
    return [locate(positions, v, role) for v in vertices]


def _mask(role: str) -> InputError:
    return InputError(
        f"{role} is a mask of bools. Pass the vertices themselves: those where it is true."
    )
