"""Restrict a transfer matrix to the transitions that attain a minimum.

A `Transfer` goes in, and one comes out whose solutions are just the optimal ones, so that they can
be counted like any others. This is the shortest-path subgraph of the dynamic program.

The restriction is periodic. Once `_period.py` has its proof, each entry lies on a line. A path
through one period is then cheapest only if its ends have the same slope and it costs exactly their
difference: a path from a greater slope can tie in the first period alone. So every later period has
the same cheapest paths. So has each member's optimum, once it is on its line, and the transitions
of one period serve for all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, cycle, islice

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.transitions import TransitionTables, transition_table
from gspdom.families._array_semiring import ArraySemiring
from gspdom.families._period import periodic_costs
from gspdom.families._transfer import Stage, Transfer


def optimal_only(transfer: Transfer, semiring: ArraySemiring) -> Transfer:
    """The transfer with only the transitions of optimal solutions, for a min-plus `semiring`.

    Its cycle is one proved period. Its preperiod has a stage for every member that the proof used.
    """
    optima, period = periodic_costs(transfer, semiring)
    stages = list(islice(chain(transfer.preperiod, cycle(transfer.cycle)), len(optima) + period))
    tables = [semiring.initial_table()]
    for stage in stages[:-1]:
        tables.append(semiring.apply(stage.to_next, tables[-1]))
        transfer.spend(0, len(tables) * tables[-1].nbytes)

    def backwards(members: range) -> Iterator[Stage]:
        """The stages of these members, last first, with only their minimising transitions."""
        for n in reversed(members):
            yield Stage(*(_minimising(semiring, operations, tables[n]) for operations in stages[n]))

    one_period = list(backwards(range(len(optima), len(stages))))
    # The entries that one period reads are wanted at the end of the one before: find a fixed point.
    wanted: Array = np.empty(0, np.uint32)
    while True:
        repeating, read = _trimmed_stages(one_period, wanted)
        if len(read) <= len(wanted):
            break
        wanted = read
    preperiod, _ = _trimmed_stages(backwards(range(len(optima))), wanted)
    return attrs.evolve(transfer, preperiod=preperiod, cycle=repeating)


def _minimising(
    semiring: ArraySemiring, operations: Sequence[TransitionTables], table: Array
) -> list[TransitionTables]:
    """The operations with only the transitions that attain a finite minimum, from `table`."""
    found = []
    for operation in operations:
        terms = semiring.terms(operation, table)
        table = semiring.sum_by_entry(operation, terms)
        found.append(_only(operation, np.isfinite(terms) & (terms == table[operation.state])))
    return found


def _trimmed_stages(backwards: Iterable[Stage], wanted: Array) -> tuple[list[Stage], Array]:
    """Keep the transitions that lead to an answer, or to a `wanted` entry of the last table.

    The stages are given last first. Returns them in forward order, and the entries of the first
    table that they read. The counts of any other entries would only lengthen the recurrence.
    """
    stages = []
    for to_answer, to_next in backwards:
        ending, read_for_answer = _leading_to(to_answer, [0])
        onward, read_for_next = _leading_to(to_next, wanted)
        stages.append(Stage(ending, onward))
        wanted = np.union1d(read_for_answer, read_for_next)
    return stages[::-1], wanted


def _leading_to(
    operations: Sequence[TransitionTables], wanted: Array | list[int]
) -> tuple[list[TransitionTables], Array]:
    """The operations with only the transitions that lead to `wanted`, and the entries read."""
    found, entries = [], np.asarray(wanted)
    for operation in operations[::-1]:
        is_wanted = np.zeros(int(operation.size[0]), np.bool_)
        is_wanted[entries] = True
        found.append(_only(operation, is_wanted[operation.state]))
        entries = found[-1].left
    return found[::-1], entries


def _only(operation: TransitionTables, kept: Array) -> TransitionTables:
    """The operation with only the transitions that the mask `kept` selects."""
    columns = operation.left, operation.right, operation.state, operation.label
    return transition_table(int(operation.size[0]), *(column[kept] for column in columns))
