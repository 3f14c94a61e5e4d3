"""Turns `sys.exit()` in a problem's code into an error that names the file and the line.

The library lets SystemExit pass, as Python programs expect. In the command that would end the run
without a message, and perhaps with the exit code of success.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

from gspdom import PluginError
from gspdom._problem.guard import place_of


@contextmanager
def exit_as_error() -> Iterator[None]:
    """Raise PluginError in place of SystemExit.

    Use it in the process that calls the problem, since a pickled exception loses its traceback.
    """
    try:
        yield
    except SystemExit as stop:
        place = place_of(stop.with_traceback(_users_frames(stop.__traceback__)))
        where = f" at {place}" if place else ""
        raise PluginError(f"The problem raised {stop!r}{where}. It may not exit.") from stop


def _users_frames(traceback: TracebackType | None) -> TracebackType | None:
    """The traceback from the frame at which gspdom last called into the user's code.

    Frames of the standard library and of generated code, such as attrs's, are not the user's.
    """
    first = None
    while traceback:
        frame = traceback.tb_frame
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package == "gspdom":
            first = None
        elif package not in sys.stdlib_module_names and frame.f_code.co_filename[:1] != "<":
            first = first or traceback
        traceback = traceback.tb_next
    return first
