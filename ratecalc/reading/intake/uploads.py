"""Turning what was sent (files, folders, zips) into a flat list of named files."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ratecalc.reading.intake import limits
from ratecalc.reading.intake.archives import open_zip, unzip
from ratecalc.reading.intake.containers import sniff
from ratecalc.reading.intake.errors import UnreadableFile

_LITTER = {"thumbs.db", "desktop.ini"}


class Upload(NamedTuple):
    name: str
    data: bytes


class TooMuchInput(Exception):
    """The whole upload is refused: it is past a stated limit."""


def is_litter(path: str) -> bool:
    """Excel's lock files, and what operating systems leave in folders."""
    parts = PurePosixPath(path).parts
    return any(
        part.startswith(("~$", "._", ".~lock", ".DS_Store", ".git")) or part == "__MACOSX"
        for part in parts
    ) or any(name.lower() in _LITTER for name in parts[-1:])


def check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise TooMuchInput(
            f"{name} is {limits.megabytes(size)}; "
            f"the limit for one file is {limits.megabytes(limits.FILE_BYTES)}."
        )


def check_count(count: int) -> None:
    if count > limits.FILES:
        raise TooMuchInput(f"A submission can hold at most {limits.FILES} files.")


def check_total(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise TooMuchInput(
            f"A submission can hold at most {limits.megabytes(limits.UNPACKED_BYTES)}, unpacked."
        )


def zip_members(data: bytes, taken: int = 0) -> list[Upload]:
    """The files of a zip, under their paths inside it, beside `taken` bytes of other files.

    Raises UnreadableFile, and TooMuchInput where together they are too large.
    """
    archive = open_zip(data)
    entries = {
        entry: entry.filename.replace("\\", "/")
        for entry in archive.infolist()
        if not entry.is_dir()
    }
    entries = {entry: path for entry, path in entries.items() if not is_litter(path)}
    if not entries:
        raise UnreadableFile("The zip holds no files.")
    for path in entries.values():
        if path.startswith("/") or ".." in PurePosixPath(path).parts or path[1:2] == ":":
            raise UnreadableFile(
                f"The zip holds a path that leaves it ({printable(path)}). Zip it anew."
            )
    try:
        check_count(len(entries))
        for entry, path in entries.items():
            check_size(path, entry.file_size)
    except TooMuchInput as error:
        raise UnreadableFile(str(error)) from error
    check_total(taken + sum(entry.file_size for entry in entries))
    return [Upload(path, unzip(archive, entry)) for entry, path in entries.items()]


def unpack(uploads: Iterable[Upload]) -> list[Upload]:
    """Replace each zip by its files, drop litter, and give each file a short, distinct name.

    A zip that cannot be unpacked stays as it is, so that it is kept and its reader says why.
    Raises TooMuchInput.
    """
    return list(_distinctly_named(list(unpacked(uploads))))


def unpacked(uploads: Iterable[Upload]) -> Iterator[Upload]:
    """As `unpack`, under their whole paths, holding only one upload at a time."""
    count = taken = 0
    for upload in uploads:
        if is_litter(upload.name):
            continue
        check_size(upload.name, len(upload.data))
        try:
            files = zip_members(upload.data, taken) if sniff(upload.data) == "zip" else [upload]
        except UnreadableFile:
            files = [upload]
        count, taken = count + len(files), taken + sum(len(file.data) for file in files)
        check_count(count)
        check_total(taken)
        yield from files


def _distinctly_named(files: list[Upload]) -> Iterator[Upload]:
    base_names = [PurePosixPath(file.name).name for file in files]
    taken: set[str] = set()
    for file, base_name in zip(files, base_names, strict=True):
        wanted = printable(base_name if base_names.count(base_name) == 1 else file.name)
        name = free_name(wanted, taken)
        taken.add(name)
        yield Upload(name, file.data)


def free_name(wanted: str, taken: set[str]) -> str:
    """As wanted, or numbered: "rates (2).xlsx"."""
    name, copy, suffix = wanted, 1, PurePosixPath(wanted).suffix
    while name in taken:
        copy += 1
        name = f"{wanted.removesuffix(suffix)} ({copy}){suffix}"
    return name


def distinct_names(paths: list[str]) -> list[str]:
    """The names that `unpack` would give to files at these paths."""
    return [file.name for file in _distinctly_named([Upload(path, b"") for path in paths])]


def printable(name: str) -> str:
    return "".join(c if c.isprintable() else " " for c in name).strip()[-200:] or "unnamed"


def from_paths(paths: Iterable[Path]) -> list[Upload]:
    """Files, and all the files under folders. Raises OSError and TooMuchInput."""
    found: list[tuple[str, Path]] = []
    for path in paths:
        if path.is_dir():
            inside = (file for file in sorted(path.rglob("*")) if file.is_file())
            found += [(file.relative_to(path).as_posix(), file) for file in inside]
        else:
            found.append((path.name, path))
    found = [(name, path) for name, path in found if not is_litter(name)]
    check_count(len(found))
    for name, path in found:
        check_size(name, path.stat().st_size)
    check_total(sum(path.stat().st_size for _, path in found))
    return unpack(Upload(name, path.read_bytes()) for name, path in found)
