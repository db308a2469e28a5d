"""Storing the rates that stand, by the rule in `reviews.rates.standing`.

An approval or a revocation works them out afresh, and changes only the rows that differ.
"""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from datetime import date, datetime, timedelta

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.models.filings import Filing
from filings.models.plans import PREMIUM_FIELDS
from filings.stored import rate_sets
from ratecalc.core.wording import listing
from ratecalc.rating.periods import Period, by_year, uncovered
from reviews.models.approved_rates import ApprovedPlan, ApprovedRate, RateChange, RateClock
from reviews.models.decisions import Disposition
from reviews.rates.standing import standing_approvals, with_decisions
from reviews.services.approved_plans import copy_plans

_BATCH = 500


@transaction.atomic
def put_in_force(disposition: Disposition) -> None:
    """A plan never has two prices on one date, and loses none to another filing.

    Every other approval waits from here until the caller commits, so call it last.
    """
    # One moment for the decision and its rates, so that no release can fall between them.
    disposition.decided_at = _next_moment()
    disposition.save(update_fields=["decided_at"])
    _replace(disposition, _filed(disposition), disposition.decided_at)


@transaction.atomic
def take_out_of_force(approval: Disposition) -> datetime:
    """Returns the moment. The rates of an earlier effective date that it covered apply again."""
    moment = _next_moment()
    _replace(approval, [], moment)
    return moment


def _replace(disposition: Disposition, filed: list[ApprovedRate], moment: datetime) -> None:
    """`filed` takes the place of whatever was approved for the same effective date."""
    filing = disposition.filing
    ours = ApprovedRate.objects.filter(carrier=filing.carrier_id, market=filing.market)
    filings = with_decisions(Filing.objects.filter(carrier=filing.carrier_id, market=filing.market))
    approvals = standing_approvals(filings)
    replaced = ours.filter(disposition__filing__effective_date=filing.effective_date)
    years = {rate.effective_date.year for rate in filed}
    years |= {day.year for day in replaced.dates("effective_date", "year")}
    ours = ours.filter(effective_date__year__in=years)

    layers = {
        day: list(ours.filter(disposition=approvals[other.pk], is_remainder=False).order_by("pk"))
        for other in filings
        if other.pk in approvals and (day := other.effective_date) and day != filing.effective_date
    }
    if filed:
        _refuse_clashes(disposition, filed, layers)
    assert filing.effective_date is not None
    layers[filing.effective_date] = filed

    wanted = {_identity(rate): rate for rate in _showing(layers)}
    standing = {_identity(rate): rate.pk for rate in ours.in_force().defer(*PREMIUM_FIELDS[-3:])}
    outdated = [pk for identity, pk in standing.items() if identity not in wanted]
    for start in range(0, len(outdated), _BATCH):
        ours.filter(pk__in=outdated[start : start + _BATCH]).update(superseded_at=moment)

    # What a later filing covers is kept too: it shows again if that filing is ever cut short.
    covered = [rate for rate in filed if _identity(rate) not in wanted]
    for rate in covered:
        rate.superseded_at = moment
    added = covered + [rate for identity, rate in wanted.items() if identity not in standing]
    for rate in added:
        rate.approved_at = moment
    ApprovedRate.objects.bulk_create(sorted(added, key=_identity), batch_size=_BATCH)
    RateChange.objects.bulk_create(
        RateChange(
            carrier_id=filing.carrier_id,
            market=filing.market,
            effective_date=date(year, 1, 1),
            approved_at=moment,
        )
        for year in years
    )


def _next_moment() -> datetime:
    """Later than any before, even if this host's clock is behind another's."""
    clock, _ = RateClock.objects.select_for_update().get_or_create(pk=1)
    clock.last_approval = max(timezone.now(), clock.last_approval + timedelta(microseconds=1))
    clock.save()
    return clock.last_approval


def _filed(disposition: Disposition) -> list[ApprovedRate]:
    """Cut at the year's end, as each year is released by itself."""
    sets = rate_sets(disposition.submission.rates.all())
    plans = copy_plans(disposition, sets)
    return [
        ApprovedRate(
            disposition=disposition,
            approved_plan=plans[each.plan],
            carrier_id=disposition.filing.carrier_id,
            market=disposition.filing.market,
            **dict(zip(PREMIUM_FIELDS, (*each[:2], *period, *each[4:]), strict=True)),
        )
        for each in sets
        for period in by_year((each.effective, each.expiration))
    ]


def _refuse_clashes(
    disposition: Disposition, filed: list[ApprovedRate], layers: dict[date, list[ApprovedRate]]
) -> None:
    filing = disposition.filing
    assert filing.plan_year is not None
    years = {rate.effective_date.year for rate in filed}
    if past := {day.year for day in layers if day.year < filing.plan_year} & years:
        raise Refused(
            f"The filing is for {filing.plan_year}, but its rates table has dates in {min(past)}, "
            "for which rates are already approved."
        )
    elsewhere = ApprovedRate.objects.in_force().filter(
        effective_date__year__in=years,
        plan_id__in=ApprovedPlan.objects.filter(disposition=disposition).values("hios_id"),
    )
    elsewhere = elsewhere.exclude(carrier=filing.carrier_id, market=filing.market)
    if plans := sorted(set(elsewhere.values_list("plan_id", flat=True))):
        raise Refused(f"Rates are in force in another market for {listing(plans)}.")


def _showing(layers: dict[date, list[ApprovedRate]]) -> Iterator[ApprovedRate]:
    """What no higher layer covers. A stored row comes back as an unsaved remainder of itself."""
    covered: dict[tuple[str, int], list[Period]] = defaultdict(list)
    for day in sorted(layers, reverse=True):
        for rate in layers[day]:
            period = rate.effective_date, rate.expiration_date
            above = covered[rate.plan_id, rate.rating_area]
            for part in uncovered(period, above):
                yield rate if part == period and rate.pk is None else _remainder(rate, part)
            above.append(period)


def _remainder(rate: ApprovedRate, period: Period) -> ApprovedRate:
    part = copy(rate)
    part.pk, part.superseded_at, part.is_remainder = None, None, True
    part.effective_date, part.expiration_date = period
    return part


def _identity(rate: ApprovedRate) -> tuple[str, int, date, date, int]:
    period = rate.effective_date, rate.expiration_date
    return rate.plan_id, rate.rating_area, *period, rate.disposition_id
