"""The API of one web process, under many clients on loopback."""

import json
import time
from collections.abc import Iterator
from itertools import cycle
from random import Random
from typing import Any

from django.db import connection, transaction

from benchmarks import installation
from benchmarks.load import Request, keep_asking
from benchmarks.measuring import Row, shown
from benchmarks.processes import family_seconds
from benchmarks.workload import YEAR, Workload
from filings.services.submitting import submit
from ratecalc.generator import Market
from ratecalc.templates.vocabulary import INDIVIDUAL
from ratedesk.demo.uploading import analysed_draft
from reviews.models.approved_rates import ApprovedPlan
from reviews.models.publication import Stage
from reviews.services.releases import order_release
from tests.support.application.app import actuary_of, user
from tests.support.application.decisions import approve

QUOTES_A_SECOND = 500


def measure(workload: Workload) -> Iterator[Row]:
    actuary = actuary_of(Market().issuers[0].id)
    with transaction.atomic():
        approve(submit(actuary, analysed_draft(actuary, workload.files())))
    for stage in Stage:
        order_release(user("supervisor", "supervisor"), YEAR, INDIVIDUAL, stage)
    connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum would have
    clients = (user(f"client-{n}", "api_client") for n in range(workload.clients))
    yield from _served(list(map(installation.token_of, clients)), workload.seconds_under_load)


def _served(tokens: list[str], seconds: float) -> Iterator[Row]:
    plans = list(ApprovedPlan.objects.all())
    rates = cycle(("GET", f"rates/?plan={plan.hios_id}", "") for plan in plans)
    quotes = _households([county.name for county in plans[0].counties or []])
    with installation.site() as site:
        site.environment["LOG_LEVEL"] = "INFO"  # as in production: a line for each request
        web = installation.start_gunicorn(site, 1)
        for name, requests, least in (
            (f"A quote of {len(plans)} plans", quotes, QUOTES_A_SECOND),
            ("One plan's rates", rates, 0),
        ):
            keep_asking(site.port, tokens, requests, seconds / 5, b'"plan_id"')
            yield from _under_load(name, site, web, tokens, requests, seconds, least)


def _under_load(
    name: str,
    site: Any,
    web: Any,
    tokens: list[str],
    requests: Iterator[Request],
    seconds: float,
    least: int,
) -> Iterator[Row]:
    database = installation.postgres_pid()

    def clocks() -> list[float]:
        return [time.perf_counter(), *map(family_seconds, (web.pid, database)), time.process_time()]

    before = clocks()
    waits = keep_asking(site.port, tokens, requests, seconds, b'"plan_id"')
    apart, *used = ((now - then) / len(waits) for now, then in zip(clocks(), before, strict=True))
    half, most = (shown(waits[int(share * len(waits))]) for share in (0.5, 0.95))
    yield Row(
        f"{name}, {len(tokens)} clients",
        f"{1 / apart:.0f} a second; median {half}, 95th percentile {most}",
        f"{least} a second" if least else "",
        1 / apart >= least,
    )
    shares = zip(("web", "PostgreSQL", "clients"), used, strict=True)
    yield Row("  Processor for each", ", ".join(f"{n} {1000 * s:.2f} ms" for n, s in shares))


def _households(counties: list[str]) -> Iterator[Request]:
    """Of one to six people, 2.4 on average, in any county and month: hardly two are alike."""
    chance = Random(1)
    while True:
        adults, children = chance.choice((1, 2)), chance.choice((0, 0, 0, 0, 0, 0, 1, 2, 2, 4))
        members = [
            *(
                {"age": chance.randint(21, 64), "tobacco": chance.random() < 0.15}
                for _ in range(adults)
            ),
            *({"age": chance.randint(0, 20), "relationship": "child"} for _ in range(children)),
        ]
        household = {
            "county": chance.choice(counties),
            "date": f"{YEAR}-{chance.randint(1, 12):02}-01",
            "market": INDIVIDUAL,
            "members": members,
        }
        yield "POST", "quotes/", json.dumps(household)
