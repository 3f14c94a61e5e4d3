"""Kernels: one source for each hot loop, interpreted for small jobs and compiled for large ones.

A plain Python function goes in, through the decorator `Kernel`. The result runs it in the
interpreter until the process has asked for so much work that loading numba pays, and as machine
code from then on. These rules make both ways compute the same thing:

- A kernel takes scalars, contiguous arrays and named tuples of them, and allocates nothing.
- Compiled integers wrap at 64 bits, and interpreted ones never do. So a result may overflow only if
  just its low bits are then kept, as those are the same either way.
- Interpreted, it sees memoryviews, which hand out plain Python numbers. Arrays of complex numbers
  or of Python's integers stay arrays, and a call with the latter is never compiled.
- Only arrays that are passed directly, and not in a tuple, may differ in type from call to call.
"""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from gspdom._base import tuning

R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])
Array: TypeAlias = NDArray[Any]

_allowance: float = tuning.INTERPRETED  # microseconds that this process may still interpret

_helpers: list[Callable[..., Any]] = []  # those that numba has not yet been told of
_loading = threading.RLock()

# How long `clock` has stood still in all, and what it shows if it is standing now
_stoppage = 0.0, math.inf


def helper(function: F) -> F:
    """A decorator for a function that kernels call. It must keep to the rules for kernels."""
    _helpers.append(function)
    return function


@helper
def scatter(key: int, mask: int) -> int:
    """A hash of a 62-bit key, from 0 to `mask`, which is below 2**31."""
    mixed = (key & 0x7FFFFFFF) * 0x4F1BBCDD + (key >> 31) * 0x2545F491
    return ((((mixed ^ mixed >> 29) & 0x7FFFFFFF) * 0x61C88647 & 0x7FFFFFFF) * (mask + 1)) >> 31


def is_compiling() -> bool:
    """Whether this process has moved to compiled code."""
    return _allowance < 0


def start_compiling() -> None:
    """Move this process to compiled code now, however little it has interpreted."""
    global _allowance
    _allowance = -1


def clock() -> float:
    """Seconds on a clock that stands still while kernels are compiled or loaded, by any thread."""
    now, (stood, shown) = time.monotonic(), _stoppage
    return min(now - stood, shown)


class Kernel(Generic[R]):
    """A decorator for a kernel.

    Call the result with the function's arguments and the keyword `microseconds`, a rough guess at
    how long the call would take in the interpreter.
    """

    def __init__(self, function: Callable[..., R]) -> None:
        self._function = function
        self._compiled: dict[tuple[Any, ...], Callable[..., R]] = {}

    def __call__(self, *arguments: Any, microseconds: float) -> R:
        global _allowance
        _allowance -= microseconds
        if _allowance >= 0:
            return self._interpret(*arguments)
        types = tuple([getattr(a, "dtype", None) for a in arguments])
        compiled = self._compiled.get(types)
        if compiled is None:
            with _loading, _interrupts_deferred(), _clock_stopped():
                compiled = self._compiled.get(types) or self._compile(arguments)
                self._compiled[types] = compiled
        return compiled(*arguments)

    @property
    def has_left_interpreter(self) -> bool:
        """Whether it has been called since the process moved to compiled code."""
        return bool(self._compiled)

    def saved_in(self) -> Path | None:
        """The folder of its machine code, if it has some and every version is on the disk."""
        from gspdom._base import jit

        versions = [code for code in self._compiled.values() if code != self._interpret]
        files = jit.saved_files(self._function)
        return files[0].parent if 0 < len(versions) <= len(files) else None

    def _interpret(self, *arguments: Any) -> R:
        return self._function(*map(_view, arguments))

    def _compile(self, arguments: tuple[Any, ...]) -> Callable[..., R]:
        if any(isinstance(a, np.ndarray) and a.dtype.hasobject for a in arguments):
            return self._interpret
        from gspdom._base import jit

        while _helpers:
            jit.register(_helpers.pop())
        return jit.compiled(self._function, arguments) or self._interpret


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """A context in which Ctrl-C waits until the end, as numba cannot recover from one."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[Any] = []
    signal.signal(signal.SIGINT, lambda *details: caught.append(details))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if caught:
            handler(*caught[0])


@contextmanager
def _clock_stopped() -> Iterator[None]:
    """A context in which `clock` stands still, so that compiling uses up no time limit."""
    global _stoppage
    shown = clock()
    _stoppage = _stoppage[0], shown
    try:
        yield
    finally:
        _stoppage = time.monotonic() - shown, math.inf


def _view(argument: Any) -> Any:
    """An argument as an interpreted kernel takes it. A memoryview is quicker to index."""
    if isinstance(argument, np.ndarray):
        return argument if argument.dtype.kind in "Oc" else argument.data
    return type(argument)(*map(_view, argument)) if isinstance(argument, tuple) else argument
