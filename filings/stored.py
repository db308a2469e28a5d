"""A submission's stored files and results, as the engine's own objects again."""

import logging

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
        return load_figures(orjson.loads(stored.get(analysis=analysis)))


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
