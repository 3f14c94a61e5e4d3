"""The `gspdom` command: arguments become a task, which turns each graph of a file into a report."""

from gspdom._command.exits import main

__all__ = ["main"]
