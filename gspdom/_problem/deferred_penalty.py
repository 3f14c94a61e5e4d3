"""The late problem: a lenient one whose vertices learn their marks only as they close.

In the lenient problem a vertex with a penalty starts either strict or waived, and a table holds
both. Here it only follows its strict state, for as long as that lasts, and is waived if it then
does not close. So tables are about as small as those without penalties. But a mark can now change
in a merge, which the folds allow for, and the search and the program do not.
"""

from __future__ import annotations

from itertools import product
from typing import Any, TypeAlias

import attrs

from gspdom._problem.extended_labels import ExtendedLabels
from gspdom._problem.rule import RuleProblem
from gspdom._problem.tabulated import TabulatedRule

State: TypeAlias = tuple[int, Any]  # the label, and the strict state or None if that is hopeless


def deferred_penalty_problem(prize_collecting: RuleProblem[Any]) -> RuleProblem[Any] | None:
    """None unless labels decide the start states, and neighbours cannot tell which were taken."""
    old, extended = prize_collecting.tabulated, prize_collecting.vertex_rule.extended
    strict, exempt = (_by_label(old, extended, which) for which in extended[1:])
    if strict is None or exempt is None or not _lets_off(old, extended, exempt):
        return None
    gives: dict[tuple[int, int], Any] = dict.fromkeys(product(exempt, exempt))
    for k, other in product(strict.keys() & exempt.keys(), exempt):
        gives[k, other] = next((x for x, _ in old.outcomes[strict[k], exempt[other]]), None)
    for k, other in product(strict, repeat=2):
        pair = gives.get((k, other)), gives.get((other, k))
        if old.outcomes[strict[k], strict[other]] != [pair] * (None not in pair):
            return None
    start = tuple((k, old.start[strict[k]] if k in strict else None) for k in sorted(exempt))
    waivers = {k: old.label[old.start[i]] for k, i in exempt.items()}
    return RuleProblem(
        DeferredPenaltyRule(prize_collecting.vertex_rule, extended, start, old, gives, waivers)
    )


def _by_label(
    rule: TabulatedRule, extended: ExtendedLabels, are_wanted: tuple[bool, ...]
) -> dict[int, int] | None:
    """The position of each label's start state among those with such marks, if it has only one."""
    found = [
        (extended.label[rule.label[s]], i)
        for i, s in enumerate(rule.start)
        if are_wanted[rule.label[s]]
    ]
    return dict(found) if len(dict(found)) == len(found) else None


def _lets_off(rule: TabulatedRule, extended: ExtendedLabels, exempt: dict[int, int]) -> bool:
    """Whether an exempt vertex is content whatever befalls it, and no edge has choices."""
    own = [state for state in rule.label if extended.suits_exempt[rule.label[state]]]
    pairs = product(set(own).intersection(rule.states), repeat=2)
    return (
        rule.closed.issuperset(own)
        and all((a, b) in rule.merged for a, b in pairs if rule.label[a] == rule.label[b])
        and all(rule.outcomes[pair] for pair in product(exempt.values(), exempt.values()))
        and all(len(outcomes) <= 1 for outcomes in rule.outcomes.values())
    )


@attrs.frozen(eq=False)
class DeferredPenaltyRule:
    """Every state closes. Its label is the mark that it would close with."""

    prize_collecting: Any
    extended: ExtendedLabels
    start: tuple[State, ...]
    old: TabulatedRule
    gives: dict[tuple[int, int], Any]  # what a neighbour's label makes of a label's strict state
    waivers: dict[int, int]

    def __getattr__(self, member: str) -> Any:
        if member not in ("name", "values", "is_solution"):
            raise AttributeError(member)
        return getattr(self.prize_collecting, member)

    @property
    def relaxation(self) -> DeferredPenaltyRule | None:
        relaxed = self.prize_collecting.relaxation
        deferred = relaxed and deferred_penalty_problem(RuleProblem(relaxed))
        return deferred.vertex_rule if deferred else None

    def edge(self, u: State, v: State) -> tuple[State, State]:
        return (u[0], self.gives[u[0], v[0]]), (v[0], self.gives[v[0], u[0]])

    def merge(self, a: State, b: State) -> State | None:
        return (a[0], self.old.merged.get((a[1], b[1]))) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return True

    def is_met(self, state: State) -> bool:
        return state[1] in self.old.closed

    def label(self, state: State) -> int:
        return self.old.label[state[1]] if self.is_met(state) else self.waivers[state[0]]
