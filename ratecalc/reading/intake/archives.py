"""Opening a zip without trusting what it says of itself."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from urllib.parse import unquote

from defusedxml import ElementTree

from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import DAMAGED, ENCRYPTED, UnreadableFile

_ENTRY = b"PK\x01\x02"
# Only these unpack a bounded amount at a time.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_LINKS = "_rels/.rels"
_CANNOT_UNPACK = "The zip is damaged, or packed by a method that cannot be read. Zip it anew."


def open_zip(data: bytes) -> zipfile.ZipFile:
    """Raises UnreadableFile."""
    # Counted first, because listing a million entries takes a gigabyte.
    if data.count(_ENTRY) > limits.ZIP_ENTRIES:
        raise UnreadableFile(f"It holds more than the limit of {limits.ZIP_ENTRIES:,} entries.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise UnreadableFile(DAMAGED) from error
    entries = archive.infolist()
    if any(entry.flag_bits & 1 for entry in entries):
        raise UnreadableFile(ENCRYPTED)
    if any(entry.compress_type not in _METHODS for entry in entries):
        raise UnreadableFile(_CANNOT_UNPACK)
    unpacked = sum(entry.file_size for entry in entries)
    if unpacked > limits.UNPACKED_BYTES:
        raise UnreadableFile(
            f"It unpacks to more than the limit of {limits.megabytes(limits.UNPACKED_BYTES)}."
        )
    if unpacked > max(limits.PACKING_FLOOR, limits.PACKING_RATIO * len(data)):
        raise UnreadableFile(
            f"It unpacks to more than the limit of {limits.PACKING_RATIO} times its size."
        )
    return archive


def main_part(archive: zipfile.ZipFile) -> str:
    """The part that an Office file links to as its document, or ''. Raises UnreadableFile."""
    present = {name.lower(): name for name in archive.namelist()}
    if _LINKS not in present:
        return ""
    try:
        links = ElementTree.fromstring(unzip(archive, archive.getinfo(present[_LINKS])))
    except (SyntaxError, LookupError, ValueError) as error:
        raise UnreadableFile(DAMAGED) from error
    for link in links:
        if link.get("Type", "").endswith("/officeDocument"):
            path = posixpath.normpath(unquote(link.get("Target", ""))).lstrip("/").lower()
            if path not in present:
                raise UnreadableFile(DAMAGED)
            return present[path]
    return ""


def unzip(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Never more than the entry declares; `ZipFile.read` unpacks 2 GB before it looks."""
    return b"".join(unzip_in_pieces(archive, entry, entry.file_size))


def unzip_in_pieces(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, size: int) -> Iterator[bytes]:
    try:
        with archive.open(entry) as packed:
            while piece := packed.read(size):
                yield piece
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError, ValueError) as error:
        raise UnreadableFile(_CANNOT_UNPACK) from error
