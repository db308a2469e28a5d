"""A submission's stored files and results, as the engine's own objects again."""

import logging

from django.db.models import QuerySet

from filings import storage
from filings.models.analyses import Analysis, StoredFigures
from filings.models.plans import PREMIUM_FIELDS, Premiums
from ratecalc.core.figures import Figures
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
    return load_figures(StoredFigures.objects.get(analysis=analysis).data)


def development_of(analysis: Analysis) -> Development:
    return Development(figures_of(analysis))


def rate_sets(rates: QuerySet[Premiums]) -> list[RateSet]:
    return [RateSet._make(row) for row in rates.values_list(*PREMIUM_FIELDS)]
