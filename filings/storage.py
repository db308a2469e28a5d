"""Documents' bytes, stored under their SHA-256."""

import errno
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, default_storage

from ratecalc.reading.intake import limits

_HASH = re.compile("[0-9a-f]{64}")


class DamagedDocument(Exception):
    pass


class DurableStorage(FileSystemStorage):
    """A file is either whole and on disk, or absent, whenever the process dies."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: "File[Any]") -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        with whole_file(path) as file:
            file.writelines(content.chunks())
        # The folder may be new too.
        _sync_folder(path.parent.parent)
        return name

    def probe(self) -> None:
        Path(self.location).mkdir(parents=True, exist_ok=True)
        if shutil.disk_usage(self.location).free < limits.FILE_BYTES:
            raise OSError(errno.ENOSPC, "There is no room for a file of the largest size")


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A file that only its owner can read, and that takes this name once it is all on disk."""
    handle, partial = tempfile.mkstemp(dir=path.parent, suffix=".partial")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)
    _sync_folder(path.parent)


def _sync_folder(path: Path) -> None:
    if os.name == "posix":
        folder = os.open(path, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def storage_name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def store(data: bytes) -> str:
    """Returns the hash. Call it before the transaction that refers to it."""
    sha256 = hashlib.sha256(data).hexdigest()
    # That the name exists is not enough: an upload must never rest on a damaged copy.
    if fault_of(sha256):
        default_storage.save(storage_name(sha256), ContentFile(data))
    return sha256


def load(sha256: str) -> bytes:
    with default_storage.open(storage_name(sha256)) as file:
        data: bytes = file.read()
    if hashlib.sha256(data).hexdigest() != sha256:
        raise DamagedDocument(f"The stored copy of {sha256} does not match its hash.")
    return data


def fault_of(sha256: str) -> str:
    """Empty where the stored copy is sound."""
    try:
        load(sha256)
    except FileNotFoundError:
        return "missing"
    except DamagedDocument:
        return "damaged"
    return ""


def stored_hashes() -> Iterator[str]:
    with suppress(FileNotFoundError):
        for folder in default_storage.listdir("")[0]:
            yield from filter(_HASH.fullmatch, default_storage.listdir(folder)[1])


def probe() -> None:
    """Raises OSError unless an upload could be stored now."""
    default_storage.probe()  # type: ignore[attr-defined]
