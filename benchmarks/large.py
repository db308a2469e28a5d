"""A revised filing's pages, each first seen in a fresh web process; and the processes' memory."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.db import transaction

from benchmarks import installation
from benchmarks.measuring import Row, shown, timed
from benchmarks.tour import tabs_of
from benchmarks.workload import YEAR, Workload
from filings.models.filings import Filing, Submission
from ratecalc.generator import Market, uploads
from ratecalc.templates.vocabulary import INDIVIDUAL
from tests.support.application.app import actuary_of, pages_as, user
from tests.support.application.decisions import approve
from tests.support.processes.pipeline import Pipeline, loopback_session
from tests.support.processes.servers import Redis, wait_for

_QUICKEST = ("objections", "comparison")
_PARTS = ("comparison-rates", "comparison-documents")
"""Which the comparison's page fetches by itself."""


def measure(workload: Workload) -> Iterator[Row]:
    if Redis.missing:
        yield Row.not_measured("Pages of a large filing", Redis.missing)
        return
    with Redis() as redis, installation.site(redis.url) as site:
        worker = site.start("worker", "--concurrency", "1")
        with _watching(worker) as peaks:
            usual = _filed(site, workload.plans, YEAR - 1)
            large = _filed(site, 10 * workload.plans, YEAR)
            installation.wait_until_idle(redis)
        yield _memory("The worker", max(peaks), 700)
        for submission, limit in ((usual, 0.2), (large, 1.0)):
            plans, times = submission.plans.count(), dict(_first_views(site, submission))
            if submission is large:
                for name in _QUICKEST:
                    yield _within(f"{name.capitalize()}, {plans:,} plans", times.pop(name), 0.5)
            slowest = max(times, key=times.__getitem__)
            yield _within(f"Slowest page ({slowest}), {plans:,} plans", times[slowest], limit)
        web = _start_web(site)
        for url in (
            *tabs_of(user("supervisor", "supervisor"), large.filing),
            *map(large.url, _PARTS),
        ):
            _view(site, url)
        yield _memory("A web process, after all those pages", _peak(web), 350)
        with transaction.atomic():
            yield _within(f"Approval, {plans:,} plans", timed(lambda: approve(large)), 2)


def _within(work: str, seconds: float, limit: float) -> Row:
    return Row(work, shown(seconds), f"at most {limit:g} s", seconds <= limit)


def _memory(work: str, megabytes: float, limit: int) -> Row:
    return Row(work, f"{megabytes:.0f} MB", f"at most {limit} MB", megabytes <= limit)


def _peak(parent: Any) -> float:
    """In megabytes, of the children that do the work."""
    peaks = [0]
    for child in Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split():
        with suppress(OSError, IndexError):  # it has just ended
            status = Path(f"/proc/{child}/status").read_text()
            peaks.append(int(status.split("VmHWM:")[1].split()[0]))
    return max(peaks) / 1024


@contextmanager
def _watching(parent: Any) -> Iterator[list[float]]:
    """A worker replaces a child that has grown, so the peak must be caught while it lives."""
    peaks: list[float] = []
    ended = Event()

    def watch() -> None:
        while not ended.wait(0.05):
            peaks.append(_peak(parent))

    Thread(target=watch, daemon=True).start()
    try:
        yield peaks
    finally:
        ended.set()


def _revised(plans: int, year: int) -> tuple[str, list[dict[str, bytes]]]:
    market = Market(plans=plans)
    issuer = next(each for each in market.issuers if each.revises and each.market == INDIVIDUAL)
    return issuer.id, [dict(uploads(each)) for each in market.filing(issuer, year)]


def _filed(site: Any, plans: int, year: int) -> Submission:
    """The revision, once both submissions are sent."""
    issuer, rounds = _revised(plans, year)
    actuary, web = actuary_of(issuer), _start_web(site)
    pipeline = Pipeline(site.url, installation.token_of(actuary))
    details = {"issuer_id": issuer, "market": INDIVIDUAL, "effective_date": f"{year}-01-01"}
    filing = Filing.objects.get(pk=pipeline.ask("POST", "filings/", json=details).json()["id"])
    analysed = filing.submissions.filter(submitted_at=None).exclude(analysis=None)
    for files in rounds:
        assert pipeline.upload(filing.pk, files).status_code == 201
        wait_for(analysed.exists, "the analysis", seconds=600)
        sending = f"filings/{filing.pk}/submissions/{analysed.get().number}/submit/"
        assert pipeline.ask("POST", sending).status_code == 200
    site.kill(web)
    return Submission.objects.filter(filing=filing).latest("number")


def _start_web(site: Any) -> Any:
    options = ("-c", "python:ratedesk.web.gunicorn", "--bind", f"127.0.0.1:{site.port}")
    web = site.spawn(sys.executable, "-m", "gunicorn", *options, "--workers", "1")
    return site.await_ready(web)


def _first_views(site: Any, submission: Submission) -> Iterator[tuple[str, float]]:
    for url in tabs_of(user("supervisor", "supervisor"), submission.filing):
        web = _start_web(site)
        yield url.split("/")[-2], _view(site, url)
        site.kill(web)


def _view(site: Any, url: str) -> float:
    name = settings.SESSION_COOKIE_NAME
    cookies = {name: pages_as(user("supervisor", "supervisor")).cookies[name].value}
    with loopback_session() as browser:
        return timed(lambda: browser.get(site.url + url, cookies=cookies).raise_for_status())
