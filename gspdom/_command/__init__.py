"""The `gspdom` command: arguments become a task, which turns each graph of a file into a report."""

from __future__ import annotations

import gc
import os
import signal
from collections.abc import Sequence

__all__ = ["main"]

INTERRUPTED = 128 + signal.SIGINT  # what a shell reports


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command on these arguments, or on those of the process, and return its exit code."""
    # An import that is interrupted may print a traceback of its own, so until then just leave.
    owns_process = argv is None and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if owns_process:
        signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
        gc.disable()  # Modules are no garbage, and looking among them takes a tenth of a second.
    from gspdom._command.exit_codes import exit_code

    try:
        if owns_process:
            gc.freeze()
            gc.enable()
            signal.signal(signal.SIGINT, signal.default_int_handler)
        return exit_code(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        if owns_process:
            gc.freeze()  # Python would look once more as it ends.
