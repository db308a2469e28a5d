"""Files leave only as attachments."""

import hashlib
import io
import re
import tempfile
from base64 import b64encode
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import IO

from django.http import FileResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from filings.errors import Refused
from filings.stored import LostFile, bytes_of

_UNSAFE = re.compile(r'[<>:"/\\|?*]')
_LONGEST_STEM = 120
_IN_MEMORY_BYTES = 8 * 1024 * 1024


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


def streamed_attachment(chunks: Iterable[bytes], name: str) -> StreamingHttpResponse:
    """For a format that shows by itself whether it is whole, as a zip does."""
    headers = {
        "Content-Disposition": content_disposition_header(True, safe_name(name)) or "",
        "Cache-Control": "private, no-store",
    }
    return StreamingHttpResponse(chunks, "application/octet-stream", headers=headers)


def measured(chunks: Iterable[bytes], content_type: str) -> FileResponse:
    """With its length and digest. Without them, a CSV cut short by a proxy looks whole."""
    file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (the response closes it)
    digest = hashlib.sha256()
    for chunk in chunks:
        file.write(chunk)
        digest.update(chunk)
    file.seek(0)
    response = FileResponse(file, content_type=content_type)
    response.block_size = 256 * 1024
    response["Repr-Digest"] = f"sha-256=:{b64encode(digest.digest()).decode()}:"
    return response


def stored_attachment(sha256: str, name: str) -> FileResponse:
    try:
        return attachment(bytes_of(sha256), name)
    except LostFile as error:
        raise Refused(str(error)) from error
