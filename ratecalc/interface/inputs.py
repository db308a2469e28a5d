"""Reading the paths that a caller gives."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ratecalc.core.wording import listing
from ratecalc.reading import kinds
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, from_paths
from ratecalc.reading.label_file import InvalidMapping, parse_mappings
from ratecalc.reading.mappings import NO_MAPPINGS, LabelMappings
from ratecalc.reading.packets.reader import as_reviewed
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import Say, quiet, read_all

if TYPE_CHECKING:
    from ratecalc.development.prior import PriorFiling

Paths = str | PathLike[str] | Iterable[str | PathLike[str]]
"""A file, a folder or a zip, or several of them."""


class CannotRead(Exception):
    """The input cannot be used. Each of `args` names a file and the cause."""

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))


def as_paths(paths: Paths) -> list[Path]:
    given: list[object] = [paths]
    if isinstance(paths, Iterable) and not isinstance(paths, str | bytes):
        given = list(paths)
    found = []
    for each in given:
        if not isinstance(each, str | PathLike):
            kind = type(each).__name__
            raise TypeError(f"expected the path of a file, a folder or a zip, not {kind}")
        # To pathlib an empty path is the working directory.
        if each == "":
            raise CannotRead("the path is empty")
        found.append(Path(each))
    if not found:
        raise CannotRead("no path was given")
    return found


def load_files(paths: Sequence[Path]) -> list[Upload]:
    try:
        uploads = from_paths(paths)
    except OSError as error:
        raise CannotRead(f"{error.filename}: {error.strerror}") from error
    except TooMuchInput as error:
        raise CannotRead(str(error)) from error
    if not uploads:
        raise CannotRead(f"{listing(map(str, paths))}: no files found")
    return uploads


def load_mappings(path: str | PathLike[str] | None) -> LabelMappings:
    if path is None:
        return NO_MAPPINGS
    try:
        return parse_mappings(Path(path).read_bytes())
    except OSError as error:
        raise CannotRead(f"{path}: {error.strerror}") from error
    except InvalidMapping as error:
        raise CannotRead(f"{path}: {error}") from error


def read_files(
    uploads: list[Upload], mappings: LabelMappings = NO_MAPPINGS, say: Say | None = None
) -> list[Reading]:
    with ThreadPoolExecutor(1) as pool:
        readings = pool.submit(lambda: list(read_all(uploads, mappings, say or quiet)))
        # pandas takes as long to import as the child takes to read a filing.
        import_module("ratecalc.analysis")
        return readings.result()


def at_submission(readings: list[Reading], number: int | None) -> list[Reading]:
    """With each packet set to be reviewed as of that submission."""
    if number is None:
        return readings
    if not any(reading.packet for reading in readings):
        raise CannotRead("only a packet holds several submissions")
    try:
        return [as_reviewed(reading, number) for reading in readings]
    except ValueError as error:
        raise CannotRead(str(error)) from None


def read_paths(paths: Sequence[Path]) -> list[Reading]:
    return read_files(load_files(paths))


def read_prior(path: Paths) -> "PriorFiling":
    readings = read_paths(as_paths(path))

    from ratecalc.development.bundle import Bundle
    from ratecalc.development.prior import PriorFiling

    bundle = Bundle(readings)
    if problems := reading_problems(bundle.documents):
        raise CannotRead(f"last year's filing: {' '.join(problems)}")
    return PriorFiling.of(bundle)


def reading_problems(documents: Sequence[Reading]) -> list[str]:
    """Why the input does not count as read; empty where it does."""
    errors = [f"{document.file}: {document.error}" for document in documents if document.error]
    if not errors and all(document.kind == kinds.SUPPORTING for document in documents):
        files = listing(document.file for document in documents)
        return [f"{files}: not recognized as a URRT, the PA exhibits or another part of a filing."]
    return errors
