"""A prize-collecting problem goes in, and one with the same optima and smaller tables comes out.

In the prize-collecting problem a vertex with a penalty guesses at the start whether it will be met,
and a table holds both guesses. Here it makes no guess. It follows the original rule for as long as
that can still succeed, and pays its penalty only if it then closes unmet. So tables are about as
small as those without penalties. But a vertex's extended label can now change in a merge, which
the folds allow for, and the search and the integer program do not.
"""

from __future__ import annotations

from itertools import product
from typing import Any, TypeAlias

import attrs

from gspdom._problem.extended_labels import ExtendedLabels
from gspdom._problem.rule import RuleProblem
from gspdom._problem.tabulated import TabulatedRule

State: TypeAlias = tuple[int, Any]  # the label, and the strict state; None if it cannot be met


def deferred_penalty_problem(prize_collecting: RuleProblem[Any]) -> RuleProblem[Any] | None:
    """The problem with its penalties deferred, or None if the rule does not allow that.

    Each label must have at most one strict start state and one exempt one, and a vertex's
    neighbours must be unable to tell which of the two it took.
    """
    old, extended = prize_collecting.tabulated, prize_collecting.vertex_rule.extended
    strict, exempt = (_by_label(old, extended, which) for which in extended[1:])
    if strict is None or exempt is None or not _exempt_always_closes(old, extended, exempt):
        return None
    gives: dict[tuple[int, int], Any] = dict.fromkeys(product(exempt, exempt))
    for k, other in product(strict.keys() & exempt.keys(), exempt):
        gives[k, other] = next((x for x, _ in old.outcomes[strict[k], exempt[other]]), None)
    for k, other in product(strict, repeat=2):
        pair = gives.get((k, other)), gives.get((other, k))
        if old.outcomes[strict[k], strict[other]] != [pair] * (None not in pair):
            return None
    start = tuple((k, old.start[strict[k]] if k in strict else None) for k in sorted(exempt))
    unmet_label = {k: old.label[old.start[i]] for k, i in exempt.items()}
    rule = prize_collecting.vertex_rule
    return RuleProblem(DeferredPenaltyRule(rule, extended, start, old, gives, unmet_label))


def _by_label(
    rule: TabulatedRule, extended: ExtendedLabels, are_wanted: tuple[bool, ...]
) -> dict[int, int] | None:
    """For each label, the position of its start state whose extended label is a wanted one.

    None if some label has several.
    """
    found = [
        (extended.label[rule.label[s]], i)
        for i, s in enumerate(rule.start)
        if are_wanted[rule.label[s]]
    ]
    return dict(found) if len(dict(found)) == len(found) else None


def _exempt_always_closes(
    rule: TabulatedRule, extended: ExtendedLabels, exempt: dict[int, int]
) -> bool:
    """Whether an exempt vertex can close whatever its neighbours are, and no edge has choices."""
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
    """The vertex rule in which every state may close, and those that are not met pay a penalty.

    A state's label is the extended label that the vertex would have if it closed now.
    """

    prize_collecting: Any
    extended: ExtendedLabels
    start: tuple[State, ...]
    old: TabulatedRule  # the prize-collecting rule
    gives: dict[tuple[int, int], Any]  # [label, neighbour's label]: the strict state after an edge
    unmet_label: dict[int, int]  # for each label, the extended label that leaves a vertex unmet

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
        """Whether a vertex closes in this state without a penalty."""
        return state[1] in self.old.closed

    def label(self, state: State) -> int:
        return self.old.label[state[1]] if self.is_met(state) else self.unmet_label[state[0]]
