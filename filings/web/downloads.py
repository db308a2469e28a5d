"""Files leave only as attachments."""

import io
from pathlib import PurePosixPath
from typing import IO

from django.http import FileResponse

from filings.errors import Refused
from filings.stored import LostFile, bytes_of


def attachment(content: bytes | IO[bytes], name: str) -> FileResponse:
    response = FileResponse(
        io.BytesIO(content) if isinstance(content, bytes) else content,
        as_attachment=True,
        filename=PurePosixPath(name).name,
        content_type="application/octet-stream",
    )
    response["Cache-Control"] = "private, no-store"
    return response


def stored_attachment(sha256: str, name: str) -> FileResponse:
    try:
        return attachment(bytes_of(sha256), name)
    except LostFile as error:
        raise Refused(str(error)) from error
