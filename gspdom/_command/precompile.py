"""`gspdom compile`: fills the cache of compiled kernels, so that no later process waits for numba.

It moves the process to compiled code, makes the calls in `warm_up`, and then looks for the files.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from gspdom import GspdomError
from gspdom._base import jit
from gspdom._base.kernel import Kernel, start_compiling
from gspdom._command.console import tell
from gspdom._command.warm_up import STEPS, loaded_kernels

_ADVICE = "set NUMBA_CACHE_DIR to a folder that can be written and has room"


def fill_cache() -> None:
    """Compile every kernel, with notes on progress. Raise GspdomError unless all are saved."""
    if numba.config.DISABLE_JIT:
        raise GspdomError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    if _cache_folder(start_compiling) is None:  # Any function of the package will do.
        raise GspdomError(f"there is nowhere to write the cache; {_ADVICE}")
    start_compiling()
    for number, (subject, make_calls) in enumerate(STEPS.items(), 1):
        tell(f"compiling, step {number} of {len(STEPS)}: {subject}")
        make_calls()
    kernels = loaded_kernels()
    folders = [_cache_folder(kernel._function) for kernel in kernels]
    ready = [f for k, f in zip(kernels, folders, strict=True) if f and _is_saved(k, f)]
    if missing := len(kernels) - len(ready):
        raise GspdomError(f"{missing} of {len(kernels)} kernels are not in the cache; {_ADVICE}")
    tell(f"{len(ready)} kernels are ready; the cache is under {os.path.commonpath(ready)}")


def _cache_folder(function: Callable[..., Any]) -> Path | None:
    """The folder in which numba would cache this function, or None if none can be written."""
    try:
        return Path(numba.njit(cache=True)(function).stats.cache_path)
    except (RuntimeError, OSError):
        return None


def _is_saved(kernel: Kernel[Any], folder: Path) -> bool:
    """Whether the kernel has been compiled, and the folder has a file for each of its versions.

    In our cache and in numba's plain one, a file's name starts with the module, the function and
    the digest of the source.
    """
    module, name = kernel._function.__module__.rpartition(".")[2], kernel._function.__name__
    files = list(folder.glob(f"{module}.{name}[-_]{jit._source_digest()}*.nbc"))
    versions = [version for version in kernel._compiled.values() if version != kernel._interpret]
    return 0 < len(versions) <= len(files)
