"""Files leave only as attachments."""

import io
import re
from pathlib import PurePosixPath
from typing import IO

from django.http import FileResponse

from filings.errors import Refused
from filings.stored import LostFile, bytes_of

_UNSAFE = re.compile(r'[<>:"/\\|?*]')
_LONGEST_STEM = 120


def safe_name(name: str) -> str:
    """One name, which any system saves in place and shows as it is."""
    shown = "".join(c if c.isprintable() else "_" for c in _UNSAFE.sub("_", name))
    path = PurePosixPath(shown.strip(". ") or "_")
    return path.stem.encode()[:_LONGEST_STEM].decode(errors="ignore") + path.suffix[:20]


def attachment(content: bytes | IO[bytes], name: str) -> FileResponse:
    response = FileResponse(
        io.BytesIO(content) if isinstance(content, bytes) else content,
        as_attachment=True,
        filename=safe_name(name),
        content_type="application/octet-stream",
    )
    response["Cache-Control"] = "private, no-store"
    return response


def stored_attachment(sha256: str, name: str) -> FileResponse:
    try:
        return attachment(bytes_of(sha256), name)
    except LostFile as error:
        raise Refused(str(error)) from error
