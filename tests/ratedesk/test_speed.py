"""What keeps the benchmark honest, with nothing timed."""

import re
import subprocess
import sys

import pytest

from benchmarks import __main__ as benchmark
from benchmarks import crowd, tour
from benchmarks.measuring import Row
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
    assert "not measured" not in done.stdout
    # Which targets tiny inputs meet is chance, but the total must be that of the rows.
    rows, met = re.split(r"(\d+) of 8 targets met", done.stdout)[:2]
    assert (rows.count(" met: "), rows.count(" MISSED: ")) == (int(met), 8 - int(met))


@pytest.mark.parametrize(
    ("row", "is_met"),
    [
        (Row.faster("Reading", ours=1, theirs=5, times=5), True),
        (Row.faster("Reading", ours=1, theirs=4.9, times=5), False),
        (Row.within("Reading", ours=3, theirs=1, times=3), True),
        (Row.within("Reading", ours=3.1, theirs=1, times=3), False),
        (Row.not_measured("Reading", "no PostgreSQL"), False),
    ],
)
def test_a_missed_target_is_named_and_fails_the_benchmark(row, is_met, monkeypatch, capsys):
    rows = [Row("With no target", "1 s"), Row.faster("Writing", 1, 2, 1), row]
    monkeypatch.setattr(benchmark, "apart", lambda *arguments: rows)
    monkeypatch.setattr(sys, "argv", ["benchmarks", "engine"])
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    status = benchmark.main()
    _, total, missed = capsys.readouterr().out.partition(f"{1 + is_met} of 2 targets met.")
    assert total
    assert (status, missed.split()[:1]) == ((0, []) if is_met else (1, ["Reading"]))
