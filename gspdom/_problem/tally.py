"""A test on the counts of neighbours' labels goes in, and a smallest automaton for it comes out.

The automaton reads the labels one at a time, in any order. Its states are explored from the start,
and then minimised by Moore's algorithm. Two of its states merge by feeding one the labels that lead
to the other. That must be commutative and associative for all states, and not only for those that a
real vertex can reach, as pruning relies on it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import combinations_with_replacement, product
from math import comb
from operator import mul
from typing import Any, NamedTuple

from gspdom._problem.refinement import firsts, refine

Counts = tuple[int, ...]
Test = Callable[[Counts], bool]

MOST_COUNTS = 100_000  # combinations to try for one label
_MOST_WEIGHTINGS = 1_300


class Tally(NamedTuple):
    """A counting automaton. Stored pickles know it by this name and in this module.

    State 0 is the start. There are no states at all if the test never passes.
    """

    accepting: tuple[bool, ...]  # for each state, whether the test passes
    step: tuple[tuple[int | None, ...], ...]  # [state][label]; None if it can then never pass
    counts: tuple[Counts, ...]  # for each state, one set of counts that leads to it

    @property
    def always_passes(self) -> bool:
        """Whether the counts make no difference."""
        return self.accepting == (True,) and None not in self.step[0]


def capped_automaton(test: Test, labels: int, cap: int) -> Tally:
    """The automaton of a test in which counts above `cap` mean the same as `cap`."""
    return _minimal(labels, (0,) * labels, lambda n, k: _with(n, k, min(n[k] + 1, cap)), test)


def past_cap(test: Test, labels: int, cap: int) -> Iterator[tuple[Counts, Counts]]:
    """Evidence that `cap` is too low: counts above it and their capped form, judged differently.

    Only a sample of the higher counts is tried.
    """
    for low in product(range(cap + 1), repeat=labels):
        full = [k for k in range(labels) if low[k] == cap]
        for more in (*range(1, 5 if labels < 5 else 2), 2 * cap + 9, 1000):
            raised = [_with(low, k, cap + more) for k in full]
            for high in (*raised, tuple(c + more * (c == cap) for c in low)):
                if high != low and test(high) != test(low):
                    yield high, low


def bounded_automaton(test: Test, labels: int, degree: int) -> Tally | None:
    """An automaton that is right for up to `degree` neighbours, or None if counts are too many.

    It is the smallest of three: one that counts exactly, one with a cap, and one that keeps a sum.
    """
    if comb(degree + labels, labels) > MOST_COUNTS:
        return None
    bags = combinations_with_replacement(range(labels + 1), degree)
    passes = {n: test(n) for n in (tuple(map(bag.count, range(labels))) for bag in bags)}

    def step(n: Counts | None, k: int) -> Counts | None:
        return None if n is None or sum(n) == degree else _with(n, k, n[k] + 1)

    found = [_minimal(labels, (0,) * labels, step, lambda n: passes.get(n, False))]
    caps = (cap for cap in range(min(degree, 40)) if (cap + 1) ** labels <= MOST_COUNTS)
    for cap in caps:
        if all(passes[tuple(min(c, cap) for c in n)] == passed for n, passed in passes.items()):
            found.append(capped_automaton(test, labels, cap))
            break
    found += _sum_automata(passes, labels, degree)
    return min(found, key=lambda tally: len(tally.accepting))


def _sum_automata(passes: dict[Counts, bool], labels: int, degree: int) -> Iterator[Tally]:
    """If one weighted sum decides the test, keep it modulo the size of its range."""
    heaviest = max(h for h in range(4) if (2 * h + 1) ** labels <= _MOST_WEIGHTINGS)
    weightings = product(range(-heaviest, heaviest + 1), repeat=labels)
    for weights in sorted(weightings, key=lambda w: max(0, *w) - min(0, *w)):
        modulus = degree * (max(0, *weights) - min(0, *weights)) + 1
        verdicts: dict[int, bool] = {}
        sums = (sum(map(mul, weights, n)) % modulus for n in passes)
        if all(verdicts.setdefault(s, p) == p for s, p in zip(sums, passes.values(), strict=True)):
            passing = {total for total, passed in verdicts.items() if passed}
            yield _minimal(labels, 0, partial(_add, weights, modulus), passing.__contains__)
            return


def _add(weights: Counts, modulus: int, total: int, label: int) -> int:
    return (total + weights[label]) % modulus


def _with(counts: Counts, label: int, count: int) -> Counts:
    return (*counts[:label], count, *counts[label + 1 :])


def _minimal(
    labels: int, start: Hashable, step: Callable[[Any, int], Hashable], test: Callable[[Any], bool]
) -> Tally:
    """The minimal automaton with these steps, less the states from which the test cannot pass."""
    states, number, counts, transitions = [start], {start: 0}, [(0,) * labels], []
    for i, state in enumerate(states):  # The list grows as we go.
        targets = [step(state, k) for k in range(labels)]
        for k, target in enumerate(targets):
            if number.setdefault(target, len(states)) == len(states):
                states.append(target)
                counts.append(_with(counts[i], k, counts[i][k] + 1))
        transitions.append([number[target] for target in targets])
    accepting = list(map(test, states))
    group = refine(
        accepting, lambda group: (tuple(map(group.__getitem__, row)) for row in transitions)
    )
    alive = [
        i
        for i in firsts(group)
        if accepting[i] or any(group[j] != group[i] for j in transitions[i])
    ]
    place = {group[i]: position for position, i in enumerate(alive)}
    return Tally(
        tuple(accepting[i] for i in alive),
        tuple(tuple(place.get(group[j]) for j in transitions[i]) for i in alive),
        tuple(counts[i] for i in alive),
    )
