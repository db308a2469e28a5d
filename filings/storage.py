"""Documents' bytes, stored under their SHA-256."""

import hashlib
import os
import tempfile
from pathlib import Path
from typing import IO, Any

from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, default_storage


class DamagedDocument(Exception):
    pass


class DurableStorage(FileSystemStorage):
    """A file is either whole and on disk, or absent, whenever the process dies."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: "File[Any]") -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, partial = tempfile.mkstemp(dir=path.parent, suffix=".partial")
        try:
            with os.fdopen(handle, "wb") as file:
                file.writelines(content.chunks())
                file.flush()
                os.fsync(file.fileno())
            Path(partial).replace(path)
        finally:
            Path(partial).unlink(missing_ok=True)
        if os.name == "posix":
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        return name


def storage_name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def store(data: bytes) -> str:
    """Returns the hash. Call it before the transaction that refers to it."""
    sha256 = hashlib.sha256(data).hexdigest()
    if not default_storage.exists(storage_name(sha256)):
        default_storage.save(storage_name(sha256), ContentFile(data))
    return sha256


def open_stored(sha256: str) -> IO[bytes]:
    return default_storage.open(storage_name(sha256))


def load(sha256: str) -> bytes:
    with open_stored(sha256) as file:
        data = file.read()
    if hashlib.sha256(data).hexdigest() != sha256:
        raise DamagedDocument(f"The stored copy of {sha256} does not match its hash.")
    return data
