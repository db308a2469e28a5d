"""Two long tasks of a web process, which must hold up no one and fill no memory."""

import io
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random
from statistics import median
from typing import Any

from django.core.cache import cache
from PIL import Image

from benchmarks import installation
from benchmarks.measuring import Row, as_long, shown
from benchmarks.processes import highest_megabytes
from benchmarks.workload import Workload
from filings.models.filings import Submission
from ratecalc.reading import kinds
from ratecalc.reading.intake.limits import MB
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import sent, uploads_of, user

_SAMPLE = "khpc-2020"
_MOST_SLOWING = 1.5
_SPARE_MB = 25
"""Beyond one document, which is held whole so that its digest is checked before it is sent."""


def slow_workbook(site: Any, large: Submission, usual: Submission, runs: int) -> Row:
    """No worker has prepared either workbook, so the one web process must have both opened."""
    slow = large.documents.current().get(kind=kinds.RATES).get_absolute_url()
    other = usual.documents.current().get(kind=kinds.URRT).get_absolute_url()
    first, second = user("supervisor", "supervisor"), user("reviewer", "reviewer")

    def view_other(is_alone: bool) -> tuple[float, float]:
        cache.clear()
        web = installation.start_gunicorn(site, 1)
        with ThreadPoolExecutor(1) as thread:
            opening = None if is_alone else thread.submit(installation.view, site, first, slow)
            time.sleep(0.3)
            seconds = installation.view(site, second, other), opening.result() if opening else 0
        site.kill(web)
        return seconds

    rounds = [(view_other(True)[0], *view_other(False)) for _ in range(runs)]
    alone, beside, opening = map(median, zip(*rounds, strict=True))
    return Row(
        f"A sheet, while another takes {shown(opening)} to open",
        as_long(beside, alone),
        f"at most {_MOST_SLOWING} times",
        beside / alone <= _MOST_SLOWING,
    )


def record_zip(site: Any, workload: Workload) -> Iterator[Row]:
    """Of a filing whose every submission holds the same large scan."""
    scan_mb = workload.plans // 2
    files = [*uploads_of(_SAMPLE), Upload("scan.png", _noise(scan_mb * MB))]
    submission = sent(_SAMPLE, uploads=files)
    for _ in range(workload.runs):
        submission = sent(_SAMPLE, submission.filing, files)
    supervisor = user("supervisor", "supervisor")
    for query in ("", "?carried=once"):
        web = installation.start_gunicorn(site, 1)
        before, url = highest_megabytes(web.pid), site.url + submission.url("record-zip") + query
        with installation.browser_of(supervisor) as browser:
            began, answer = time.perf_counter(), browser.get(url, stream=True)
            answer.raise_for_status()
            parts = answer.iter_content(2**16)
            size, waited = len(next(parts)), time.perf_counter() - began
            size += sum(map(len, parts))
        whole, growth = time.perf_counter() - began, highest_megabytes(web.pid) - before
        site.kill(web)
        yield Row(
            f"The zip of {submission.number} submissions {query}",
            f"{size / MB:.0f} MB in {shown(whole)}; first byte {shown(waited)}; "
            f"memory +{growth:.0f} MB",
            f"a first byte in 1 s, and at most +{scan_mb + _SPARE_MB} MB",
            waited <= 1 and growth <= scan_mb + _SPARE_MB,
        )


def _noise(size: int) -> bytes:
    """A picture that does not compress."""
    width, saved = 4096, io.BytesIO()
    pixels = Random(0).randbytes(size // (3 * width) * 3 * width)
    Image.frombytes("RGB", (width, size // (3 * width)), pixels).save(
        saved, "PNG", compress_level=0
    )
    return saved.getvalue()
