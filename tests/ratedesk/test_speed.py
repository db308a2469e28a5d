"""What keeps the benchmark honest, with nothing timed."""

import subprocess
import sys

from benchmarks import crowd, tour
from filings.models.filings import Filing
from tests.support.files.folders import ROOT


def test_no_page_asks_more_queries_when_more_filings_are_stored(db, settings):
    settings.ALLOWED_HOSTS = ["localhost"]
    pages = tour.pages(issuers=1)
    before = {str(page): page.queries() for page in pages}
    # The copies fall in the very markets that the pages show.
    crowd.fill_to(30, last_year=tour.YEARS[0])
    assert Filing.objects.filter(effective_date__year=tour.YEARS[0]).count() == 29
    assert [str(page) for page in pages if page.queries() > before[str(page)]] == []
    assert len(before) > 40
    assert max(before.values()) <= 35


def test_the_benchmark_runs():
    # The parts that start servers would add over a minute. mypy checks those.
    parts = ["engine", "rates", "comparison"]
    command = [sys.executable, "-m", "benchmarks", "--smoke", *parts]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Review of 918 rates" in done.stdout
    assert "of 8 targets met" in done.stdout
    assert "not measured" not in done.stdout
