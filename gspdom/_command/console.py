"""Standard output for results; standard error for notes and the progress bar."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO, TypeVar

from gspdom._command.render import printable

T = TypeVar("T")

PROGRESS_DELAY = 2.0  # seconds that a stream runs before its progress is shown

_real_stdout: list[TextIO] = []  # standard output, while `sys.stdout` is not


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Meanwhile what a plugin prints goes to standard error."""
    _real_stdout.append(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _real_stdout.pop()


def _output() -> TextIO:
    return _real_stdout[-1] if _real_stdout else sys.stdout


def emit(text: str) -> None:
    """Print a result at once, since the next may be long in coming."""
    try:
        _write(_output(), text)
    except OSError:
        _abandon_output()
        raise


def tell(message: str) -> None:
    """Print a note or an error. On a terminal it replaces the progress bar, which comes back."""
    wipe = "\r\x1b[K" if "tqdm" in sys.modules and stderr_is_terminal() else ""
    with suppress(OSError):
        _write(sys.stderr, f"{wipe}gspdom: {printable(message)}")


def _abandon_output() -> None:
    """Stop Python from failing again when it flushes standard output at exit."""
    with suppress(OSError, ValueError, AttributeError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), _output().fileno())


def with_progress(
    items: Iterable[T], graphs: Callable[[T], int], *, is_silent: bool
) -> Generator[T, None, None]:
    """The same items, counted on a terminal once they have taken a while.

    Results that scroll by on the terminal show progress already, and a bar would garble them.
    """
    pending, deadline, done = iter(items), time.monotonic() + PROGRESS_DELAY, 0
    wanted = stderr_is_terminal() and (is_silent or not _is_terminal(_output()))
    for item in pending:
        yield item
        done += graphs(item)
        if wanted and done > 1 and time.monotonic() >= deadline:
            from tqdm import tqdm

            with tqdm(initial=done, unit=" graphs", leave=False, file=sys.stderr) as bar:
                for later in pending:
                    yield later
                    bar.update(graphs(later))


def stderr_is_terminal() -> bool:
    """Whether notes go to a terminal."""
    return _is_terminal(sys.stderr)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _write(stream: TextIO | None, text: str) -> None:
    """Characters that the stream's encoding lacks are written as escapes."""
    if stream is not None:
        encoding = stream.encoding or "utf-8"
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
        stream.flush()
