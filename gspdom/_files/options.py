"""The keyword arguments of `read_graphs`, validated and gathered into one `Options` value."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import attrs

from gspdom._base.numbers import native
from gspdom._errors import InputError
from gspdom._files.text.decode import is_encoding


def _is_position(value: object) -> bool:
    """Whether the value is an int from 1 up, and not a bool."""
    return isinstance(value, int) and not isinstance(value, bool) and value >= 1


def _native_items(value: Any) -> Any:
    """A list or a tuple with Python's own numbers in place of NumPy's."""
    return type(value)(map(native, value)) if type(value) in (list, tuple) else value


def _check_encoding(_: Any, __: Any, value: str | None) -> None:
    if value is not None and not is_encoding(value):
        raise InputError(f"unknown encoding {value!r}; use a name such as 'utf-8' or 'cp1250'")


def _check_delimiter(_: Any, __: Any, value: object) -> None:
    if value is not None and (
        not isinstance(value, str)
        or len(value) != 1
        or value in '"\r\n\0'
        or "\ud800" <= value <= "\udfff"
    ):
        raise InputError(f"the delimiter must be one character, such as ';', not {value!r}")


def _check_header(_: Any, __: Any, value: object) -> None:
    if not (value is None or isinstance(value, bool) or _is_position(value)):
        raise InputError(f"header must be True, False or a line number from 1, not {value!r}")


def _check_columns(_: Any, __: Any, value: object) -> None:
    if value is None:
        return
    pair = value if isinstance(value, tuple | list) else ()
    if len(pair) != 2 or not all(isinstance(c, str) or _is_position(c) for c in pair):
        raise InputError(f"columns must be two column names or numbers from 1, not {value!r}")


def _check_sheet(_: Any, __: Any, value: object) -> None:
    if not (value is None or isinstance(value, str) or _is_position(value)):
        raise InputError(f"sheet must be a sheet's name or its number from 1, not {value!r}")


def _check_vertices(_: Any, __: Any, value: object) -> None:
    is_text = isinstance(value, str | os.PathLike) and "\0" not in os.fsdecode(value)
    if not (value is None or is_text or _is_position(value)):
        raise InputError(
            f"vertices must be a table's path, or a sheet's name or number, not {value!r}"
        )


@attrs.frozen(kw_only=True)
class Options:
    """The keywords of `read_graphs`, which describes them. None leaves a choice to the reader.

    A bad value raises `InputError`. The exception is `format`, which `recognise.check_format`
    checks.
    """

    format: str | None = None
    encoding: str | None = attrs.field(default=None, validator=_check_encoding)
    delimiter: str | None = attrs.field(default=None, validator=_check_delimiter)
    header: bool | int | None = attrs.field(default=None, converter=native, validator=_check_header)
    columns: Sequence[str | int] | None = attrs.field(
        default=None, converter=_native_items, validator=_check_columns
    )
    sheet: str | int | None = attrs.field(default=None, converter=native, validator=_check_sheet)
    undirected: bool = False
    vertices: str | os.PathLike[str] | int | None = attrs.field(
        default=None, converter=native, validator=_check_vertices
    )
