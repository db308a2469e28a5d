import csv
import io
from datetime import date, timedelta
from itertools import product

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from filings.models.tokens import Scope
from ratecalc.development.bundle import Bundle
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.vocabulary import AGE_BANDS_BEFORE_2018
from reviews.api.reading import ids_after
from reviews.models.approved_rates import ApprovedPlan, RateChange
from tests.support.application.app import actuary_of, api_as, sent, user
from tests.support.application.approved import (
    PLAN,
    QUARTERS,
    YEAR,
    approved,
    prices,
    pull,
    rate_set,
)
from tests.support.application.decisions import approve
from tests.support.application.publication import release

pytestmark = pytest.mark.django_db

ROUTES = ("rates", "plans", "carriers")


def test_only_the_approved_submissions_filed_rates_are_served(reviewer, client):
    sent("khpc-2020")
    approve(sent("upmc-2019-revised", sent("upmc-2019-initial").filing))
    rates = api_as(reviewer).get("/api/v1/rates/").json()["results"]
    assert {rate["plan_id"] for rate in rates} == {"62560PA0030003"}
    assert sum(len(rate["non_tobacco"]) for rate in rates) == 204
    assert rates[0]["non_tobacco"][rates[0]["ages"].index("21")] == "230.73"
    for other in (client, api_as(reviewer, [Scope.FILINGS]), api_as(actuary_of("khpc"))):
        assert other.get("/api/v1/rates/").json()["results"] == []


def test_the_downloads_read_back_as_the_filed_cents(reviewer):
    quarterly = [rate_set(30005 + n, q, tobacco=7 * n) for n, q in enumerate(QUARTERS)]
    old = rate_set(9, (date(2017, 1, 1), date(2017, 12, 31)), ages=AGE_BANDS_BEFORE_2018)
    approved(*quarterly, market="small_group")
    approved(old)
    api = api_as(reviewer)
    for form, year in product(("csv", "xlsx"), (2024, 2017)):
        answer = api.get("/api/v1/rates/", {"format": form, "year": year})
        assert answer.streaming == (form == "csv")
        reading = read_document(Upload(f"rates.{form}", answer.getvalue()))
        assert Bundle([reading]).rates.sets == (quarterly if year == 2024 else [old])


def test_the_csv_has_the_pufs_columns_and_keeps_a_plan_id_as_text(reviewer):
    approved(rate_set(31926, tobacco=100), rate_set(5, plan='=SUM(1,"2")'))
    answer = api_as(reviewer).get("/api/v1/rates/", headers={"Accept": "text/csv"})
    rows = list(csv.DictReader(io.StringIO(answer.getvalue().decode())))
    assert (len(rows), len(rows[0])) == (102, 20)
    del rows[0]["ImportDate"]
    assert ",".join(rows[0].values()) == (
        f"2024,PA,99001,Ratedesk,2024-01-01,2024-12-31,{PLAN},Rating Area 7,"
        "Tobacco User/Non-Tobacco User,0-14,319.26,320.26,,,,,,,"
    )
    assert (rows[51]["PlanId"], rows[51]["IndividualRate"]) == ('\'=SUM(1,"2")', "0.05")


def test_a_download_shows_one_state_while_an_approval_lands(reviewer, monkeypatch):
    monkeypatch.setattr("reviews.api.rates._CHUNK", 1)
    approved(rate_set(100, area=1), rate_set(100, area=2))

    def after_an_approval(rates, after, most):
        if after:
            approved(rate_set(200, area=1), rate_set(200, area=2))
        return ids_after(rates, after, most)

    monkeypatch.setattr("reviews.api.rates.ids_after", after_an_approval)
    download = api_as(reviewer).get("/api/v1/rates/?format=csv").getvalue()
    rows = csv.DictReader(io.StringIO(download.decode()))
    assert [row["IndividualRate"] for row in rows if row["Age"] == "0-14"] == ["1.00", "1.00"]


def test_a_workbook_too_large_to_wait_for_is_refused(reviewer, monkeypatch):
    monkeypatch.setattr("reviews.api.rates.LARGEST_WORKBOOK", 1)
    approved(rate_set(100, area=1), rate_set(100, area=2))
    answer = api_as(reviewer).get("/api/v1/rates/?format=xlsx")
    assert (answer.status_code, "take CSV" in answer.json()["detail"]) == (400, True)


def test_who_sees_rates_before_and_after_the_final_release(client, reviewer):
    approved(rate_set(100))
    exchange = user("exchange", "api_client")
    early = [api_as(reviewer), api_as(exchange), api_as(actuary_of("99001"))]
    late = [client, api_as(exchange, []), api_as(reviewer, [Scope.FILINGS])]
    late.append(api_as(actuary_of("99002")))
    household = {"county": "York", "date": YEAR[0], "market": "individual", "members": [{"age": 1}]}

    def sees(asker):
        found = [pull(asker, route)[0] for route in ("rates", "plans", "carriers")]
        found.append(pull(asker, changed_since="2001-01-01T00:00:00Z")[0])
        found.append(asker.get("/api/v1/rates/?format=csv").getvalue().splitlines()[1:])
        quotes = asker.post("/api/v1/quotes/", household, content_type="application/json")
        return {bool(each) for each in [*found, quotes.json()["results"]]}

    release(2024, stage="proposed")
    release(2024, "small_group")
    release(2025)
    release(2024, at=timezone.now() + timedelta(days=1))
    assert [sees(asker) for asker in early + late] == [{True}] * 3 + [{False}] * 4
    release(2024)
    assert [sees(asker) for asker in early + late] == [{True}] * 7


def test_filters_apply_to_rates_plans_and_carriers(reviewer):
    gold, silver = "99001PA0010001", "99002PA0010001"
    approved(rate_set(100), rate_set(200, area=8), plans=[{"hios_id": gold, "metal": "Gold"}])
    small = [rate_set(300 + 100 * n, QUARTERS[n], silver) for n in range(2)]
    approved(*small, market="small_group", plans=[{"hios_id": silver, "metal": "Silver"}])
    ApprovedPlan.objects.filter(hios_id=silver).update(service_area="42133")
    api = api_as(reviewer)
    for name, value, dollars in [
        *[("year", 2024, "1234"), ("year", 2023, ""), ("market", "small_group", "34")],
        *[("issuer", "99001", "12"), ("plan", f"{silver}-01", "34"), ("rating_area", 8, "2")],
        *[("county", "york county", "134"), ("county", "42071", "1"), ("metal", "gold", "12")],
        *[("on", "2024-03-31", "123"), ("on", "2024-04-01", "124"), ("on", "2025-01-01", "")],
    ]:
        rates, plans, carriers = (pull(api, route, **{name: value})[0] for route in ROUTES)
        assert "".join(rate["non_tobacco"][0][0] for rate in rates) == dollars, (name, value)
        assert [plan["plan_id"] for plan in plans] == sorted({r["plan_id"] for r in rates})
        assert [each["issuer_id"] for each in carriers] == sorted({r["issuer_id"] for r in rates})


@pytest.mark.parametrize("route", ROUTES)
def test_a_mistyped_filter_is_a_400_that_names_it(client, route):
    for query in (
        *("yaer=2024", "year=", "year=24", "year=2024&year=2025", f"year={10**30}", "market=big"),
        *("issuer=5378", "plan=53789", "plan=%00", "rating_area=x", "county=Lancastre"),
        *("metal=tin", "on=2024-02-30", "changed_since=today", "changed_since=0001-01-01T00:00+05"),
        *("format=pdf", "page_size=0", "cursor=x", "Year=2024"),
    ):
        answer, name = client.get(f"/api/v1/{route}/?{query}"), query.split("=")[0]
        assert answer.status_code == 400, query
        assert name in answer.json()
        assert answer.json()["detail"].startswith(f"{name}: ")


def test_a_download_takes_no_changed_since(client):
    answer = client.get("/api/v1/rates/?format=csv&changed_since=2024-01-01T00:00:00Z")
    assert (answer.status_code, "changed_since" in answer.json()) == (400, True)


@pytest.mark.parametrize("route", ROUTES)
def test_pages_show_the_state_of_the_first_while_approvals_happen(route, client, reviewer):
    def approve_all(cents, issuers):
        for issuer in issuers:
            approved(rate_set(cents, plan=f"{issuer}PA0010001"))
        release(2024)

    for asker in (client, api_as(reviewer)):
        approve_all(100, (99001, 99002))
        before, first = pull(asker, route)[0], asker.get(f"/api/v1/{route}/?page_size=1").json()
        approve_all(200, (99001, 99002, 99003))
        page, walked = first, first["results"]
        while page["next"]:
            page = asker.get(page["next"]).json()
            walked += page["results"]
        assert walked == before


def test_changed_since_gives_what_is_new_and_what_it_superseded(reviewer):
    api = api_as(reviewer)
    approved(*(rate_set(100, quarter) for quarter in QUARTERS))
    as_of = pull(api)[1]["as_of"]
    assert pull(api, changed_since=as_of)[0] == []
    approved(rate_set(200, QUARTERS[3]))
    changes, page = pull(api, changed_since=as_of)
    assert prices(changes) == [("1.00", False), ("2.00", True)]
    assert changes[0]["superseded_at"] == changes[1]["approved_at"] == page["as_of"]
    assert prices(pull(api)[0]) == [("1.00", True)] * 3 + [("2.00", True)]
    unescaped = f"/api/v1/rates/?changed_since={as_of.replace('Z', '+00:00')}"
    assert api.get(unescaped).json()["results"] == changes


def test_for_the_public_a_change_happens_at_its_release(client, monkeypatch):
    monkeypatch.setattr("reviews.api.reading.SETTLING", timedelta())
    approved(rate_set(50))
    approved(rate_set(100))
    polled = timezone.now().isoformat()
    assert pull(client, changed_since=polled)[0] == []
    release(2024)
    changes, page = pull(client, changed_since=polled)
    assert prices(changes) == [("1.00", True)]
    approved(rate_set(200, QUARTERS[3]))
    assert prices(pull(client)[0]) == [("1.00", True)]
    assert pull(client, changed_since=page["as_of"])[0] == []
    release(2024)
    changes, _ = pull(client, changed_since=page["as_of"])
    assert prices(changes) == [("1.00", False), ("1.00", True), ("2.00", True)]


def test_an_approval_that_commits_just_after_its_release_is_not_missed(client):
    approved(rate_set(100))
    released = release(2024)
    as_of = pull(client)[1]["as_of"]
    late = approved(rate_set(200, plan="99002PA0010001"))
    for rows in (late.rates, RateChange.objects.filter(carrier=late.filing.carrier)):
        rows.update(approved_at=released.at)
    assert ("2.00", True) in prices(pull(client, changed_since=as_of)[0])


@pytest.mark.parametrize("route", ["rates/", "rates/?format=csv", "plans/", "carriers/"])
def test_an_etag_holds_until_the_reader_may_see_something_new(route, client, reviewer, monkeypatch):
    askers, url = (client, api_as(reviewer)), f"/api/v1/{route}"
    tags = [asker.get(url)["ETag"] for asker in askers]

    def statuses():
        answers = [a.get(url, headers={"If-None-Match": tags[n]}) for n, a in enumerate(askers)]
        tags[:] = [answer["ETag"] for answer in answers]
        return [answer.status_code for answer in answers]

    assert statuses() == [304, 304]
    approved(rate_set(100))
    scheduled = release(2024, at=timezone.now() + timedelta(days=1))
    assert statuses() == [304, 200]
    monkeypatch.setattr("django.utils.timezone.now", lambda: scheduled.at)
    assert statuses() == [200, 304]
    assert "private" in askers[1].get(url)["Cache-Control"]


def test_queries_do_not_grow_with_the_rates(reviewer):
    def queries(route):
        with CaptureQueriesContext(connection) as asked:
            assert api.get(f"/api/v1/{route}/").json()["results"]
        return len(asked)

    api = api_as(reviewer)
    approved(rate_set(100))
    few = list(map(queries, ROUTES))
    approved(*(rate_set(100, plan=f"99001PA00100{n}") for n in range(10, 40)))
    assert list(map(queries, ROUTES)) == few
    assert max(few) < 10
