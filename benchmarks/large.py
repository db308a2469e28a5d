"""A revised filing's pages, each first seen in a fresh web process; and the processes' memory."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from benchmarks import alongside, installation
from benchmarks.measuring import Row, shown, timed
from benchmarks.processes import highest_megabytes, watching_memory
from benchmarks.tour import pages_of
from benchmarks.workload import YEAR, Workload
from filings.models.filings import Filing, Submission
from ratecalc.generator import Market, uploads
from ratecalc.templates.vocabulary import INDIVIDUAL
from tests.support.application.app import actuary_of, user
from tests.support.application.decisions import approve
from tests.support.processes.pipeline import Pipeline
from tests.support.processes.servers import Redis, wait_for

_OWN_LIMITS = {"objections": 0.5, "comparison": 0.5}
_OF_A_DRAFT = ("draft", "summary", "findings", "comparison", "table 10", "a sheet")
"""The rest are the same as those of a sent submission."""
_SLOWEST_SHOWN = 6


def measure(workload: Workload) -> Iterator[Row]:
    if Redis.missing:
        yield Row.not_measured("Pages of a large filing", Redis.missing)
        return
    with Redis() as redis, installation.site(redis.url) as site:
        worker = site.start("worker", "--concurrency", "1")
        with watching_memory(worker.pid) as seen:
            usual, times = _filed(site, redis, workload.plans, YEAR - 1)
            yield from _slowest(usual, times, 0.2)
            large, times = _filed(site, redis, 10 * workload.plans, YEAR)
        site.kill(worker)
        plans = f"{large.plans.count():,} plans"
        for name, limit in _OWN_LIMITS.items():
            yield _within(f"{name.capitalize()}, {plans}", times.pop(name), limit)
        yield from _slowest(large, times, 1)
        web, supervisor = installation.start_gunicorn(site, 1), user("supervisor", "supervisor")
        for url in pages_of(supervisor, large).values():
            installation.view(site, supervisor, url)
        yield _memory("A web process, after all those pages", highest_megabytes(web.pid), 350)
        site.kill(web)
        yield _memory("The worker with its reader", max(seen), 700)
        with transaction.atomic():
            yield _within(f"Approval, {plans}", timed(lambda: approve(large)), 2)
        yield alongside.slow_workbook(site, large, usual, workload.few_runs)
        yield from alongside.record_zip(site, workload)


def _within(work: str, seconds: float, limit: float) -> Row:
    return Row(work, shown(seconds), f"at most {limit:g} s", seconds <= limit)


def _memory(work: str, megabytes: float, limit: int) -> Row:
    return Row(work, f"{megabytes:.0f} MB", f"at most {limit} MB", megabytes <= limit)


def _slowest(submission: Submission, times: dict[str, float], limit: float) -> Iterator[Row]:
    names = sorted(times, key=times.__getitem__, reverse=True)
    work = f"Slowest of {len(times)} pages, {submission.plans.count():,} plans"
    yield _within(work, times[names[0]], limit)
    yield from (Row(f"  {name}", shown(times[name])) for name in names[:_SLOWEST_SHOWN])


def _revised(plans: int, year: int) -> tuple[str, list[dict[str, bytes]]]:
    market = Market(plans=plans)
    issuer = next(each for each in market.issuers if each.revises and each.market == INDIVIDUAL)
    return issuer.id, [dict(uploads(each)) for each in market.filing(issuer, year)]


def _filed(site: Any, redis: Any, plans: int, year: int) -> tuple[Submission, dict[str, float]]:
    """The revision; and the first views of its pages, as a draft and once it is sent."""
    issuer, rounds = _revised(plans, year)
    actuary, web = actuary_of(issuer), installation.start_gunicorn(site, 1)
    pipeline = Pipeline(site.url, installation.token_of(actuary))
    details = {"issuer_id": issuer, "market": INDIVIDUAL, "effective_date": f"{year}-01-01"}
    filing = Filing.objects.get(pk=pipeline.ask("POST", "filings/", json=details).json()["id"])
    analysed = filing.submissions.filter(submitted_at=None).exclude(analysis=None)
    times = {}
    for files in rounds:
        assert pipeline.upload(filing.pk, files).status_code == 201
        draft = wait_for(analysed.first, "the analysis", seconds=600)
        installation.wait_until_idle(redis, site)
        if files is rounds[-1]:
            site.kill(web)
            urls = pages_of(actuary, draft)
            times = _first_views(site, actuary, {f"draft: {n}": urls[n] for n in _OF_A_DRAFT})
            web = installation.start_gunicorn(site, 1)
        sending = f"filings/{filing.pk}/submissions/{draft.number}/submit/"
        assert pipeline.ask("POST", sending).status_code == 200
        installation.wait_until_idle(redis, site)
    site.kill(web)
    sent, supervisor = Submission.objects.get(pk=draft.pk), user("supervisor", "supervisor")
    return sent, times | _first_views(site, supervisor, pages_of(supervisor, sent))


def _first_views(site: Any, viewer: Any, urls: dict[str, str]) -> dict[str, float]:
    times = {}
    for name, url in urls.items():
        web = installation.start_gunicorn(site, 1)
        times[name] = installation.view(site, viewer, url)
        site.kill(web)
    return times
