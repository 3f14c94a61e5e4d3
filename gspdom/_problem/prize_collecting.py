"""A problem goes in, and its prize-collecting version comes out, in which a vertex may go unmet.

A vertex may start in a state of the rule's `start`, and must then be met, or in one of its
`exempt_start`. Its label is extended to say which (`extended_labels.py`). The result is an ordinary
vertex rule, so every method serves it: `exempt` only restricts a vertex's extended labels, as
`include` restricts its labels, and a penalty is a cost of those that leave it unmet.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, TypeAlias

import attrs
import networkx as nx

from gspdom._base.numbers import Number
from gspdom._errors import InputError, PluginError
from gspdom._problem import guard
from gspdom._problem.connected import ConnectedRule
from gspdom._problem.extended_labels import ExtendedLabels
from gspdom._problem.protocols import Problem, is_by_degree, offered
from gspdom._problem.rule import RuleProblem
from gspdom._problem.tabulated import MAX_VERTEX_STATES, label_of, outcomes_of

State: TypeAlias = tuple[int, Any]  # the extended label, and the original rule's state
# A start state of the original rule, after the fields of `ExtendedLabels` that describe it
_Start: TypeAlias = tuple[tuple[int, bool, bool], Any]


def prize_collecting_problem(plugin: Any) -> Any:
    """The prize-collecting version of a plugin. It is an `InputError` if the plugin has none."""
    extras = offered(plugin, "values"), offered(plugin, "unique")
    original = _opted_in(plugin)
    if is_by_degree(plugin):
        rows = [(k, strict, not strict) for k in range(len(extras[0])) for strict in (True, False)]
        return PrizeCollectingByDegree(original, ExtendedLabels(*zip(*rows, strict=True)), *extras)
    starts = _starts(original, shares=True)
    rows = sorted({row for row, _ in starts}, key=lambda row: (row[0], not row[1], row[2]))
    extended = ExtendedLabels(*zip(*rows, strict=True))
    return RuleProblem(PrizeCollectingRule(original, extended, *extras, starts))


def unmet_by_definition(
    plugin: Any, graph: nx.Graph[Any], labels: Mapping[Hashable, int]
) -> set[Hashable]:
    """The vertices whose condition fails under these labels, by the plugin's own `unmet`."""
    return _unmet(_opted_in(plugin), graph, labels)


def opts_in(plugin: Any) -> bool:
    """Whether the plugin takes `exempt` and `penalty`."""
    if is_by_degree(plugin):
        return not getattr(plugin, "connected", None)
    rule = getattr(plugin, "vertex_rule", None)
    return not isinstance(rule, ConnectedRule) and getattr(rule, "exempt_start", None) is not None


def _opted_in(plugin: Any) -> Any:
    """The plugin or its rule, whichever has `unmet`. It is an `InputError` if neither does."""
    if not opts_in(plugin):
        raise InputError(
            f"The problem {plugin.name!r} takes neither exempt nor penalty. They serve problems "
            "with a condition at each vertex alone: most of the catalogue, those from from_counts "
            "without connected=, and a vertex rule that has `exempt_start`."
        )
    if is_by_degree(plugin):
        return plugin
    guard.require_members(plugin.vertex_rule, "rule with `exempt_start`", [], ["unmet"])
    return plugin.vertex_rule


def _unmet(original: Any, graph: nx.Graph[Any], labels: Mapping[Hashable, int]) -> set[Hashable]:
    """Call a plugin's `unmet`, and check that it gives vertices."""
    found = guard.call(original, "unmet", graph, labels)
    try:
        unmet = set(found)
    except PluginError:
        raise
    except Exception as error:
        raise guard.fault(original, f"`unmet` must give vertices, but {error!r}.") from error
    if strangers := [v for v in unmet if v not in graph]:
        raise guard.fault(original, f"`unmet` gave {strangers[0]!r}, which is not a vertex.")
    return unmet


def _starts(rule: Any, *, shares: bool) -> tuple[_Start, ...]:
    """The states of `start` and of `exempt_start`, each with what its extended label stands for.

    With `shares`, a state that is in both lists is kept once, which keeps tables small.
    """
    strict = guard.distinct_items(rule, "start", MAX_VERTEX_STATES)
    exempt = guard.distinct_items(rule, "exempt_start", MAX_VERTEX_STATES)
    if not exempt:
        raise guard.fault(rule, "`exempt_start` is empty. It needs a state for each label.")
    both = set(strict).intersection(exempt if shares else ())
    return (
        *(((label_of(rule, s), True, s in both), s) for s in strict),
        *(((label_of(rule, s), False, True), s) for s in exempt if s not in both),
    )


@attrs.frozen(eq=False)
class _PrizeCollecting:
    """The name, the values and the definition of a prize-collecting problem."""

    original: Any
    extended: ExtendedLabels
    label_values: Sequence[Number] | None  # the original's `values`, if it has any
    unique: bool | None

    @property
    def name(self) -> str:
        return str(self.original.name)

    @property
    def values(self) -> list[Number]:
        given = self.label_values
        values = range(guard.MAX_LABEL + 1) if given is None else list(given)
        if (highest := max(self.extended.label)) >= len(values):
            raise guard.fault(self, f"it uses the label {highest}, and `values` has none for it.")
        return [values[label] for label in self.extended.label]

    def is_solution(self, graph: nx.Graph[Any], given: Mapping[Hashable, int]) -> bool:
        labels = {v: self.extended.label[k] for v, k in given.items()}
        unmet = _unmet(self.original, graph, labels)
        return not any(self.extended.is_strict[given[v]] for v in unmet)


@attrs.frozen(eq=False)
class PrizeCollectingRule(_PrizeCollecting):
    """The vertex rule in which a vertex keeps one extended label, and follows the original rule."""

    starts: tuple[_Start, ...]

    @property
    def start(self) -> tuple[State, ...]:
        rows = list(zip(*self.extended, strict=True))
        return tuple((rows.index(row), state) for row, state in self.starts)

    @property
    def relaxation(self) -> PrizeCollectingRule | None:
        relaxed = getattr(self.original, "relaxation", None)
        return attrs.evolve(self, original=relaxed) if hasattr(relaxed, "exempt_start") else None

    def choices(self, u: State, v: State) -> list[tuple[State, State]]:
        return [((u[0], a), (v[0], b)) for a, b in outcomes_of(self.original, u[1], v[1])]

    def merge(self, a: State, b: State) -> State | None:
        merged = guard.call(self.original, "merge", a[1], b[1]) if a[0] == b[0] else None
        return None if merged is None else (a[0], merged)

    def closed(self, state: State) -> bool:
        return bool(guard.call(self.original, "closed", state[1]))

    def label(self, state: State) -> int:
        if label_of(self.original, state[1]) != self.extended.label[state[0]]:
            text = f"with `exempt_start` a vertex must keep its label, but one became {state[1]!r}."
            raise guard.fault(self, text)
        return state[0]


@attrs.frozen(eq=False)
class PrizeCollectingByDegree(_PrizeCollecting):
    """The prize-collecting version of a problem whose states depend on the largest degree.

    Its extended labels are the same for every degree, so the components of a graph agree on them.
    """

    def for_degree(self, degree: int) -> Problem[Any]:
        return self._of_rule(self.original.for_degree(degree).vertex_rule)

    @cached_property
    def _of_rule(self) -> Callable[[Any], Problem[Any]]:
        shared = self.extended, self.label_values, self.unique
        return cache(
            lambda rule: RuleProblem(
                PrizeCollectingRule(rule, *shared, _starts(rule, shares=False))
            )
        )
