"""Bytes to text, in the encodings that Windows and Excel save."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from io import TextIOWrapper
from typing import IO

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 4096
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNSEEN = re.compile(r"[\x00-\x08\x0e-\x1f\ufeff\u200b\xad\ud800-\udfff\ufffe\uffff]")


def decode(data: bytes) -> str | None:
    """None where the bytes are not text."""
    encoding = _declared(data)
    sample = data[:_SAMPLE].decode(encoding or "latin-1", errors="replace").rstrip("\0")
    if not sample or len(_CONTROL.findall(sample)) > len(sample) // 200:
        return None
    if encoding:
        return plain_text(data.decode(encoding, errors="replace"))
    with suppress(UnicodeDecodeError):
        return plain_text(data.decode("utf-8"))
    # Labels and figures are ASCII, which every Windows code page writes alike.
    return plain_text(data.decode("cp1252", errors="replace"))


def plain_text(text: str) -> str:
    """One kind of line end, and none of the characters that a database or a page refuses."""
    return _UNSEEN.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def lines_of(file: IO[bytes]) -> Iterator[str]:
    """As `decode`, for a file too large to hold."""
    sample = file.read(_SAMPLE)
    file.seek(0)
    if decode(sample) is None:
        return iter(())
    return TextIOWrapper(file, _declared(sample) or "utf-8", errors="replace")


def _declared(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in every other byte.
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return ""
