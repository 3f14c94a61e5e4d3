"""Write the program, run HiGHS on it until a deadline, and say what its doubles prove."""

from __future__ import annotations

import io
import math
import os
import pickle
import subprocess
import sys
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gspdom._compile.rule import CompiledRule
from gspdom._fold.minplus import Costs
from gspdom._graph.indexed import IndexedGraph
from gspdom._kernel import Array, clock
from gspdom._program.flow import add_connection, add_flows
from gspdom._program.linear import add_bounds
from gspdom._program.model import Model

_GRACE = 0.5  # seconds for HiGHS to stop by itself
_LONGEST_WAIT = 1e6  # seconds; a longer timeout overflows on some systems
_LARGEST_COST = 2**30  # Larger costs are scaled down to this.

# How far a bound from HiGHS may be off: for each column, and as a share of the numbers involved.
_ABSOLUTE, _RELATIVE = 1e-7, 1e-9


class Found(NamedTuple):
    """The best labels, and how much cheaper a solution might be. Infeasible is None and 0."""

    labels: Array | None
    gap: Any
    trouble: str = ""  # why HiGHS ended, if it crashed


def search(graph: IndexedGraph[Any], rule: CompiledRule, costs: Costs, deadline: float) -> Found:
    """`deadline` is on the kernels' clock."""
    allowed = costs.table[:-1] < costs.top
    table = np.where(allowed, costs.table[:-1], 0)
    program = _model(graph, rule, allowed).arrays()
    largest = int(table.max())
    scale = max(1, -(-largest // _LARGEST_COST))
    extra = ((table[:, 1:] - table[:, :1]) / scale).ravel()
    program["cost"] = np.zeros(len(program["upper"]))
    program["cost"][: len(extra)] = extra

    bound, chosen, trouble = _run(program, len(extra), deadline)
    if chosen is None:
        return Found(None, 0 if bound == math.inf else math.inf, trouble)
    labels = chosen.reshape(len(table), -1) @ np.arange(1, table.shape[1], dtype=np.uint8)
    cost = sum(table[np.arange(len(table)), labels].tolist())
    bound = max(bound, _easy_bound(program))
    doubt = _ABSOLUTE * (10 + len(program["cost"]))
    doubt += _RELATIVE * max(abs(bound), float(largest / scale))
    least = Fraction(bound - doubt) * scale + sum(table[:, 0].tolist())
    proved = max(0, math.ceil(least))
    return Found(labels, max(0, cost - proved))


def _model(graph: IndexedGraph[Any], rule: CompiledRule, allowed: Array) -> Model:
    tables, (size, label_count) = rule.vertex, allowed.shape
    ends = np.sort([graph.tails, graph.heads], axis=0).astype(np.int64)
    tails, heads = np.divmod(np.unique(ends[0] * size + ends[1]), size)
    alone = np.bincount(ends.ravel(), minlength=size) == 0
    model = Model(allowed & (np.isin(range(label_count), tables.isolated) | ~alone[:, None]))
    arcs = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    form = rule.linear_form
    if form is None:
        add_flows(model, tails, heads, tables)
    else:
        add_bounds(model, *arcs, form)
    if rule.connected:
        add_connection(model, *arcs, rule.connected)
    return model


def _easy_bound(program: dict[str, Array]) -> float:
    """A bound for when HiGHS has none yet, such as n / (Δ + 1) for domination.

    Each column spreads its cost over the rows that it helps to meet, and each row is met at the
    lowest rate that it is offered.
    """
    cost, need = program["cost"], np.maximum(program["row_lower"], 0)
    row = np.arange(len(need)).repeat(np.diff(program["start"]))
    helps = (program["value"] > 0) & (need[row] > 0)
    row, column = row[helps], program["index"][helps]
    rate = np.full(len(need), max(0, cost.max()))
    offered = np.maximum(cost, 0)[column] / np.bincount(column, program["value"][helps])[column]
    np.minimum.at(rate, row, offered)
    return float(np.minimum(cost, 0).sum() + rate @ need)


def _run(
    program: dict[str, Array], wanted: int, deadline: float
) -> tuple[float, Array | None, str]:
    """The last bound and the last solution that the worker reports, and its error if it has one."""
    seconds = min(deadline - clock(), _LONGEST_WAIT)
    if seconds <= 0:
        return -math.inf, None, ""
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
    try:
        ended = subprocess.run(  # It kills the worker at the timeout, and at Ctrl-C.
            command,
            input=pickle.dumps((program, wanted, time.time() + seconds)),
            capture_output=True,
            timeout=seconds + _GRACE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
        )
        last = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        output, trouble = ended.stdout, ended.returncode and (last or f"exit {ended.returncode}")
    except subprocess.TimeoutExpired as stopped:
        output, trouble = stopped.stdout or b"", ""
    bound, best, reports = -math.inf, None, io.BytesIO(output)
    with suppress(EOFError, pickle.UnpicklingError):  # The last report may be cut short.
        while True:
            bound, chosen = pickle.load(reports)
            best = best if chosen is None else chosen
    return bound, best, trouble or ""
