"""`gspdom compile`: fills the cache of compiled kernels, so that no later process waits for numba.

It moves the process to compiled code, makes the calls in `warm_up`, and then looks for the files.
"""

from __future__ import annotations

import os

import numba

from gspdom import GspdomError
from gspdom._base import jit
from gspdom._base.kernel import start_compiling
from gspdom._command.console import tell
from gspdom._command.warm_up import STEPS, loaded_kernels

_ADVICE = "set NUMBA_CACHE_DIR to a folder that can be written and has room"


def fill_cache() -> None:
    """Compile every kernel, with notes on progress. Raise GspdomError unless all are saved."""
    if numba.config.DISABLE_JIT:
        raise GspdomError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    if jit.cache_folder(start_compiling) is None:  # Any function of the package will do.
        raise GspdomError(f"there is nowhere to write the cache; {_ADVICE}")
    start_compiling()
    for number, (subject, make_calls) in enumerate(STEPS.items(), 1):
        tell(f"compiling, step {number} of {len(STEPS)}: {subject}")
        make_calls()
    kernels = loaded_kernels()
    ready = [folder for kernel in kernels if (folder := kernel.saved_in())]
    if missing := len(kernels) - len(ready):
        raise GspdomError(f"{missing} of {len(kernels)} kernels are not in the cache; {_ADVICE}")
    tell(f"{len(ready)} kernels are ready; the cache is under {os.path.commonpath(ready)}")
