"""From an upload over HTTP to findings stored: gunicorn, Redis, PostgreSQL and real workers."""

import os
import signal
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from statistics import median
from typing import Any, NamedTuple

from benchmarks import installation
from benchmarks.libreoffice import LibreOffice
from benchmarks.measuring import MOST_GROWTH, Row, shown, timed
from benchmarks.processes import children, family_seconds, own_seconds
from benchmarks.workload import YEAR, Workload
from filings.models.analyses import Analysis, JobStatus
from ratecalc.generator import Market
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import actuary_of
from tests.support.processes.pipeline import Pipeline
from tests.support.processes.servers import Redis, wait_for

_ISSUER = Market().issuers[0].id


def measure(workload: Workload) -> Iterator[Row]:
    if missing := Redis.missing or LibreOffice.missing:
        yield Row.not_measured("Upload to findings", missing)
        return
    files, ten, count = workload.files(), workload.files(10), workload.uploads_at_once
    office = LibreOffice(workload.folder / "office", sorted(workload.filing().glob("*.xlsx")))
    with Redis() as redis, installation.site(redis.url) as site:
        workers = [site.start("worker", "--concurrency", "1")]
        web = installation.start_gunicorn(site)
        pipeline = Pipeline(site.url, installation.token_of(actuary_of(_ISSUER)))

        def settle() -> None:
            """Pages are prepared only when no analysis waits, so that work is not the season's."""
            installation.drop_preparations(redis)
            installation.wait_until_idle(redis, site)

        def upload(files: list[Upload], count: int = 1) -> float:
            settle()
            filings = _begun(pipeline, count)
            return timed(lambda: _analysed(_sent(pipeline, filings, files)))

        def season(is_queued: bool) -> _Season:
            settle()
            filings = _begun(pipeline, count)
            if is_queued:
                with _held(workers):
                    _sent(pipeline, filings, files)
            before = _processor(workers, web)
            seconds = timed(
                lambda: _analysed(filings if is_queued else _sent(pipeline, filings, files))
            )
            return _Season(seconds, {k: v - before[k] for k, v in _processor(workers, web).items()})

        upload(files)
        rounds = []
        for _ in range(workload.few_runs):
            seconds = upload(files)
            settle()
            rounds.append((seconds, *office.recalculate()))
        ours, whole, running = map(median, zip(*rounds, strict=True))
        yield Row.faster("Upload to findings, against LibreOffice", ours, whole, 1)
        yield Row("LibreOffice without its start-up", shown(running))
        alone = [season(is_queued) for is_queued in (False, True)]
        workers.append(site.start("worker", "--concurrency", "1"))
        while Analysis.objects.values("worker").distinct().count() < 2:
            upload(files, 2)
        together = [season(is_queued) for is_queued in (False, True)]
        for name, one, two in zip(("sent at once", "already queued"), alone, together, strict=True):
            yield from _compared(f"{count} filings {name}", one, two)
        site.kill(workers.pop())
        yield Row.within("Upload of ten times the rates", upload(ten), ours, MOST_GROWTH)


class _Season(NamedTuple):
    seconds: float
    processor: dict[str, float]
    """Seconds, by kind of process."""

    @property
    def cores(self) -> float:
        return sum(self.processor.values()) / self.seconds


def _compared(work: str, one: _Season, two: _Season) -> Iterator[Row]:
    yield Row.faster(f"{work}, two workers", two.seconds, one.seconds, 1.7)
    for name, each in (("one worker", one), ("two workers", two)):
        used = ", ".join(f"{kind} {seconds:.1f} s" for kind, seconds in each.processor.items())
        yield Row(f"  {name}: {each.cores:.2f} cores busy", used)
    cores = len(os.sched_getaffinity(0))
    yield Row(f"  the most that {cores} cores allow", f"{cores / one.cores:.2f} times faster")


def _processor(workers: list[Any], web: Any) -> dict[str, float]:
    """A worker's process that is replaced counts as a reader's."""
    own = sum(own_seconds(pid) for each in workers for pid in (each.pid, *children(each.pid)))
    return {
        "workers": own,
        "readers": sum(family_seconds(each.pid) for each in workers) - own,
        "web": family_seconds(web.pid),
        "PostgreSQL": family_seconds(installation.postgres_pid()),
        "clients": time.process_time(),
    }


@contextmanager
def _held(workers: list[Any]) -> Iterator[None]:
    for each in workers:
        each.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        for each in workers:
            each.send_signal(signal.SIGCONT)


def _begun(pipeline: Any, count: int) -> list[int]:
    details = {"issuer_id": _ISSUER, "market": "individual", "effective_date": f"{YEAR}-01-01"}
    return [pipeline.ask("POST", "filings/", json=details).json()["id"] for _ in range(count)]


def _sent(pipeline: Any, filings: list[int], files: list[Upload]) -> list[int]:
    with ThreadPoolExecutor(len(filings)) as senders:
        for response in senders.map(lambda each: pipeline.upload(each, dict(files)), filings):
            assert response.status_code == 201, response.text
    return filings


def _analysed(filings: list[int]) -> None:
    """Returns when the last of them has its findings."""
    jobs = Analysis.objects.filter(submission__filing__in=filings)
    pending = jobs.filter(status__in=(JobStatus.QUEUED, JobStatus.RUNNING))
    every = min(0.02 * len(filings), 0.1)
    wait_for(lambda: not pending.exists(), "the findings", seconds=600, every=every)
    assert jobs.filter(status=JobStatus.DONE, errors=0, attempts=1).count() == len(filings)
