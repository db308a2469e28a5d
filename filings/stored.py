"""A submission's stored files and results, as the engine's own objects again."""

import logging
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import orjson
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from filings import storage
from filings.models.analyses import Analysis, StoredFigures
from filings.models.plans import PREMIUM_FIELDS, Premiums
from ratecalc.core.collector import collector_paused
from ratecalc.core.figures import Figures
from ratecalc.core.memo import Memo
from ratecalc.development.graph import Development
from ratecalc.rating.rates import RateSet
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.templates.storage import load_figures

log = logging.getLogger(__name__)


class LostFile(UnreadableFile):
    def __init__(self) -> None:
        super().__init__(
            "The stored copy of this file is missing or damaged. Ask the Department to restore it."
        )


def bytes_of(sha256: str) -> bytes:
    """Raises LostFile. An outage of the store is not a lost file, and is left to rise."""
    try:
        return storage.load(sha256)
    except (FileNotFoundError, storage.DamagedDocument) as error:
        log.error("Document %s is missing or damaged", sha256)
        raise LostFile from error


def figures_of(analysis: Analysis) -> Figures:
    # As text: orjson decodes it several times faster than the JSON field would.
    stored = StoredFigures.objects.values_list(Cast("data", TextField()), flat=True)
    with collector_paused():
        data = orjson.loads(stored.get(analysis=analysis))
        return load_figures(data | {"figures": _emptying(data["figures"])})


def _emptying(rows: list[object]) -> Iterator[object]:
    """So that each figure takes the memory that the rows before it have left."""
    rows.reverse()
    while rows:
        yield rows.pop()


def development_of(analysis: Analysis) -> Development:
    return Development(figures_of(analysis))


def rate_sets(rates: QuerySet[Premiums]) -> list[RateSet]:
    arrays = (Cast(name, TextField()) for name in PREMIUM_FIELDS[-3:])
    # Every set lists the same ages, so one list serves them all.
    ages = Memo(orjson.loads)
    return [
        RateSet._make((*row[:4], ages[row[4]], *(text and orjson.loads(text) for text in row[5:])))
        for row in rates.values_list(*PREMIUM_FIELDS[:-3], *arrays)
    ]


class RatesOnDemand(Sequence[RateSet]):
    """Read when first looked at. Most pages that want a submission's figures want no rate."""

    def __init__(self, rates: QuerySet[Premiums]) -> None:
        self._rates = rates

    @cached_property
    def _sets(self) -> list[RateSet]:
        with collector_paused():
            return rate_sets(self._rates)

    def __getitem__(self, at: Any) -> Any:
        return self._sets[at]

    def __iter__(self) -> Iterator[RateSet]:
        return iter(self._sets)

    def __len__(self) -> int:
        return len(self._sets)
