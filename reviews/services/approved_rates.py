"""Putting an approved submission's rates in force."""

from django.db.models import Max, Min, Q

from filings.errors import Refused
from filings.models.people import Carrier
from filings.models.plans import PREMIUM_FIELDS
from reviews.models.approved_rates import ApprovedRate
from reviews.models.decisions import Disposition


def put_in_force(disposition: Disposition) -> None:
    """Called inside the approval's transaction. A plan never has two prices on one date."""
    filing, filed = disposition.filing, disposition.submission.rates
    Carrier.objects.select_for_update(no_key=True).get(pk=filing.carrier_id)
    span = filed.aggregate(first=Min("effective_date"), last=Max("expiration_date"))
    overlapping = Q(effective_date__lte=span["last"], expiration_date__gte=span["first"])
    standing = ApprovedRate.objects.in_force().filter(carrier=filing.carrier, market=filing.market)
    outdated = standing.filter(overlapping | Q(disposition__filing=filing))
    outlasting = Q(effective_date__lt=span["first"]) | Q(expiration_date__gt=span["last"])
    if outdated.exclude(disposition__filing=filing).filter(outlasting).exists():
        raise Refused("These rates cover only part of a period for which rates are in force.")
    outdated.update(superseded_at=disposition.decided_at)
    ApprovedRate.objects.bulk_create(
        ApprovedRate(
            disposition=disposition,
            carrier=filing.carrier,
            market=filing.market,
            approved_at=disposition.decided_at,
            **premiums,
        )
        for premiums in filed.values(*PREMIUM_FIELDS)
    )
