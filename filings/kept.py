"""Work that follows from an analysis alone is done once, by a worker, and kept in the cache table.

Nothing is lost with the cache: a page that finds nothing there does the work itself.
"""

import hashlib
import io
import pickle
import zlib
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, TypeVarTuple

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
_PREPARATIONS: list[Preparation] = []


def kept(function: Callable[[*Arguments], T]) -> Callable[[*Arguments], T]:
    """Its result may depend only on its arguments: on a submission's analysis, on others' repr."""

    @wraps(function)
    def look_up(*arguments: *Arguments) -> T:
        if any(isinstance(each, Submission) and not each.analysis_id for each in arguments):
            return function(*arguments)
        asked = _code(), function.__module__, function.__name__, *map(_identity, arguments)
        key = f"kept:{hashlib.sha256(repr(asked).encode()).hexdigest()}"
        if packed := store.get(key):
            with collector_paused():
                found: T = _Unpickler(io.BytesIO(zlib.decompress(packed))).load()
            return found
        result, pickled = function(*arguments), io.BytesIO()
        with collector_paused():
            _Pickler(pickled).dump(result)
        store.set(key, zlib.compress(pickled.getbuffer(), 1), _SECONDS)
        return result

    return look_up


def ahead(function: Callable[[Submission], T]) -> Callable[[Submission], T]:
    """A worker calls it, so that what it keeps is there for a submission's first view."""
    _PREPARATIONS.append(function)
    return function


def prepare_later(submission: Submission) -> None:
    """A task of its own, so that the analyses that are waiting go first."""
    publish_after_commit(PREPARE_TASK, submission.pk, submission.analysis_id)


def preparations() -> list[Preparation]:
    return list(_PREPARATIONS)


def _identity(argument: object) -> object:
    if isinstance(argument, Submission) and argument.analysis:
        # The time tells apart the rows of two databases, as after a restore.
        return argument.analysis.pk, argument.analysis.finished_at
    return argument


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


class _Pickler(pickle.Pickler):
    def persistent_id(self, value: object) -> tuple[str, str] | None:
        if isinstance(value, Field):
            name = "field", value.id
        elif isinstance(value, Unit | Dimension):
            name = "unit" if isinstance(value, Unit) else "dimension", value.name
        else:
            return None
        return name if _declared().get(name) is value else None


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, name: Any) -> object:
        return _declared()[name]
