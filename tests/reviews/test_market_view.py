from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from filings.models.filings import Filing, Submission
from filings.models.people import Carrier
from ratecalc.pennsylvania.counties import COUNTIES
from reviews.decisions.summary import effect_of
from reviews.history.loading import load_source
from reviews.history.sources import Source
from reviews.market.counties import outlines
from reviews.market.entries import Market
from reviews.models.digests import Digest
from reviews.public.listings import preview
from reviews.services.reopening import reopen, withdraw
from tests.support.application.app import actuary_of, pages_as
from tests.support.application.publication import decided, filed, release
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

PAGES = [
    "/market/2031/individual/",
    "/market/2031/individual/counties/",
    "/market/2031/individual/members/",
    "/market/carriers/00001/",
    "/publication/",
    "/publication/2031/individual/",
]


def store(author, issuers):
    """Ten years of approved filings for each."""
    carriers = Carrier.objects.bulk_create(Carrier(issuer_id=f"{n:05}", name=n) for n in issuers)
    filings = Filing.objects.bulk_create(
        Filing(
            carrier=carrier,
            market="individual",
            effective_date=date(year, 1, 1),
            status="approved",
            created_by=author,
        )
        for carrier in carriers
        for year in range(2022, 2032)
    )
    submissions = Submission.objects.bulk_create(
        Submission(filing=filing, number=1, submitted_at=timezone.now()) for filing in filings
    )
    Digest.objects.bulk_create(
        Digest(submission=each, profile_data={}, summary_data={}, counties={"42049": [50_000]})
        for each in submissions
    )
    for submission in submissions:
        submission.filing.latest = submission
    Filing.objects.bulk_update(filings, ["latest"], batch_size=100)


def test_a_thousand_filings_take_the_queries_of_ten_and_no_full_figures(supervisor):
    def queries():
        release(2031)
        counts = []
        for url in urls:
            with CaptureQueriesContext(connection) as captured:
                assert pages.get(url).status_code == 200, url
            assert not [query for query in captured if "storedfigures" in query["sql"]]
            counts.append(len(captured))
        return counts

    pages = pages_as(supervisor)
    store(supervisor, [1])
    one = Submission.objects.last()
    urls = [*PAGES, one.url("peers"), "/public/", "/public/2031/individual/"]
    pages.get("/public/")
    with_ten = queries()
    store(supervisor, range(2, 101))
    assert Filing.objects.count() == 1000
    assert queries() == with_ten


def test_the_market_view_is_the_departments_alone():
    filed("00001", 0.1)
    issuer = pages_as(actuary_of("00001"))
    assert {issuer.get(url).status_code for url in ["/market/", *PAGES]} == {403}


def test_each_carrier_counts_once_and_only_while_its_filing_stands(supervisor):
    decided(filed("00001", 0.10, 0.06, market="small_group"))
    decided(filed("00001", 0.5, market="small_group", effective=date(2031, 7, 1)))
    decided(filed("00002", 0.5, market="small_group"), "disapproved")
    filed("00003", 0.04, 0.02, market="small_group")
    market = Market(2031, "small_group")
    assert market.changes == pytest.approx((0.07, 0.04))
    assert market.approved_changes == pytest.approx((0.10, 0.06))
    page = pages_as(supervisor).get("/market/", follow=True).text
    assert "(a refiling)" in page
    assert "(disapproved)" in page


def test_an_approval_stands_when_the_reopened_filing_is_withdrawn(supervisor):
    filing = filed("00001", 0.1)
    decided(filing)
    reopen(supervisor, filing, "The terms changed.")
    withdraw(actuary_of("00001"), filed("00001", 0.3, filing=filing), "We keep the rates.")
    assert Market(2031, "individual").approved_changes.latest == pytest.approx(0.1)


def test_every_county_has_an_outline_with_erie_in_the_northwest():
    drawn = outlines()["counties"]
    assert set(drawn) == {county.fips for county in COUNTIES}
    assert min(drawn, key=lambda fips: drawn[fips]["x"] + drawn[fips]["y"]) == "42049"


def test_history_does_not_pass_its_approved_change_off_as_the_request(supervisor):
    actuary_of("khpc")
    assert load_source(supervisor, Source("khpc", list(uploads_of("khpc-2020"))))["loads"]
    market = Market(2020, "individual")
    assert market.changes == (None, pytest.approx(-0.0798, abs=1e-4))
    assert market.saved is None


def test_the_first_request_is_the_first_that_was_stated():
    filing = filed("11111", None, 0.10, 0.06)
    [entry] = Market(2031, "individual").issuers
    assert entry.first_request == preview(filing.latest).first_request == 0.10
    assert effect_of(filing.latest).requested == 0.10
