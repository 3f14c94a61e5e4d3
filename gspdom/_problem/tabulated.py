"""A vertex rule goes in, and all its answers come out, checked and written down as tables.

The states are found by closing those of a single edge under `merge`. After this, no method calls
the rule again, but for its `is_solution` and `unmet`.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, product
from typing import Any, NamedTuple

from gspdom._errors import PluginError
from gspdom._problem import guard
from gspdom._problem.extended_labels import extended_labels_of

MAX_VERTEX_STATES = 40
_MAX_PRIZE_COLLECTING_STATES = 60  # A set of states must fit one machine integer.


class TabulatedRule(NamedTuple):
    """A vertex rule's members as tables. The states are the rule's own objects, not numbers."""

    start: tuple[Any, ...]
    states: tuple[Any, ...]  # those that a vertex with an edge can be in
    # For two positions in `start`, the pairs of states that an edge between them can make
    outcomes: dict[tuple[int, int], list[tuple[Any, Any]]]
    merged: dict[tuple[Any, Any], Any]  # the result of `merge`, for the pairs that fit
    closed: frozenset[Any]  # the states in which a vertex may close
    label: dict[Any, int]
    met: frozenset[Any]  # those that close without a penalty: all, unless penalties are deferred

    @property
    def isolated(self) -> tuple[int, ...]:
        """The labels that a vertex without edges may take."""
        return tuple(sorted({self.label[s] for s in self.start if s in self.closed}))


def tabulate(rule: Any) -> TabulatedRule:
    """Check that the rule keeps to the protocol, find its states, and record all its answers."""
    guard.require_rule(rule)
    limit = _MAX_PRIZE_COLLECTING_STATES if extended_labels_of(rule) else MAX_VERTEX_STATES
    start = guard.distinct_items(rule, "start", limit)
    label = {state: label_of(rule, state) for state in start}
    pairs = product(enumerate(start), repeat=2)
    outcomes = {(i, j): outcomes_of(rule, u, v) for (i, u), (j, v) in pairs}
    states, merged = _merges(rule, chain(*chain(*outcomes.values())), limit)
    label |= {state: label_of(rule, state) for state in states}
    closed = frozenset(state for state in label if guard.call(rule, "closed", state))
    defers_penalties = extended_labels_of(rule) and hasattr(rule, "is_met")
    met = frozenset(filter(rule.is_met, closed)) if defers_penalties else closed
    return TabulatedRule(start, states, outcomes, merged, closed, label, met)


def label_of(rule: Any, state: Any) -> int:
    """The rule's label of a state, checked."""
    return guard.as_label(rule, "label", guard.call(rule, "label", state))


def outcomes_of(rule: Any, u: Any, v: Any) -> list[tuple[Any, Any]]:
    """Every pair that the edge between two start states may make of them, checked."""
    if not guard.has_choices(rule):
        pair = guard.call_for_pair(rule, "edge", u, v)
        return [] if pair is None else [_as_states(rule, pair, "edge", u, v)]
    given = guard.call(rule, "choices", u, v)
    try:
        pairs = [(a, b) for a, b in (given if isinstance(given, Iterable) else given or ())]
    except Exception as error:
        text = f"{guard.spell('choices', u, v)} must give pairs, but {error!r}."
        raise guard.fault(rule, text) from error
    if isinstance(given, set | frozenset):
        pairs.sort(key=repr)
    return [_as_states(rule, pair, "choices", u, v) for pair in pairs]


def _as_states(rule: Any, pair: Any, member: str, u: Any, v: Any) -> tuple[Any, Any]:
    """Check that the pair which `member(u, v)` gave is two states, and return it."""
    a, b = (guard.as_state(rule, member, state) for state in pair)
    try:  # A state is often a pair itself, so one state can pass for two.
        label_of(rule, a), label_of(rule, b)
    except PluginError as error:
        call = guard.spell(member, u, v)
        text = f"{call} gave {pair!r}, which `label` does not take as two states."
        raise guard.fault(rule, text) from error
    return a, b


def _merges(
    rule: Any, seeds: Iterable[Any], limit: int
) -> tuple[tuple[Any, ...], dict[tuple[Any, Any], Any]]:
    """Every state that merging can reach from `seeds`, and the result for each pair that fits."""
    states, merged = list(dict.fromkeys(seeds)), {}
    for i, newest in enumerate(states):  # The list grows as we go.
        if len(states) > limit:
            raise guard.fault(
                rule,
                f"edge and merge reach more than the limit of {limit} vertex states, "
                f"such as {states[-1]!r}. Cap each counter where larger values stop mattering.",
            )
        for other in states[: i + 1]:
            for pair in (newest, other), (other, newest):
                if (state := guard.call(rule, "merge", *pair)) is not None:
                    merged[pair] = guard.as_state(rule, "merge", state)
                    states += [state] * (state not in states)
    return tuple(states), merged
