"""Reading the paths that a command is given."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ratecalc.core.wording import listing
from ratecalc.reading import kinds
from ratecalc.reading.intake.uploads import TooMuchInput, from_paths
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import read_all

if TYPE_CHECKING:
    from ratecalc.development.prior import PriorFiling

UNREADABLE = 2


class CannotRead(Exception):
    pass


def read_paths(paths: Sequence[Path]) -> list[Reading]:
    try:
        uploads = from_paths(paths)
    except OSError as error:
        raise CannotRead(f"{error.filename}: {error.strerror}") from error
    except TooMuchInput as error:
        raise CannotRead(str(error)) from error
    if not uploads:
        raise CannotRead(f"{listing(map(str, paths))}: no files found")
    with ThreadPoolExecutor(1) as pool:
        readings = pool.submit(lambda: list(read_all(uploads)))
        # pandas takes as long to import as the child takes to read a filing.
        import_module("ratecalc.analysis")
        return readings.result()


def read_prior(path: Path) -> "PriorFiling":
    readings = read_paths([path])

    from ratecalc.development.bundle import Bundle
    from ratecalc.development.prior import PriorFiling

    bundle = Bundle(readings)
    if problems := complaints(bundle.documents):
        raise CannotRead(f"last year's filing: {' '.join(problems)}")
    return PriorFiling.of(bundle)


def complaints(documents: Sequence[Reading]) -> list[str]:
    """Why the input does not count as read; empty where it does."""
    errors = [f"{document.file}: {document.error}" for document in documents if document.error]
    if not errors and all(document.kind == kinds.SUPPORTING for document in documents):
        files = listing(document.file for document in documents)
        return [f"{files}: not recognized as a URRT, the PA exhibits or another part of a filing."]
    return errors
