"""Graph files: bytes become lines, lines become drafts, and drafts become simple graphs."""

from gspdom._files.reading import read_graphs

__all__ = ["read_graphs"]
