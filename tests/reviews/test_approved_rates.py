import random
import threading
from datetime import date, timedelta

import pytest
from django.db import connection, transaction

from filings.errors import Refused
from reviews.models.approved_rates import ApprovedPlan, ApprovedRate
from tests.support.application.app import api_as
from tests.support.application.approved import (
    PLAN,
    QUARTERS,
    YEAR,
    approved,
    prices,
    pull,
    rate_set,
)
from tests.support.application.publication import release

pytestmark = pytest.mark.django_db

SECOND_HALF = date(2024, 7, 1), date(2024, 12, 31)
OTHER = "99001PA0010002"


def in_force(plan=PLAN, rates=None):
    rates = ApprovedRate.objects.in_force() if rates is None else rates
    return [
        (f"{rate.effective_date:%y%m%d}-{rate.expiration_date:%y%m%d}", rate.non_tobacco[0])
        for rate in rates.filter(plan_id=plan).order_by("effective_date")
    ]


def test_a_refiling_supersedes_only_its_quarters():
    first = approved(*(rate_set(100 + n, quarter) for n, quarter in enumerate(QUARTERS)))
    kept = list(first.rates.order_by("pk")[:2])
    approved(rate_set(200, QUARTERS[2]), rate_set(201, QUARTERS[3]))
    assert [cents for _, cents in in_force()] == [100, 101, 200, 201]
    assert list(first.rates.in_force().order_by("pk")) == kept


def test_a_refiling_inside_a_period_leaves_both_ends_and_other_plans():
    approved(rate_set(100), rate_set(500, plan=OTHER))
    approved(rate_set(200, QUARTERS[1]))
    assert in_force() == [("240101-240331", 100), ("240401-240630", 200), ("240701-241231", 100)]
    assert in_force(OTHER) == [("240101-241231", 500)]


def test_approving_a_filing_anew_replaces_it_but_not_a_later_refiling():
    approved(rate_set(100), rate_set(500, plan=OTHER))
    approved(rate_set(200, SECOND_HALF))
    approved(rate_set(110))
    assert in_force() == [("240101-240630", 110), ("240701-241231", 200)]
    assert in_force(OTHER) == []
    approved(rate_set(210, QUARTERS[2]))
    assert in_force() == [("240101-240630", 110), ("240701-240930", 210), ("241001-241231", 110)]


@pytest.mark.parametrize("seed", range(3))
def test_any_order_of_approvals_gives_each_day_the_latest_filings_price(seed):
    dice, filings = random.Random(seed), {}
    days = [YEAR[0] + timedelta(30 * n) for n in range(12)]
    for cents in range(100, 108):
        start = dice.choice(days[:5])
        filings[start] = dice.choice([day for day in days if day >= start]), cents
        approved(rate_set(cents, (start, filings[start][0])))
        rates = list(ApprovedRate.objects.in_force())
        for day in (day + timedelta(shift) for day in days for shift in (-1, 0, 1)):
            filed = [c for first, (last, c) in sorted(filings.items()) if first <= day <= last]
            served = [r for r in rates if r.effective_date <= day <= r.expiration_date]
            assert [rate.non_tobacco[0] for rate in served] == filed[-1:]


def test_a_rate_that_runs_into_next_year_is_released_and_superseded_by_year():
    approved(rate_set(100, (date(2024, 10, 1), date(9999, 12, 31))))
    assert in_force() == [("241001-241231", 100), ("250101-251231", 100)]
    approved(rate_set(200, (date(2025, 1, 1), date(2025, 12, 31))))
    release(2025)
    assert in_force(rates=ApprovedRate.objects.public()) == [("250101-251231", 200)]


def test_a_table_with_last_years_dates_cannot_replace_last_years_rates():
    approved(rate_set(100))
    with pytest.raises(Refused, match="for 2025, but its rates table has dates in 2024"):
        approved(rate_set(200), effective=date(2025, 1, 1))
    assert in_force() == [("240101-241231", 100)]


def test_a_plan_cannot_have_a_price_in_each_market():
    approved(rate_set(100))
    with pytest.raises(Refused, match=f"another market for {PLAN}"):
        approved(rate_set(200, QUARTERS[1]), market="small_group")


def test_a_refiling_of_rates_alone_keeps_the_plans_description():
    approved(rate_set(100), plans=[{"hios_id": PLAN, "name": "Basic", "metal": "Gold"}])
    refiling = approved(rate_set(200, SECOND_HALF))
    [plan] = ApprovedPlan.objects.of(ApprovedRate.objects.in_force())
    assert (plan.name, plan.metal, plan.counties) == ("Basic", "Gold", None)
    assert plan.disposition == refiling


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_a_slow_approval_is_not_overtaken_and_missed(reviewer):
    approved(rate_set(100))
    api, written, may_commit = api_as(reviewer), threading.Event(), threading.Event()

    def approve(cents, plan):
        with transaction.atomic():
            approved(rate_set(cents, plan=plan))
            written.set()
            assert cents == 300 or may_commit.wait(30)
        connection.close()

    slow = threading.Thread(target=approve, args=(200, "99002PA0010001"))
    quick = threading.Thread(target=approve, args=(300, "99003PA0010001"))
    slow.start()
    assert written.wait(30)
    quick.start()
    quick.join(0.5)
    seen, page = pull(api)
    may_commit.set()
    slow.join()
    quick.join()
    later, _ = pull(api, changed_since=page["as_of"])
    assert sorted(prices(seen + later)) == [("1.00", True), ("2.00", True), ("3.00", True)]
