"""What holds for every route of the API."""

import math
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import OperationalError, close_old_connections, connection
from django.db.models import F

from filings.models.request_counts import WINDOW, RequestCount, count_request
from filings.models.rows import one_row
from filings.tasks.request_counts import forget_addresses
from ratedesk.connections import spare_a_busy_connection
from tests.support.application.app import actuary_of, api_as

pytestmark = pytest.mark.django_db

RATES = "/api/v1/rates/"


def test_each_address_and_token_has_its_own_limit(client, reviewer, settings):
    settings.API_ANONYMOUS_LIMIT, settings.API_TOKEN_LIMIT = 2, 3
    api = api_as(reviewer)
    assert [client.get(RATES).status_code for _ in range(3)] == [200, 200, 429]
    assert [api.get("/api/v1/filings/").status_code for _ in range(4)] == [200, 200, 200, 429]
    refused = client.get(RATES, {"format": "csv"}, headers={"X-Forwarded-For": "192.0.2.1"})
    assert 0 < int(refused["Retry-After"]) <= 60
    assert "throttled" in refused.json()["detail"]
    settings.TRUSTED_PROXIES = 1
    assert client.get(RATES, headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 200

    RequestCount.objects.update(since=F("since") - WINDOW)
    assert api.get(RATES).status_code == 200
    RequestCount.objects.update(since=F("since") - WINDOW)
    forget_addresses()
    assert [(str(count)[:5], count.requests) for count in RequestCount.objects.all()] == [
        ("token", 1)
    ]


def test_downloads_have_a_lower_limit_that_a_304_does_not_use(client, settings):
    settings.API_DOWNLOAD_LIMIT = 1
    held = {"If-None-Match": client.get(RATES, {"format": "csv"})["ETag"]}
    assert client.get(RATES, {"format": "csv"}, headers=held).status_code == 304
    assert client.get(RATES, {"format": "xlsx"}).status_code == 429
    assert client.get(RATES).status_code == 200


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_no_count_is_lost_between_connections():
    def count(_):
        counts = [count_request("one client").requests for _ in range(25)]
        connection.close()
        return counts

    with ThreadPoolExecutor(4) as pool:
        counts = [each for counts in pool.map(count, range(4)) for each in counts]
    assert sorted(counts) == list(range(1, 101))


def test_rates_are_served_while_the_disk_is_too_full_to_count(client, monkeypatch):
    def fail(client):
        full = sqlite3.OperationalError()
        full.sqlite_errorcode = sqlite3.SQLITE_FULL
        raise OperationalError from full

    monkeypatch.setattr("filings.api.throttling.count_request", fail)
    assert client.get(RATES).status_code == 200


def test_filings_are_filtered_and_their_dates_plausible():
    api = api_as(actuary_of("khpc"))
    details = {"issuer_id": "53789", "market": "individual"}
    begun = [
        api.post("/api/v1/filings/", details | {"effective_date": f"{year}-01-01"}).status_code
        for year in ("2020", "2021", "0020", "9999")
    ]
    assert begun == [201, 201, 409, 409]
    for query, years in {
        "year=2021": [2021],
        "issuer=53789&market=individual&status=draft": [2020, 2021],
        "status=approved": [],
    }.items():
        found = api.get(f"/api/v1/filings/?{query}").json()["results"]
        assert [filing["plan_year"] for filing in found] == years


def test_a_bad_address_is_refused_in_json(reviewer):
    api = api_as(reviewer)
    for route, status in {
        "filings/?stauts=approved": 400,
        "filings/?page_size=many": 400,
        "filings/?cursor=cD14": 400,
        f"filings/{10**30}/": 404,
        "filngs/": 404,
    }.items():
        answer = api.get(f"/api/v1/{route}")
        assert (answer.status_code, bool(answer.json()["detail"])) == (status, True), route


@pytest.mark.parametrize(
    "body",
    [
        *('{"market": "\\ud800"}', '{"\\u0000": 1}', '{"\\udfff": {"\\u0000": 1}}', '{"a": 1e999}'),
        *("[" * 100_000, "[" * 50 + "]" * 50, "9" * 5000, "null", "[]", b"\xff"),
    ],
    ids=lambda body: repr(body[:20]),
)
def test_a_bad_body_is_a_400(body):
    answer = api_as(actuary_of("khpc")).post(
        "/api/v1/filings/", body, content_type="application/json"
    )
    assert (answer.status_code, bool(answer.json()["detail"])) == (400, True)


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_a_busy_connection_is_spared_its_test_until_the_server_closes_it():
    other = connection.copy()

    def backend():
        close_old_connections()
        spare_a_busy_connection()
        was_spared = connection.health_check_done
        return was_spared, one_row("SELECT pg_backend_pid()", [])[0]

    connection.close()
    _, first = backend()
    connection.trusted_until = math.inf
    assert backend() == (True, first)
    with closing(other), other.cursor() as cursor:
        cursor.execute("SELECT pg_terminate_backend(%s, 5000)", [first])
    was_spared, second = backend()
    assert (was_spared, second == first) == (False, False)
