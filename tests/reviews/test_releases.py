import re
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from filings.errors import Refused
from reviews.market.entries import Market
from reviews.models.digests import Digest
from reviews.models.notifications import Notification
from reviews.models.publication import Release, Stage
from reviews.public.listings import listings, market_changes
from reviews.public.pending import pending
from reviews.services.digests import keep_digest
from reviews.services.public_record import explain_to_public
from reviews.services.releases import cancel_release, order_release
from reviews.services.reopening import reopen, withdraw
from tests.support.application.app import actuary_of, api_as, pages_as, sent
from tests.support.application.approved import approved, pull, rate_set
from tests.support.application.publication import decided, filed, release

pytestmark = pytest.mark.django_db

YEAR, MARKET = 2031, "individual"
PAGE = f"/publication/{YEAR}/{MARKET}/"


def public(market=MARKET):
    return [
        (each.state, each.first_request, each.summary.change) for each in listings(YEAR, market)
    ]


def in_hours(hours):
    return timezone.now() + timedelta(hours=hours)


def test_a_release_shows_all_issuers_at_once_and_no_other_market_or_year():
    filed("00001", 0.1), filed("00002", 0.2), filed("00001", 0.3, market="small_group")
    filed("00001", 0.4, effective=date(YEAR + 1, 1, 1))
    assert public() == []
    release(YEAR, stage="proposed")
    assert public() == [("proposed", 0.1, 0.1), ("proposed", 0.2, 0.2)]
    assert public("small_group") == listings(YEAR + 1, MARKET) == []


def test_a_revision_a_late_filing_and_a_decision_each_wait_for_a_release():
    filing = filed("00001", 0.1)
    release(YEAR, stage="proposed")
    decided(filed("00001", 0.08, filing=filing))
    filed("00002", 0.2)
    assert public() == [("proposed", 0.1, 0.1)]
    assert [row.waiting for row in pending(YEAR, MARKET)] == [
        ["Submission 2", "The decision"],
        ["Submission 1"],
    ]
    release(YEAR, stage="proposed")
    assert public() == [("proposed", 0.1, 0.08), ("proposed", 0.2, 0.2)]
    release(YEAR)
    assert public() == [("approved", 0.1, 0.08), ("proposed", 0.2, 0.2)]
    assert market_changes(listings(YEAR, MARKET)) == (pytest.approx(0.15), None)


def test_a_midyear_refiling_waits_for_its_own_release_and_is_not_averaged_in():
    decided(filed("00001", 0.1, market="small_group"))
    release(YEAR, "small_group")
    decided(filed("00001", 0.03, market="small_group", effective=date(YEAR, 7, 1)))
    assert public("small_group") == [("approved", 0.1, 0.1)]
    release(YEAR, "small_group")
    assert public("small_group") == [("approved", 0.1, 0.1), ("approved", 0.03, 0.03)]
    assert market_changes(listings(YEAR, "small_group")) == pytest.approx((0.1, 0.1))


def test_a_withdrawal_takes_with_it_whatever_was_not_yet_public():
    shown, never_shown = filed("00001", 0.1), filed("00002", 0.2)
    withdraw(actuary_of("00002"), never_shown, "We leave.")
    release(YEAR, stage="proposed")
    withdraw(actuary_of("00001"), filed("00001", 0.5, filing=shown), "We leave.")
    assert public() == [("proposed", 0.1, 0.1)]
    release(YEAR)
    assert public() == [("withdrawn", 0.1, 0.1)]


def test_a_reopened_approval_stays_in_force_beside_the_new_request(supervisor, client):
    filing = filed("00001", 0.1)
    decided(filing)
    release(YEAR)
    reopen(supervisor, filing, "The reinsurance terms changed.")
    filed("00001", 0.14, filing=filing)
    assert public() == [("approved", 0.1, 0.1)]
    release(YEAR, stage="proposed")
    assert public() == [("proposed", 0.1, 0.14)]
    page = client.get(f"/public/filings/{filing.pk}/").text
    assert "approved earlier, with an average increase of 10.0%, stay in force" in page
    withdraw(actuary_of("00001"), filing, "We keep the approved rates.")
    release(YEAR)
    assert public() == [("approved", 0.1, 0.1)]


def test_a_disapproval_that_is_reopened_before_the_release_is_never_shown(supervisor):
    reopened, standing = filed("00001", 0.1), filed("00002", 0.2)
    decided(reopened, "disapproved"), decided(standing, "disapproved")
    reopen(supervisor, reopened, "It was a mistake.")
    release(YEAR)
    assert [state for state, *_ in public()] == ["proposed", "disapproved"]


def test_an_explanation_is_published_as_it_read_at_the_release(client):
    filing, actuary = filed("00001", 0.1), actuary_of("00001")
    explain_to_public(actuary, filing.latest, "Drugs cost <more>.")
    release(YEAR, stage="proposed")
    explain_to_public(actuary, filing.latest, "Hospitals cost more.")
    assert "Drugs cost &lt;more&gt;." in client.get(f"/public/filings/{filing.pk}/").text
    assert pending(YEAR, MARKET)[0].waiting == ["A new explanation"]
    release(YEAR, stage="proposed")
    assert "Hospitals cost more." in client.get(f"/public/filings/{filing.pk}/").text


def test_a_scheduled_release_takes_effect_by_the_clock_unless_cancelled(supervisor, monkeypatch):
    filed("00001", 0.1)
    cancel_release(supervisor, order_release(supervisor, YEAR, MARKET, Stage.PROPOSED, in_hours(1)))
    kept = order_release(supervisor, YEAR, MARKET, Stage.PROPOSED, in_hours(3))
    # Late in the evening the second falls on another day, which also moves the review period.
    told = Notification.objects.filter(user=actuary_of("00001"), text__contains="be released")
    assert told.count() == 3
    soon, later = in_hours(2), in_hours(4)
    monkeypatch.setattr(timezone, "now", lambda: soon)
    assert public() == []
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert public() == [("proposed", 0.1, 0.1)]
    with pytest.raises(Refused, match="has taken effect"):
        cancel_release(supervisor, kept)


def test_what_a_release_is_refused_for(supervisor, reviewer):
    def refused(why, stage, at=None, year=YEAR):
        with pytest.raises(Refused, match=why):
            order_release(supervisor, year, MARKET, stage, at)

    filed("00001", 0.1)
    for outsider in (reviewer, actuary_of("00001")):
        with pytest.raises(PermissionDenied):
            order_release(outsider, YEAR, MARKET, Stage.PROPOSED)
    refused("Nothing has been filed", Stage.PROPOSED, year=YEAR + 1)
    refused("has passed", Stage.PROPOSED, in_hours(-1))
    refused("proposed rates first", Stage.FINAL)
    proposed = order_release(supervisor, YEAR, MARKET, Stage.PROPOSED, in_hours(2))
    refused("Cancel it first", Stage.PROPOSED)
    refused("proposed rates first", Stage.FINAL, in_hours(1))
    refused("No decision has been made on 1 filing", Stage.FINAL, in_hours(3))
    order_release(supervisor, YEAR, MARKET, Stage.FINAL, in_hours(3), despite_undecided=True)
    with pytest.raises(Refused, match="Proposed rates come first"):
        cancel_release(supervisor, proposed)


def test_the_page_releases_now_only_when_told_to(supervisor, reviewer):
    filed("00001", 0.1)
    pages = pages_as(supervisor)
    for unclear in ({}, {"when": "later"}, {"when": "now", "at": "2099-01-01T09:00"}):
        assert pages.post(PAGE, {"stage": "proposed", **unclear}).context["form"].errors
    assert pages_as(reviewer).post(PAGE, {"stage": "proposed", "when": "now"}).status_code == 403
    assert not Release.objects.exists()
    pages.post(PAGE, {"stage": "proposed", "when": "later", "at": "2099-07-01T09:00"})
    scheduled = Release.objects.get()
    assert scheduled.at.isoformat() == "2099-07-01T13:00:00+00:00"
    assert "Scheduled" in pages.get("/publication/").text
    pages.post(f"/publication/releases/{scheduled.pk}/cancel/")
    pages.post(PAGE, {"stage": "proposed", "when": "now"})
    assert public() == [("proposed", 0.1, 0.1)]


def test_the_api_makes_the_same_moves(supervisor):
    filed("00001", 0.1)
    api, issuer = api_as(supervisor), api_as(actuary_of("00001"))
    order = {"plan_year": YEAR, "market": MARKET, "stage": "proposed"}
    assert issuer.post("/api/v1/releases/", order, format="json").status_code == 403
    final = api.post("/api/v1/releases/", order | {"stage": "final"}, format="json")
    assert final.status_code == 409
    later = api.post("/api/v1/releases/", order | {"at": in_hours(1)}, format="json").json()
    assert issuer.get("/api/v1/releases/").json()["results"] == []
    assert api.post(f"/api/v1/releases/{later['id']}/cancel/").json()["cancelled_at"]
    assert api.post("/api/v1/releases/", order, format="json").status_code == 201
    assert public() == [("proposed", 0.1, 0.1)]


def test_the_lists_of_markets_show_three_years_and_lead_to_the_earlier_ones(reviewer, client):
    for year in range(YEAR - 3, YEAR + 1):
        decided(filed("00001", 0.1, effective=date(year, 1, 1)))
        release(year)
    for pages, url in ((pages_as(reviewer), "/publication/"), (client, "/public/")):
        first, second = (pages.get(url, {"page": page}).text for page in (1, 2))
        links = [f"{url}{year}/{MARKET}/" for year in range(YEAR - 3, YEAR + 1)]
        assert [link in first for link in links] == [False, True, True, True]
        assert [link in second for link in links] == [True, False, False, False]
        assert ("Earlier years" in first, "Later years" in second) == (True, True)
    filed("00002", 0.1, effective=date(YEAR - 3, 1, 1))
    desk = pages_as(reviewer).get("/publication/").text
    assert f'undecided in 1 earlier market: <a href="/publication/{YEAR - 3}/' in desk
    oldest = f"{MARKET}-{YEAR - 3}-01"
    assert oldest not in client.get("/public/premiums/").text
    assert f'"{oldest}" selected' in client.get("/public/premiums/", {"coverage": oldest}).text


def test_the_average_first_asked_stays_as_it_was_published():
    filings = [filed(f"0000{n}", change) for n, change in enumerate((0.05, 0.07, 0.15), 1)]
    release(YEAR, stage="proposed")
    withdraw(actuary_of("00002"), filings[1], "We leave.")
    decided(filings[2], "disapproved")
    decided(revised := filed("00001", 0.04, filing=filings[0]))
    Digest.objects.filter(pk=revised.latest_id).update(summary_data={"change": 0.04, "people": 900})
    release(YEAR)
    assert market_changes(listings(YEAR, MARKET)) == pytest.approx((0.09, 0.04))


def test_a_superseded_approval_is_neither_listed_nor_averaged(supervisor, client):
    decided(first := filed("00001", 0.2)), decided(filed("00002", 0.1))
    reopen(supervisor, first, "Again.")
    withdraw(actuary_of("00001"), first, "We will file anew.")
    decided(second := filed("00001", 0.04))
    release(YEAR)
    assert public() == [("approved", 0.04, 0.04), ("approved", 0.1, 0.1)]
    assert market_changes(listings(YEAR, MARKET)) == pytest.approx((0.07, 0.07))
    assert client.get(f"/public/{YEAR}/{MARKET}/").text.count(first.carrier.name) == 1
    market = Market(YEAR, MARKET)
    assert market.issuers[0].filing == second
    assert market.approved_changes.latest == pytest.approx(0.07)


def test_a_filings_page_keeps_what_each_release_said(client):
    filing = filed("00001", 0.1)
    release(YEAR, stage="proposed")
    decided(filed("00001", 0.08, filing=filing))
    release(YEAR), release(YEAR)
    page = client.get(f"/public/filings/{filing.pk}/").text
    assert re.findall(r": (\w+), \+(.*)%\.", page) == [("proposed", "10.0"), ("approved", "8.0")]


def test_a_second_click_on_release_makes_no_second_release(supervisor):
    filed("00001", 0.1)
    pages = pages_as(supervisor)
    for order in ({"when": "now"}, {"when": "later", "at": "2099-07-01T09:00"}):
        order |= {"stage": "proposed", "fingerprint": pages.get(PAGE).context["fingerprint"]}
        assert [pages.post(PAGE, order).status_code for _ in range(2)] == [302, 302]
    assert Release.objects.count() == 2


def test_a_release_stops_at_what_has_changed_since_it_was_seen(supervisor):
    filing, pages, api = filed("00001", 0.1), pages_as(supervisor), api_as(supervisor)
    market = {"plan_year": YEAR, "market": MARKET}
    seen = api.get("/api/v1/releases/pending/", market).json()["fingerprint"]
    assert seen in pages.get(PAGE).text
    filed("00001", 0.3, filing=filing)
    order = {"stage": "proposed", "fingerprint": seen}
    refusal = api.post("/api/v1/releases/", market | order, format="json")
    assert "“Submission 1, submitted”, and is now “Submission 2" in refusal.json()["detail"]
    page = pages.post(PAGE, order | {"when": "now"})
    assert "has changed since you saw it" in page.text
    assert not Release.objects.exists()
    pages.post(PAGE, order | {"when": "now", "fingerprint": page.context["fingerprint"]})
    assert public() == [("proposed", 0.1, 0.3)]


def test_a_scheduled_release_holds_back_a_filing_that_is_reopened(supervisor, client):
    reopened, _ = (approved(rate_set(100, plan=f"0000{n}PA0010001")).filing for n in (1, 2))
    release(2024, stage="proposed")
    order_release(supervisor, 2024, MARKET, Stage.FINAL, in_hours(1))
    reopen(supervisor, reopened, "A rate is wrong.")
    assert Notification.objects.filter(user=supervisor, text__contains="holds").exists()
    assert "Approval held back" in pages_as(supervisor).get(f"/publication/2024/{MARKET}/").text
    Release.objects.scheduled().update(at=timezone.now())
    assert [each.state for each in listings(2024, MARKET)] == ["proposed", "approved"]
    rates, _ = pull(client)
    assert [rate["plan_id"] for rate in rates] == ["00002PA0010001"]

    withdraw(actuary_of("00001"), reopened, "We keep the approved rates.")
    since = timezone.now()
    order_release(supervisor, 2024, MARKET, Stage.FINAL)
    assert [each.state for each in listings(2024, MARKET)] == ["approved", "approved"]
    rates, _ = pull(client, changed_since=since.isoformat())
    assert [rate["plan_id"] for rate in rates] == ["00001PA0010001"]


def test_a_new_analysis_changes_no_published_figure_before_the_next_release():
    submission = sent("khpc-2020")
    Digest.objects.update(first_request=0.5, summary_data={"change": 0.5})
    release(2020, stage="proposed")
    keep_digest(submission)
    assert [(e.first_request, e.summary.change) for e in listings(2020, MARKET)] == [(0.5, 0.5)]
    assert pending(2020, MARKET)[0].waiting == ["Figures that a new analysis changed"]
    release(2020, stage="proposed")
    assert listings(2020, MARKET)[0].summary.change == pytest.approx(-0.08, abs=0.001)
