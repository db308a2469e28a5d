"""Work that follows from an analysis alone is done once, by a worker, and kept in the cache table.

Nothing is lost with the cache: a page that finds nothing there does the work itself.
"""

import hashlib
import io
import pickle
import zlib
from collections.abc import Callable
from enum import IntEnum, auto
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, Generic, TypeVar, TypeVarTuple

from django.core.cache import cache as store

from filings.jobs.broker import publish_after_commit
from filings.models.filings import Submission
from ratecalc.core.collector import collector_paused
from ratecalc.core.fields import Dimension, Field
from ratecalc.core.units import UNITS, Unit
from ratecalc.templates import FIELDS

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")
Preparation = Callable[[Submission], object]

PREPARE_TASK = "filings.prepare"
_SECONDS = 180 * 24 * 60 * 60
"""A season."""
_PACKAGES = ("ratecalc", "filings", "reviews")


class Stage(IntEnum):
    """A worker lets go of the figures between stages, which would not fit in memory together."""

    FILES = auto()
    COMPARISONS = auto()
    PAGES = auto()


_PREPARATIONS: dict[Preparation, Stage] = {}


class Packed(Generic[T]):
    """A value that is unpacked only when asked for, so that a page opens only its own part."""

    def __init__(self, value: T) -> None:
        pickled = io.BytesIO()
        with collector_paused():
            _Pickler(pickled).dump(value)
        self._bytes = zlib.compress(pickled.getbuffer(), 1)

    def open(self) -> T:
        with collector_paused():
            value: T = pickle.loads(zlib.decompress(self._bytes))
        return value


def kept(function: Callable[[*Arguments], T]) -> Callable[[*Arguments], T]:
    """Its result may depend only on its arguments: on a submission's analysis, on others' repr."""

    @wraps(function)
    def look_up(*arguments: *Arguments) -> T:
        if any(isinstance(each, Submission) and not each.analysis_id for each in arguments):
            return function(*arguments)
        key = _key(function, arguments)
        if packed := store.get(key):
            found: T = packed.open()
            return found
        result = function(*arguments)
        store.set(key, Packed(result), _SECONDS)
        return result

    return look_up


def if_kept(function: Callable[[*Arguments], T], *arguments: *Arguments) -> T | None:
    """For work that is worth a worker's while, but more than any one page should wait for."""
    packed: Packed[T] | None = store.get(_key(function, arguments))
    return packed.open() if packed else None


def ahead(
    function: Callable[[Submission], T], stage: Stage = Stage.PAGES
) -> Callable[[Submission], T]:
    """A worker calls it, so that what it keeps is there for a submission's first view."""
    _PREPARATIONS[function] = stage
    return function


def ahead_in(stage: Stage) -> Callable[[Callable[[Submission], T]], Callable[[Submission], T]]:
    return partial(ahead, stage=stage)


def prepare_later(submission: Submission) -> None:
    """A task of its own, so that the analyses that are waiting go first."""
    publish_after_commit(PREPARE_TASK, submission.pk, submission.analysis_id, last=True)


def preparations(stage: Stage | None = None) -> list[Preparation]:
    return [each for each, its in _PREPARATIONS.items() if stage in (None, its)]


def get_ready() -> None:
    """Do now what the first look-up would wait for."""
    _code()


def _key(function: Callable[..., object], arguments: tuple[object, ...]) -> str:
    # With the submission's number, as what is kept may link to its pages.
    named = (
        (each.filing_id, each.number, each.analysis and each.analysis.identity)
        if isinstance(each, Submission)
        else each
        for each in arguments
    )
    asked = _code(), function.__module__, function.__name__, *named
    # A full table drops the keys that sort first. These go before the counts of sign-ins.
    return f"ahead:{hashlib.sha256(repr(asked).encode()).hexdigest()}"


@cache
def _code() -> str:
    """What another release kept may be of another shape, or wrong."""
    root, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(path for name in _PACKAGES for path in (root / name).rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


@cache
def _declared() -> dict[tuple[str, str], object]:
    """The engine tells these apart by identity, so they are kept by name."""
    dimensions = {each for field in FIELDS.values() for each in field.dimensions}
    return {
        **{("field", id): field for id, field in FIELDS.items()},
        **{("unit", name): unit for name, unit in UNITS.items()},
        **{("dimension", each.name): each for each in dimensions},
    }


def _named(kind: str, name: str) -> object:
    return _declared()[kind, name]


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Field):
            name = "field", value.id
        elif isinstance(value, Unit | Dimension):
            name = "unit" if isinstance(value, Unit) else "dimension", value.name
        else:
            return NotImplemented
        return (_named, name) if _declared().get(name) is value else NotImplemented
