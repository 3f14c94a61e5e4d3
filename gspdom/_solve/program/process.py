"""Run HiGHS in a process of its own, which can be stopped at any moment.

The arrays of a program go in, and a stream of reports comes out. The other process is `worker.py`.

The two talk through files, which works on every system and leaves the standard streams to whatever
else may print. The worker's input stays open only so that it notices if we are killed.
"""

from __future__ import annotations

import math
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from gspdom._base import tuning
from gspdom._base.kernel import Array, clock
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Reason, Stopped

# The outcome for each status of HiGHS. Any other is a fault. No column is unbounded, so the second
# can only mean infeasible. An optimum in floating point is no proof: the caller checks the bound.
_ENDINGS: dict[str, Infeasible | Stopped] = {
    "kInfeasible": Infeasible(),
    "kUnboundedOrInfeasible": Infeasible(),
    "kOptimal": Stopped(Reason.ROUNDING),
    "kTimeLimit": Stopped(Reason.TIME),
}


class Progress(NamedTuple):
    """A report from HiGHS: the label columns of a better solution, if any, and its best bound."""

    chosen: Array | None
    bound: float


Report: TypeAlias = Progress | Infeasible | Stopped

WarmStart: TypeAlias = Callable[[], Array | None]
"""A function that returns the columns of a new solution for HiGHS, or None if there is none."""


def run(
    arrays: dict[str, Array], wanted: int, limits: Limits, warm_start: WarmStart
) -> Generator[Report, None, None]:
    """Solve a program, and yield each `Progress` and then how HiGHS ended.

    `wanted` is the number of leading columns to report of a solution. The caller must stop at the
    first report that is no `Progress`. Closing the generator kills the process.
    """
    if stopped := Meter(limits).stop():
        yield stopped
    elif getattr(sys, "frozen", False):
        yield _fault("cannot start in a frozen program, which has no Python to run HiGHS in")
    elif not sys.executable:
        yield _fault("cannot start, as sys.executable is empty and HiGHS needs a Python to run in")
    else:
        try:
            with tempfile.TemporaryDirectory(prefix="gspdom-", ignore_cleanup_errors=True) as name:
                deadline = time.time() + limits.deadline - clock()
                Path(name, "program").write_bytes(pickle.dumps((arrays, wanted, deadline)))
                yield from _run_worker(Path(name), limits, warm_start)
        except OSError as error:
            yield _fault(f"cannot start ({error})")


def _run_worker(folder: Path, limits: Limits, warm_start: WarmStart) -> Iterator[Report]:
    """Start the worker in `folder` and yield its reports, and then a fault if it has exited."""
    meter = Meter(limits._replace(deadline=limits.deadline + tuning.GRACE))
    with (
        open(folder / "reports", "w+b") as reports,
        open(folder / "log", "wb") as log,
        subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("worker.py"), folder],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as worker,
    ):
        try:
            send = partial(_send_warm_start, warm_start, folder)
            yield from _follow(worker, reports, meter, send)
        finally:
            worker.kill()
    code, text = worker.returncode, (folder / "log").read_text(errors="replace").strip()
    if code < 0:
        yield _fault(f"was killed by signal {-code}, perhaps for want of memory")
    else:
        last = text.splitlines()[-1] if text else "no message"
        yield _fault(f"ended with exit code {code} and no result ({last})")


def _follow(
    worker: subprocess.Popen[bytes], reports: IO[bytes], meter: Meter, send: Callable[[], None]
) -> Iterator[Report]:
    """Poll the worker for as long as it lives, and yield its reports.

    `send` is called before each poll, to pass on any warm start. If the worker dies without a last
    report, this just ends.
    """
    bound, is_alive = -math.inf, True
    while is_alive:
        send()
        stopped, is_alive = meter.wait(), worker.poll() is None
        news, chosen, status = _read(reports), None, None
        for proved, values, status in news:  # noqa: B007
            chosen, bound = chosen if values is None else values, max(bound, proved)
        if news:
            yield Progress(chosen, bound)
        if status:
            yield _ENDINGS.get(status[0]) or _fault(f"failed: HiGHS reports {status[1]!r}")
        elif stopped:
            yield stopped


def _send_warm_start(warm_start: WarmStart, folder: Path) -> None:
    """Write any new warm start to the file that the worker looks for.

    The file appears atomically. Windows cannot replace it while it is read, and that warm start is
    then lost.
    """
    if (columns := warm_start()) is not None:
        with suppress(OSError):
            (folder / "next").write_bytes(columns.tobytes())
            (folder / "next").replace(folder / "warm_start")


def _read(reports: IO[bytes]) -> list[Any]:
    """Read the worker's new reports, and leave one that is half written for the next call."""
    found, place = [], reports.tell()
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            found.append(pickle.load(reports))
            place = reports.tell()
    reports.seek(place)
    return found


def _fault(detail: str) -> Stopped:
    return Stopped(Reason.FAULT, detail)
