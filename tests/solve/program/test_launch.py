"""The spare process: who gets it, and each way in which it ends."""

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import networkx as nx
import numpy as np
import psutil
import pytest

import gspdom
from gspdom._base import tuning
from gspdom._base.meter import Limits
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._request.arguments import make_request
from gspdom._solve.job import make_job
from gspdom._solve.program import launch
from gspdom._solve.program.formulation import write_program
from gspdom._solve.program.process import Worker
from tests.support import highs, processes
from tests.support.orphans import await_end

HARD = nx.random_regular_graph(4, 300, seed=0)
CALLER = """if True:
    import gspdom, os, psutil, signal, sys, time, networkx as nx
    from gspdom._base import tuning
    from gspdom._solve import schedule
    tuning.IDLE = tuning.STOPPING = 1e5
    schedule.attempts = lambda job, limits: [schedule.Attempt("program", limits)]
    def solve(n):
        assert gspdom.solve(nx.cycle_graph(3 * n), "domination", time_limit=120).value == n
        [worker] = psutil.Process().children()
        return worker.pid
"""


@pytest.fixture(autouse=True)
def only_the_program(force, monkeypatch, tmp_path):
    """No process exits by itself unless a test says so, and none leaves a file."""
    force("program")
    for name, seconds in ("HEAD_START", 0), ("IDLE", 1e5), ("STOPPING", 1e5):
        monkeypatch.setattr(tuning, name, seconds)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield
    launch._take_spare(None)
    assert not list(tmp_path.iterdir())


def solve(seed):
    """Check one call against SciPy's program."""
    graph = nx.gnp_random_graph(12 + seed % 9, 0.25, seed)
    found = gspdom.solve(graph, "domination", time_limit=120)
    expected = highs.optimum(highs.program(graph, "domination"), np.ones(len(graph)))
    assert (found.value, found.optimal) == (round(expected), True)


def spare():
    [process] = launch._spare
    return process._child.pid


def abandon():
    """Leave a program that HiGHS has begun, and would not finish."""
    job = make_job(make_request(HARD, "domination"), compile_problem("domination"))
    program = write_program(job.request.graph, job.problem.rule, job.costs, None, Limits(0))
    with Worker(Limits(0).within(1e5)) as worker:
        next(worker.run(program.arrays, len(HARD), lambda: None))


def test_one_process_serves_call_after_call_even_if_a_program_is_abandoned():
    solve(0)
    first = spare()
    for seed in range(1, 4):
        abandon()
        solve(seed)
        assert spare() == first


def test_a_process_that_does_not_stop_exits_and_is_replaced(at_start, monkeypatch):
    at_start("""if True:
        import highspy, time
        run = highspy.Highs.run
        highspy.Highs.run = lambda h: (run(h), h.getNumCol() == 300 and time.sleep(1e5))
    """)
    monkeypatch.setattr(tuning, "STOPPING", 0.5)
    abandon()
    first = spare()
    solve(0)
    assert spare() != first
    abandon()
    await_end(spare())


def test_an_idle_process_exits_and_is_replaced(monkeypatch):
    monkeypatch.setattr(tuning, "IDLE", 0.5)
    for seed in range(2):
        solve(seed)
        await_end(spare())


def test_a_change_of_environment_gets_a_new_process(monkeypatch):
    solve(0)
    first = spare()
    monkeypatch.setenv("GSPDOM_TEST", "1")
    solve(1)
    assert spare() != first
    assert not psutil.pid_exists(first)


def test_an_exception_kills_the_process():
    solve(0)
    first = spare()
    with suppress(KeyboardInterrupt), Worker(Limits(0).within(120)):
        raise KeyboardInterrupt
    assert not psutil.pid_exists(first)


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(solve, range(12)))
    assert launch._started == set(launch._spare)


def test_the_spare_ends_with_the_interpreter(tmp_path):
    code = f"{CALLER}    print(solve(5))"
    with processes.start(code, TMPDIR=tmp_path, PYTHONWARNINGS="always::ResourceWarning") as child:
        out, err = child.communicate()
    assert (err, psutil.pid_exists(int(out))) == ("", False)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_fork_neither_takes_nor_ends_the_spare_nor_keeps_it_alive(tmp_path):
    code = f"""{CALLER}
    first = solve(5)
    if not os.fork():
        sys.exit(solve(6) == first)
    assert os.wait()[1] == 0 and solve(7) == first
    if not (sleeper := os.fork()):
        time.sleep(300)
        os._exit(0)
    print(first, sleeper, flush=True)
    os.kill(os.getpid(), signal.SIGKILL)
    """
    with processes.start(code, TMPDIR=tmp_path) as child:
        worker, sleeper = map(int, child.stdout.readline().split())
        try:
            await_end(worker)
        finally:
            psutil.Process(sleeper).kill()
