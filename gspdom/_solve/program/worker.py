"""The script that runs HiGHS. It reads programs, and reports each better solution or bound.

HiGHS can pass its own time limit by minutes, and does not always heed an interrupt. In a process of
its own it can simply be stopped, and all that it has reported by then is kept.

The one argument is a folder, in which `process.py` puts the file `program`, and may put
`warm_start`. Reports are pickled onto the end of `reports`. Each is a bound, a solution or None,
and a status, which is None but in a program's last, where it is HiGHS's name and description of
how it ended.
"""

from __future__ import annotations

import math
import os
import pickle
import shutil
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import highspy
import numpy as np

_POLL = 0.002  # seconds between looks for the next program
_TOLERANCE = 0.01  # The rows are in whole numbers, and HiGHS keeps them to a millionth.


def _main(folder: Path) -> None:
    threading.Thread(target=_end_with_parent, args=(folder,), daemon=True).start()
    while True:
        while not (folder / "program").exists():
            time.sleep(_POLL)
        _solve(folder, *pickle.loads((folder / "program").replace(folder / "begun").read_bytes()))


def _solve(folder: Path, p: dict[str, Any], wanted: int, deadline: float) -> None:
    """Solve the program `p` by the deadline, and report the first `wanted` columns of solutions."""
    proved = -math.inf

    def report(bound: float, values: Any = None, status: Any = None) -> None:
        nonlocal proved
        if values is not None and not _is_feasible(p, values):
            return  # After a fault in its presolve, HiGHS still offers what that gave.
        bound = bound if bound < math.inf else proved  # Only the status may say "infeasible".
        if bound > proved or values is not None or status:
            proved = max(proved, bound)
            chosen = None if values is None else np.asarray(values[:wanted]) > 0.5
            with open(folder / "reports", "ab") as reports:
                pickle.dump((proved, chosen, status), reports)

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    sizes = len(p["upper"]), len(p["row_lower"]), len(p["value"])
    kinds = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
    bounds = np.zeros(sizes[0]), p["upper"], p["row_lower"], p["row_upper"]
    matrix = p["start"], p["index"], p["value"]
    passed = highs.passModel(*sizes, *kinds, 0.0, p["cost"], *bounds, *matrix, p["integer"])
    if passed == highspy.HighsStatus.kError:
        sys.exit("HiGHS does not take the program")
    highs.cbMipImprovingSolution += lambda event: report(-math.inf, event.data_out.mip_solution)
    highs.cbMipInterrupt += lambda event: report(event.data_out.mip_dual_bound)
    highs.cbMipUserSolution += lambda event: _take_warm_start(folder / "warm_start", event.data_in)
    highs.setOptionValue("time_limit", max(0.0, deadline - time.time()))
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    is_sound = status.name in ("kOptimal", "kTimeLimit")
    if is_sound and info.primal_solution_status == highspy.kSolutionStatusFeasible:
        report(info.mip_dual_bound, highs.getSolution().col_value)
    report(-math.inf, status=(status.name, highs.modelStatusToString(status)))


def _take_warm_start(file: Path, receiver: Any) -> None:
    """Hand HiGHS the solution in `file`, if there is one, and move the file away."""
    with suppress(OSError):
        columns = np.frombuffer(file.replace(file.with_name("taken")).read_bytes(), np.bool_)
        receiver.setSolution(columns.astype(np.float64))


def _is_feasible(p: dict[str, Any], values: Any) -> bool:
    """Whether these values of the columns satisfy every row of the program `p`."""
    terms = p["value"] * np.asarray(values)[p["index"]]
    sums = np.diff(np.append(0, terms.cumsum())[p["start"]])
    lower, upper = p["row_lower"] - _TOLERANCE, p["row_upper"] + _TOLERANCE
    return bool(((lower <= sums) & (sums <= upper)).all())


def _end_with_parent(folder: Path) -> None:
    """Wait for the parent process to end, then remove the folder and exit.

    Nothing is ever sent to standard input, so reading it returns only when the parent is gone.
    """
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
