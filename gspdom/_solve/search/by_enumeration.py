"""The method "enumeration": try every labelling of a small graph against the definition.

It takes a job whose problem is `Enumerable`, and gives an optimum: the first, in lexicographic
order, of the cheapest labellings in the truth table. `cheapest` does so for many graphs at once.
"""

from __future__ import annotations

import numpy as np

from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._graph.batch import Batch, batch_of
from gspdom._solve.enumerated import over_budget
from gspdom._solve.job import Job

_AT_ONCE = 1 << 21  # labellings, over all graphs


def solve(job: Job, limits: Limits) -> Outcome:
    """Solve a job on a small graph of any shape. Only the budget can stop it."""
    if stopped := over_budget(job.problem, job.size, limits):
        return stopped
    graphs, costs = batch_of([job.request.graph]), job.costs
    [is_feasible], [labels] = cheapest(graphs, job.problem, costs.table[:-1], costs.infinity)
    return Solved(labels) if is_feasible else Infeasible()


def cheapest(
    graphs: Batch, problem: CompiledProblem, costs: Array, infinity: int
) -> tuple[Array, Array]:
    """For graphs of one order, whether each has a solution, and a row with a cheapest one's labels.

    `costs[vertex, label]` has the vertices of all the graphs in turn.
    """
    count, order, label_count = len(graphs.sizes), int(graphs.sizes[0]), costs.shape[1]
    costs, stride = costs.reshape(count, order, label_count), 1 + _AT_ONCE // label_count**order
    is_feasible, best = np.zeros(count, np.bool_), np.zeros(count, np.int64)
    for begin in range(0, count, stride):
        own = slice(begin, min(begin + stride, count))
        total = np.zeros((own.stop - begin, 1), costs.dtype)
        for v in reversed(range(order)):
            total = (costs[own, v, :, None] + total[:, None, :]).reshape(len(total), -1)
            np.minimum(total, infinity, out=total)
        total[~problem.plugin.truth_tables(graphs.run(begin, own.stop))] = infinity
        is_feasible[own], best[own] = total.min(axis=1) < infinity, total.argmin(axis=1)
    labels = best[:, None] // label_count ** np.arange(order)[::-1] % label_count
    return is_feasible, labels.astype(np.uint8)
