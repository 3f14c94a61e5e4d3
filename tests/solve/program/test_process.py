"""The process in which HiGHS runs, and each way in which it can fail."""

import os
import sys
import tempfile
import time
import tracemalloc
from itertools import takewhile
from unittest import mock

import highspy
import networkx as nx
import numpy as np
import psutil
import pytest

import gspdom
from gspdom._base import tuning
from gspdom._base.meter import Limits
from gspdom._base.outcome import Reason, Stopped
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._request.arguments import make_request
from gspdom._solve import schedule
from gspdom._solve.job import make_job
from gspdom._solve.program.formulation import write_program
from gspdom._solve.program.process import Worker
from tests.support import brute, families, processes
from tests.support.orphans import await_end

DENSE = nx.turan_graph(75, 25)
ANSWERS = "kOptimal", "kTimeLimit", "kInfeasible", "kUnboundedOrInfeasible"


def refusal():
    """The error message for a job that only the integer program could solve, once that fails."""
    no_greedy = mock.patch.object(schedule, "suits_greedy", return_value=False)
    with no_greedy, pytest.raises(gspdom.TooWideError) as caught:
        gspdom.solve(DENSE, "connected", time_limit=120)
    assert "time ran out" not in str(caught.value)
    return str(caught.value)


def test_output_at_start_up_does_no_harm(at_start):
    at_start("import os; print('Welcome', flush=True); os.write(2, bytes(range(256)) * 999)")
    found = gspdom.solve(DENSE, "one-two", time_limit=120)
    assert (found.value, found.optimal) == (2, True)


@pytest.mark.parametrize("name", sorted(set(highspy.HighsModelStatus.__members__) - set(ANSWERS)))
def test_every_other_status_is_named(at_start, name):
    at_start(
        "import highspy; highspy.Highs.run = lambda _: None\n"
        f"highspy.Highs.getModelStatus = lambda _: highspy.HighsModelStatus.{name}"
    )
    text = highspy.Highs().modelStatusToString(getattr(highspy.HighsModelStatus, name))
    assert f"HiGHS reports {text!r}" in refusal()


def test_a_false_solution_from_highs_is_not_blamed_on_the_plugin(at_start):
    at_start("""if True:
        import highspy, types
        empty = types.SimpleNamespace(mip_solution=[0.0] * 75 * 74)
        offer = lambda highs: highs.cbMipImprovingSolution.callbacks[0]
        highspy.Highs.run = lambda highs: offer(highs)(types.SimpleNamespace(data_out=empty))
        highspy.Highs.getModelStatus = lambda _: highspy.HighsModelStatus.kSolveError
    """)
    assert "HiGHS reports 'Solve error'" in refusal()


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import os; os._exit(0)", "exit code 0 and no result"),
        ("import os; os.kill(os.getpid(), 9)", "signal 9" if os.name == "posix" else "code 9"),
        ("import sys; sys.modules['highspy'] = None", "import of highspy halted"),
    ],
)
def test_a_worker_that_dies_says_how(at_start, code, cause):
    at_start(code)
    assert cause in refusal()


@pytest.mark.parametrize(
    ("owner", "name", "value", "cause"),
    [
        (sys, "frozen", True, "frozen program"),
        (sys, "executable", "", "sys.executable is empty"),
        (sys, "executable", None, "sys.executable is empty"),
        (sys, "executable", "no-such-folder/python", "cannot start"),
        (tempfile, "tempdir", "no-such-folder", "no-such-folder"),
    ],
)
def test_where_no_worker_can_start_the_fold_goes_on(monkeypatch, owner, name, value, cause):
    monkeypatch.setattr(owner, name, value, raising=False)
    assert cause in refusal()
    assert gspdom.solve(families.grid(10, 100), "domination", time_limit=120).value == 24


def test_a_program_that_embeds_python_is_not_started(monkeypatch, tmp_path):
    (host := tmp_path / "qgis").write_text(f"#!/bin/sh\ntouch {tmp_path}/started\n")
    host.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(host))
    assert gspdom.solve(DENSE, "connected", time_limit=120).optimal
    for prefix in "exec_prefix", "base_exec_prefix":
        monkeypatch.setattr(sys, prefix, str(tmp_path))
    assert "no Python to run HiGHS in" in refusal()
    assert list(tmp_path.iterdir()) == [host]


def test_where_no_worker_can_start_the_regions_go_on(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    found = gspdom.solve(DENSE, "domination", time_limit=1)
    assert gspdom.verify(DENSE, "domination", found)
    assert 1 <= found.bound <= 2 <= found.value


@pytest.mark.parametrize("is_late", [False, True])
def test_highs_keeps_a_solution_that_it_is_given(is_late):
    """A perfect code is planted, which HiGHS alone would not find in time.

    The solution uses leaves, whose columns presolve removes, as their neighbours serve more.
    """
    rng, graph = np.random.default_rng(0), nx.random_regular_graph(8, 450, seed=0)
    graph.add_edges_from((v, 450 + k) for v, k in enumerate(rng.permutation(450) // 9))
    graph.add_edges_from([(500, 501), (501, 0), (502, 503), (503, 1)])
    planted = np.isin(list(graph), [*range(450, 501), 502])
    job = make_job(make_request(graph, "domination"), compile_problem("domination"))
    program = write_program(job.request.graph, job.problem.rule, job.costs, None, Limits(0))
    waiting = [] if is_late else [planted]
    with Worker(Limits(0).within(120)) as worker:
        for report in worker.run(program.arrays, 504, lambda: waiting.pop() if waiting else None):
            if report.chosen is not None and (report.chosen.sum() <= 52 or not is_late):
                break
            if is_late and report.bound > 0:
                waiting.append(planted)
    assert report.chosen.sum() <= 52


def test_a_warm_start_does_not_change_the_optimum():
    """HiGHS 1.16.0 gives a start the value of what presolve leaves of it, and stops there."""
    rng = np.random.default_rng(0)
    with Worker(Limits(0).within(120)) as worker:
        for seed in range(100):
            graph = nx.gnp_random_graph(10, 0.35, seed)
            weight = dict(enumerate(rng.integers(1, 4, 10).tolist()))
            solutions = brute.labellings(graph, "domination")
            request = make_request(graph, "domination", weight=weight)
            job = make_job(request, compile_problem("domination"))
            program = write_program(request.graph, job.problem.rule, job.costs, None, Limits(0))
            waiting = [np.isin(range(10), list(solutions[rng.integers(len(solutions))]))]
            reports = worker.run(program.arrays, 10, lambda w=waiting: w.pop() if w else None)
            progress = takewhile(lambda report: not isinstance(report, Stopped), reports)
            *_, last = (report.chosen for report in progress if report.chosen is not None)
            optima = brute.best(solutions, graph, "domination", weight)
            assert dict.fromkeys(last.nonzero()[0].tolist(), 1) in optima


def test_a_program_is_not_written_past_the_limits():
    problem = compile_problem("rainbow(4)")
    job = make_job(make_request(families.grid(100, 10_000), "rainbow(4)"), problem)
    arguments = job.request.graph, job.problem.rule, job.costs, None
    tracemalloc.start()
    ended = [write_program(*arguments, x) for x in (Limits(1e7), Limits(1e12).within(0.1))]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert ended == [Stopped(Reason.FAULT, "would not fit the budget"), Stopped(Reason.TIME)]
    assert peak < tuning.PROGRAM_BYTES


def test_the_fold_wins_the_race_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(tuning, "IDLE", 0.1)
    before = set(psutil.Process().children())
    found = gspdom.solve(nx.grid_2d_graph(9, 100), "domination", time_limit=120)
    assert (found.value, found.optimal) == (210, True)
    assert not list(tmp_path.iterdir())
    assert not psutil.wait_procs(set(psutil.Process().children()) - before, timeout=60)[1]


def test_the_program_wins_the_race():
    """The fold has no limit here, and would not end."""
    graph = nx.compose(nx.Graph(families.grid(14, 1400)), nx.star_graph([-1, *range(1400)]))
    found = gspdom.solve(graph, "roman", budget=1e30, time_limit=120)
    assert (found.value, found.optimal) == (2, True)


def test_the_worker_ends_with_a_killed_caller(tmp_path):
    code = """if True:
        import gspdom, logging, networkx as nx, sys
        logging.basicConfig(level="INFO", stream=sys.stdout)
        gspdom.solve(nx.random_regular_graph(4, 300, seed=0), "domination", time_limit=1e9)
    """
    with processes.start(code, TMPDIR=tmp_path, PYTHONUNBUFFERED=1) as child:
        try:
            assert "value" in child.stdout.readline()
            while child.poll() is None and not psutil.Process(child.pid).children():
                time.sleep(0.05)
            [worker] = psutil.Process(child.pid).children()
        finally:
            child.kill()
    await_end(worker.pid)
    assert not list(tmp_path.iterdir())


def test_the_folder_goes_if_the_caller_dies_as_the_worker_starts(tmp_path):
    code = """if True:
        import gspdom, networkx as nx, os, subprocess
        def start_and_die(*arguments, start=subprocess.Popen, **keywords):
            print(start(*arguments, **keywords).pid, flush=True)
            os._exit(0)
        subprocess.Popen = start_and_die
        gspdom.solve(nx.random_regular_graph(4, 300, seed=0), "domination", time_limit=1e9)
    """
    await_end(int(processes.run(code, TMPDIR=tmp_path)))
    assert not list(tmp_path.iterdir())
