"""Start the process that runs `worker.py`, and keep it for the next call that needs one.

Starting it takes longer than HiGHS does on many graphs. So a process that is released is told to
stop its work, and is kept as the one spare. It exits by itself if HiGHS is slow to stop, if it is
not needed for some seconds, or if its input ends because we are killed. Nothing here waits for
that, and a spare has neither a thread nor a folder.
"""

from __future__ import annotations

import atexit
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from gspdom._base import tuning

# Threads share these without a lock, which a fork could leave held. Each use is one atomic call.
_started: set[Process] = set()
_spare: list[Process] = []


class CannotStart(Exception):
    """There is no Python to run HiGHS in. The message says why."""


class _Command(NamedTuple):
    """All that a process is started with. A spare is used only if this has not changed."""

    arguments: list[str]
    environment: dict[str, str]


class Process:
    """A process that runs `worker.py`. `is_reused` is whether it was once the spare."""

    def __init__(self, command: _Command, folder: Path) -> None:
        self.command = command
        self._start(folder)

    @property
    def is_alive(self) -> bool:
        """Whether it has yet to exit."""
        return self._child.poll() is None

    def order(self, folder: Path | None) -> None:
        """Tell it to serve this folder, or with None to stop serving the last."""
        self._orders.write(f"{os.fsencode(folder or '').hex()}\n".encode())

    def restart(self, folder: Path) -> None:
        """Replace the process by a new one, which serves this folder."""
        self.kill()
        self._start(folder)

    def cause_of_death(self) -> str:
        """How it has ended, as the rest of a sentence."""
        if (code := self._child.returncode) < 0:
            return f"was killed by signal {-code}, perhaps for want of memory"
        self._log.seek(0)
        text = self._log.read().decode(errors="replace").strip()
        last = text.splitlines()[-1] if text else "no message"
        return f"ended with exit code {code} and no result ({last})"

    def kill(self) -> None:
        """End it at once, and close its files."""
        self._child.kill()
        self._child.wait()
        self.forget()

    def forget(self) -> None:
        """Close its files, and send it no signal."""
        _started.discard(self)
        self._child.poll()  # In a fork, `Popen` so learns that it has no child to warn of.
        self._files.close()

    def _start(self, folder: Path) -> None:
        with ExitStack() as files:
            # We keep the end for reading too, so that an order to a dead process raises no SIGPIPE.
            reading, writing = os.pipe()
            self._orders = files.enter_context(open(writing, "wb", buffering=0))
            files.callback(os.close, reading)
            self._log = files.enter_context(tempfile.TemporaryFile(buffering=0))
            self.order(folder)  # first, so that it removes the folder however soon we are killed
            self._child = subprocess.Popen(
                self.command.arguments,
                stdin=reading,
                stdout=self._log,
                stderr=self._log,
                env=self.command.environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            self._files, self.is_reused = files.pop_all(), False
        _started.add(self)


@contextmanager
def acquire(folder: Path) -> Iterator[Process]:
    """A context in which a process serves this folder: the spare if it suits, or else a new one.

    The process then becomes the spare, unless it has died or the context ends in an exception.
    """
    command = _command()
    process = _take_spare(command) or Process(command, folder)
    is_kept = False
    try:
        if process.is_reused:
            process.order(folder)
        yield process
        if process.is_alive:
            process.order(None)
            process.is_reused = is_kept = True
    finally:
        if is_kept:
            _take_spare(None)
            _spare.append(process)
        else:
            process.kill()


def _take_spare(command: _Command | None) -> Process | None:
    """Take a living spare that was started with this command, and kill any other on the way."""
    with suppress(IndexError):
        while True:
            spare = _spare.pop()
            if spare.command == command and spare.is_alive:
                return spare
            spare.kill()
    return None


def _command() -> _Command:
    """How to start a process now. Raise `CannotStart` if there is no way."""
    if getattr(sys, "frozen", False):
        raise CannotStart("cannot start in a frozen program, which has no Python to run HiGHS in")
    script, seconds = Path(__file__).with_name("worker.py"), (tuning.STOPPING, tuning.IDLE)
    path = os.pathsep.join(filter(None, map(str, sys.path)))
    arguments = [_interpreter(), "-P", *map(str, (script, *seconds))]
    return _Command(arguments, {**os.environ, "PYTHONPATH": path})


def _interpreter() -> str:
    """The path of a Python like this one. Raise `CannotStart` if none is found.

    In a program that embeds Python, such as QGIS, `sys.executable` is that program. Starting it
    would open a second window, so the Python is then sought where its libraries are installed.
    """
    if not sys.executable:
        raise CannotStart(
            "cannot start, as sys.executable is empty and HiGHS needs a Python to run in"
        )
    if Path(sys.executable).name.lower().startswith(("python", "pypy")):
        return sys.executable
    name = "python.exe" if os.name == "nt" else "bin/python{}.{}".format(*sys.version_info)
    for prefix in sys.exec_prefix, sys.base_exec_prefix:
        if Path(prefix, name).is_file():
            return str(Path(prefix, name))
    raise CannotStart(
        f"cannot start, as sys.executable is {sys.executable!r}, and no Python to run HiGHS in was "
        f"found under {sys.exec_prefix!r}"
    )


def _forget_all() -> None:
    """Leave every process to the parent, in the child of a fork.

    The child's copy of a process's input would keep that open after the parent was killed.
    """
    _spare.clear()
    for process in list(_started):
        process.forget()


atexit.register(_take_spare, None)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)
