"""The API under many clients on loopback, each asking again as soon as it is answered."""

import json
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from itertools import chain, cycle

from django.db import transaction

from benchmarks import installation
from benchmarks.measuring import Row, shown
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

Request = tuple[str, str, str | None]
"""Method, route and body."""


def measure(workload: Workload) -> Iterator[Row]:
    actuary = actuary_of(Market().issuers[0].id)
    with transaction.atomic():
        approve(submit(actuary, analysed_draft(actuary, workload.files())))
    for stage in Stage:
        order_release(user("supervisor", "supervisor"), YEAR, INDIVIDUAL, stage)
    plans = list(ApprovedPlan.objects.all())
    household = {"date": f"{YEAR}-01-01", "market": INDIVIDUAL, "members": [{"age": 45}] * 2}
    kinds: dict[str, list[Request]] = {
        "One plan's rates": [("GET", f"rates/?plan={plan.hios_id}", None) for plan in plans],
        f"A quote of {len(plans)} plans": [
            ("POST", "quotes/", json.dumps(household | {"county": county.name}))
            for county in plans[0].counties or []
        ],
    }
    clients = (user(f"client-{n}", "api_client") for n in range(workload.clients))
    tokens = list(map(installation.token_of, clients))
    with installation.site() as site, ThreadPoolExecutor(len(tokens)) as pool:
        installation.start_gunicorn(site)

        def under_load(ask: Callable[[float, str], list[float]], seconds: float) -> list[float]:
            end = time.perf_counter() + seconds
            return sorted(chain.from_iterable(pool.map(partial(ask, end), tokens)))

        for name, requests in kinds.items():
            ask = partial(_keep_asking, site.port, requests)
            under_load(ask, workload.seconds_under_load / 5)
            began = time.perf_counter()
            waits = under_load(ask, workload.seconds_under_load)
            rate = len(waits) / (time.perf_counter() - began)
            half, most = (shown(waits[int(share * len(waits))]) for share in (0.5, 0.95))
            measured = f"{rate:.0f} a second; median {half}, 95th percentile {most}"
            yield Row(f"{name}, {len(tokens)} clients", measured)


def _keep_asking(port: int, requests: list[Request], end: float, token: str) -> list[float]:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    waits: list[float] = []
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for method, route, body in cycle(requests):
            began = time.perf_counter()
            if waits and began > end:
                break
            connection.request(method, f"/api/v1/{route}", body and body.encode(), headers)
            answer = connection.getresponse().read()
            waits.append(time.perf_counter() - began)
            assert b'"plan_id"' in answer, answer[:200]
    return waits
