"""The one place where a file is opened, gunzipped, decoded, cut into lines and limited in size."""

from __future__ import annotations

import codecs
import io
import re
import sys
import zlib
from collections.abc import Generator, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from gspdom._files import limits
from gspdom._files.faults import Fault

Line = tuple[int, str]  # its number, from 1, and its text without the line end

_BLOCK = 2**16
_MARKS = {  # UTF-32 comes first, since its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CONTAINERS = {
    rb"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, but not with gzip; unpack it first",
}
_DECLARED = re.compile(rb"<\?xml[^>]{1,200}?encoding\s*=\s*[\"']([\w.-]+)")
_UNDECODED = re.compile("[\udc80-\udcff]")  # what "surrogateescape" leaves for a bad byte
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "surrogateescape") for byte in range(128, 256)
}
_NAME_ENCODING = "name the file's encoding with encoding= (--encoding)"


class _Unreadable(Exception):
    """A fault in the bytes, met before they are cut into lines."""


def is_encoding(name: str) -> bool:
    """Whether Python has a text encoding of this name."""
    try:
        "a".encode(name)
    except (LookupError, ValueError, TypeError):
        return False
    return True


def read_lines(path: str, encoding: str | None, notes: list[str]) -> Generator[Line, None, None]:
    """Yield each line as soon as it has arrived. A guess at the encoding is added to `notes`."""
    number = 0
    try:
        head, blocks = _peek(_unpacked(_blocks(path)))
        known = _encoding(head, encoding)
        for number, line in enumerate(_cut(_decoded(blocks, known or "utf-8")), 1):
            yield number, line if line.isascii() else _mended(number, line, known, notes)
    except _Unreadable as error:
        raise Fault(number + 1, str(error)) from None


def capped(lines: Iterable[Line]) -> Iterator[Line]:
    """The same lines, for a reader that keeps them all."""
    size = 0
    for line in lines:
        size += len(line[1]) + 1
        if size > limits.TEXT:
            raise Fault(line[0], f"the text is longer than the limit of {limits.TEXT:,} characters")
        yield line


def joined(lines: Iterable[Line]) -> str:
    """The whole text."""
    return "\n".join(text for _, text in lines)


def numbered_matches(pattern: re.Pattern[str], text: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Each match with the number of the line that it starts on."""
    line, position = 1, 0
    for match in pattern.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        yield line, match


def _blocks(path: str) -> Iterator[bytes]:
    if path == "-":
        yield from _standard_input(sys.stdin)
        return
    with open(path, "rb") as file:
        yield from iter(partial(file.read1, _BLOCK), b"")


def _standard_input(stream: Any) -> Iterator[bytes]:
    if stream is None:
        raise OSError("it is closed")
    if hasattr(getattr(stream, "buffer", None), "read1"):
        return iter(partial(stream.buffer.read1, _BLOCK), b"")
    return (line.encode("utf-8", "replace") for line in stream)


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The opening bytes, and all the blocks again. It never waits past the first line end."""
    head = b""
    for block in blocks:
        head += block
        if len(head) >= 256 or b"\n" in block:
            break
    return head[:256], chain([head], blocks)


def _unpacked(blocks: Iterator[bytes]) -> Iterator[bytes]:
    head, blocks = _peek(blocks)
    for magic, advice in _CONTAINERS.items():
        if re.match(magic, head):
            raise _Unreadable(f"the file is {advice}")
    return _gunzipped(blocks) if head.startswith(b"\x1f\x8b") else blocks


def _gunzipped(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Expand each block whole before any of it is parsed, so that a bomb is refused at once."""
    member, room = zlib.decompressobj(wbits=31), limits.GZIP_ALLOWANCE
    for block in blocks:
        room += limits.GZIP_RATIO * len(block)
        while block := (block.lstrip(b"\0") if member.eof else block):
            member = zlib.decompressobj(wbits=31) if member.eof else member
            data = _expanded(member, block, room)
            room, block = room - len(data), member.unused_data
            yield data
    if not member.eof:
        raise _Unreadable("the gzip data is cut short; fetch or compress the file again")


def _expanded(member: zlib._Decompress, block: bytes, room: int) -> bytes:
    try:
        data = member.decompress(block, room + 1)
    except zlib.error as error:
        raise _Unreadable(f"the gzip data is damaged ({error})") from None
    if len(data) > room:
        raise _Unreadable(
            f"the gzip data expands past the limit of {limits.GZIP_ALLOWANCE // 2**20} MiB plus "
            f"{limits.GZIP_RATIO} times its size; if you trust the file, unpack it first"
        )
    return data


def _encoding(head: bytes, asked: str | None) -> str | None:
    """A byte-order mark decides, then the caller, then the opening bytes."""
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    if marked or asked:
        return marked or asked
    if re.match(rb"[^\0]\0[^\0]\0", head):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"\0[^\0]\0[^\0]", head) else _declared(head)


def _declared(head: bytes) -> str | None:
    match = _DECLARED.match(head)
    if match is None or match[1].lower().startswith(b"utf"):  # often stale after an edit
        return None
    if not is_encoding(match[1].decode()):
        raise _Unreadable(f"the encoding {match[1].decode()!r} is unknown; {_NAME_ENCODING}")
    return match[1].decode()


def _decoded(blocks: Iterable[bytes], encoding: str) -> Iterator[str]:
    characters = codecs.getincrementaldecoder(encoding)("surrogateescape")
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    try:
        yield from map(decoder.decode, blocks)
        yield decoder.decode(b"", final=True)
    except UnicodeError:
        raise _Unreadable(f"the text from here on is not {encoding}; {_NAME_ENCODING}") from None


def _cut(texts: Iterable[str]) -> Iterator[str]:
    unfinished = io.StringIO()
    for text in texts:
        text, nul, _ = text.partition("\0")
        *lines, rest = text.split("\n")
        if lines:
            lines[0], unfinished = unfinished.getvalue() + lines[0], io.StringIO()
        yield from lines
        unfinished.write(rest)
        if nul:
            raise _Unreadable(f"found a NUL character; if this is a text file, {_NAME_ENCODING}")
        if unfinished.tell() > limits.TEXT:
            raise _Unreadable(f"the line is longer than the limit of {limits.TEXT:,} characters")
    if unfinished.tell():
        yield unfinished.getvalue()


def _mended(number: int, line: str, encoding: str | None, notes: list[str]) -> str:
    """Drop a byte-order mark, and read bytes that are not UTF-8 as Windows-1252."""
    if encoding is None and _UNDECODED.search(line):
        line = line.translate(_WINDOWS_1252)
        if not notes:
            notes.append(f"line {number} is not UTF-8 and was read as Windows-1252 (--encoding)")
    if _UNDECODED.search(line):
        tried = encoding or "UTF-8 or Windows-1252"
        raise Fault(number, f"the text is not {tried}; {_NAME_ENCODING}")
    return line.removeprefix("\ufeff")
