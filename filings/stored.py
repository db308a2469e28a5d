"""A submission's stored results, as the engine's own objects again."""

from django.db.models import QuerySet

from filings.models.analyses import Analysis, StoredFigures
from filings.models.plans import PREMIUM_FIELDS, Premiums
from ratecalc.development import Development
from ratecalc.figures import Figures
from ratecalc.rates import RateSet
from ratecalc.storage import load_figures


def figures_of(analysis: Analysis) -> Figures:
    return load_figures(StoredFigures.objects.get(analysis=analysis).data)


def development_of(analysis: Analysis) -> Development:
    return Development(figures_of(analysis))


def rate_sets(rates: QuerySet[Premiums]) -> list[RateSet]:
    return [RateSet._make(row) for row in rates.values_list(*PREMIUM_FIELDS)]
