"""A rating area's priced plans, held in memory, so that a quote reads no rate from the database.

A list is kept under all that it depends on: the reader's snapshot, cut at the last approval, and
the carriers' names. So it is never stale, in any process.
"""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

import orjson
from django.db import connection
from django.utils import timezone

from filings.models.people import User
from ratecalc.pennsylvania.counties import County, counties_in
from reviews.models.approved_rates import ApprovedPlan, ApprovedRate, RateClock
from reviews.rates.quotes import notes_on
from reviews.rates.snapshots import BEGINNING, Snapshot

_LISTS_HELD = 40
"""Nine areas of two markets, for the public and for the exchange."""
# By hand, as building a query takes the ORM longer than a quote takes to price.
_STATE = """
    SELECT issuer_id, name, (SELECT max(last_approval) FROM reviews_rateclock)
    FROM filings_carrier ORDER BY id
"""
_RELEASES = "SELECT * FROM reviews_release WHERE plan_year = %s AND market = %s AND at <= %s"


class Offer(NamedTuple):
    """Shared between requests: never change it."""

    plan_id: str
    effective: date
    expiration: date
    cents: tuple[Sequence[int], Sequence[int]]
    """By age band: without tobacco, and with it."""
    notes: dict[str, list[str]]
    """By the FIPS code of each county in which it is sold."""
    zip_codes: dict[str, list[str]]
    """Of those served only in part."""
    notes_within: list[str]
    """For a household known to live in the part served."""
    described: dict[str, Any]
    """What a quote says of it, whoever asks."""
    opening: str = ""
    """The same, by `left_open`."""


PriceList = dict[tuple[str, ...], list[Offer]]
"""By age bands, which nearly all plans share."""


def price_list(early: User | None, year: int, market: str, county: County) -> PriceList:
    """Name a user only if they may see rates before release."""
    with connection.cursor() as cursor:
        cursor.execute(_STATE)
        state = tuple(cursor.fetchall())
        if early:
            snapshot = Snapshot.of(early).within(year, market)
        else:
            now = connection.ops.adapt_datetimefield_value(timezone.now())
            cursor.execute(_RELEASES, [year, market, now])
            snapshot = _public_snapshot(repr(cursor.fetchall()), year, market)
    return _price_list(state, snapshot, year, market, county.rating_area)


@lru_cache(maxsize=_LISTS_HELD)
def _public_snapshot(releases: str, year: int, market: str) -> Snapshot:
    return Snapshot.of(None).within(year, market)


@lru_cache(maxsize=_LISTS_HELD)
def _price_list(state: object, snapshot: Snapshot, year: int, market: str, area: int) -> PriceList:
    clock = RateClock.objects.first()
    snapshot = replace(snapshot, approved_by=clock.last_approval if clock else BEGINNING)
    rates = ApprovedRate.objects.filter(
        snapshot.in_force(), effective_date__year=year, market=market, rating_area=area
    )
    plans = ApprovedPlan.objects.filter(pk__in=rates.values("approved_plan"))
    by_id = plans.select_related("carrier").in_bulk()
    found: PriceList = {}
    for rate in rates.iterator():
        found.setdefault(tuple(rate.ages), []).append(_offer(rate, by_id[rate.approved_plan_id]))
    return found


def _offer(rate: ApprovedRate, plan: ApprovedPlan) -> Offer:
    sold = [county for county in counties_in(rate.rating_area) if plan.is_sold_in(county)]
    plain, standard = array("q", rate.non_tobacco), plan.standard
    limits = (standard.deductible, standard.out_of_pocket) if standard else (None, None)
    deductible, maximum = (None if each is None else f"{each:.2f}" for each in limits)
    offer = Offer(
        rate.plan_id,
        rate.effective_date,
        rate.expiration_date,
        (plain, array("q", rate.tobacco) if rate.tobacco else plain),
        {county.fips: notes_on(plan, county) for county in sold},
        {fips: codes for fips, codes in plan.partial_counties.items() if codes},
        notes_on(plan, None),
        {
            "plan_id": plan.hios_id,
            "issuer_id": plan.carrier.issuer_id,
            "carrier": plan.carrier.name,
            "name": plan.name,
            "metal": plan.metal,
            "plan_type": plan.plan_type,
            "on_exchange": plan.on_exchange,
            "deductible": deductible,
            "out_of_pocket": maximum,
            "rate_id": rate.pk,
            "limited": plan.is_catastrophic,
        },
    )
    return offer._replace(opening=left_open(offer.described))


def left_open(facts: dict[str, Any]) -> str:
    """As the start of a JSON object, to which more keys are to be added."""
    return orjson.dumps(facts)[:-1].decode() + ","
