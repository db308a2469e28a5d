"""From an upload over HTTP to findings stored: gunicorn, Redis, PostgreSQL and real workers."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any

from benchmarks import installation
from benchmarks.libreoffice import LibreOffice
from benchmarks.measuring import MOST_GROWTH, Row, busy_seconds, shown, timed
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
        site.start("worker", "--concurrency", "1")
        installation.start_gunicorn(site)
        pipeline = Pipeline(site.url, installation.token_of(actuary_of(_ISSUER)))

        def upload(files: list[Upload], count: int = 1) -> float:
            installation.wait_until_idle(redis)
            return _upload(pipeline, files, count)

        def season() -> tuple[float, str]:
            installation.wait_until_idle(redis)
            before, seconds = busy_seconds(), _upload(pipeline, files, count)
            return seconds, f"{(busy_seconds() - before) / seconds:.2f} cores busy"

        upload(files)
        rounds = [(upload(files), *office.recalculate()) for _ in range(workload.few_runs)]
        ours, whole, running = map(median, zip(*rounds, strict=True))
        yield Row.faster("Upload to findings, against LibreOffice", ours, whole, 1)
        yield Row("LibreOffice without its start-up", shown(running))
        yield Row.within("Upload of ten times the rates", upload(ten), ours, MOST_GROWTH)
        alone, cores = season()
        yield Row(f"{count} large filings at once, one worker", f"{shown(alone)}, {cores}")
        site.start("worker", "--concurrency", "1")
        while Analysis.objects.values("worker").distinct().count() < 2:
            upload(files, 2)
        together, cores = season()
        yield Row.faster(f"The same with two workers, {cores}", together, alone, 1.7)


def _upload(pipeline: Any, files: list[Upload], count: int = 1) -> float:
    """Seconds from the first byte sent until the last of so many filings has its findings."""
    details = {"issuer_id": _ISSUER, "market": "individual", "effective_date": f"{YEAR}-01-01"}
    filings = [pipeline.ask("POST", "filings/", json=details).json()["id"] for _ in range(count)]
    jobs = Analysis.objects.filter(submission__filing__in=filings)
    pending = jobs.filter(status__in=(JobStatus.QUEUED, JobStatus.RUNNING))

    def send_and_wait() -> None:
        with ThreadPoolExecutor(count) as senders:
            for response in senders.map(lambda each: pipeline.upload(each, dict(files)), filings):
                assert response.status_code == 201, response.text
        wait_for(lambda: not pending.exists(), "the findings", seconds=600, every=0.02 * count)

    seconds = timed(send_and_wait)
    assert jobs.filter(status=JobStatus.DONE, errors=0, attempts=1).count() == count
    return seconds
