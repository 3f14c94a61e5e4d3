"""Prints the library's log records as notes on standard error."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from gspdom._command.console import stderr_is_terminal, tell


class _Notes(logging.Handler):
    """Prints every record if verbose, and otherwise one note that kernels are being compiled."""

    def __init__(self, is_verbose: bool) -> None:
        super().__init__()
        self._is_verbose, self._has_warned = is_verbose, False

    def emit(self, record: logging.LogRecord) -> None:
        if self._is_verbose:
            tell(record.getMessage())
        elif not self._has_warned:
            self._has_warned = True
            tell("compiling; this takes some seconds, and only the first time after an install")


def show_logs(is_verbose: bool) -> None:
    """Print every log record if verbose. Otherwise, only tell a terminal of compilation."""
    logger = logging.getLogger("gspdom" if is_verbose else "gspdom.kernels")
    is_inherited = any(isinstance(handler, _Notes) for handler in logger.handlers)  # by a fork
    if (is_verbose or stderr_is_terminal()) and not is_inherited:
        logger.setLevel(logging.DEBUG)
        logger.addHandler(_Notes(is_verbose))


@contextmanager
def logs_shown(is_verbose: bool) -> Iterator[None]:
    """A context in which `show_logs` applies, and after which the loggers are as they were."""
    loggers = [logging.getLogger(name) for name in ("gspdom", "gspdom.kernels")]
    before = [(logger, logger.level, [*logger.handlers]) for logger in loggers]
    show_logs(is_verbose)
    try:
        yield
    finally:
        for logger, level, handlers in before:
            logger.handlers = handlers
            logger.setLevel(level)
