"""Time pulling a generated filing's approved rates, against a serializer over a row for each rate.

python -m benchmarks.rates_api

It works in a throwaway SQLite database. Times are the CPU seconds of whole requests, with
authentication and throttling, at the best of several runs.
"""

import os
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from ratecalc.generator.files import large_filing
from ratecalc.rates import RateSet
from ratedesk.startup import start_django

FASTER = {"json": 20, "csv": 5}
MOST_GROWTH = 12
MOST_MEMORY_GROWTH = 1.5


@dataclass(frozen=True)
class Result:
    name: str
    measured: str
    target: str
    met: bool


def measure() -> list[Result]:
    """It sets Django up, so call it in a process that has not."""
    os.environ.update(DATABASE_URL="", REDIS_URL="", SITE_URL="http://localhost")
    os.environ["API_DOWNLOAD_LIMIT"] = "1000"
    with tempfile.TemporaryDirectory() as folder:
        start_django(Path(folder))
        from django.core.management import call_command

        call_command("migrate", verbosity=0)
        return _measure()


def _measure() -> list[Result]:
    small, large = (list(large_filing(scale).pricing.rate_sets()) for scale in (1, 10))
    count = sum(len(each.ages) for each in small)
    baseline = _seconds(_row_for_each_rate(small), runs=3)
    pulls = [_approve(small, "90001", 2024), _approve(large, "90002", 2025)]
    results = [Result(f"Baseline, {count:,} rates", f"{baseline:.3f} s", "", True)]
    for form, times in FASTER.items():
        one, ten = (_seconds(partial(pull, form), runs=7) for pull in pulls)
        results += [
            Result(
                f"{form.upper()}, {count:,} rates",
                f"{one:.3f} s, {baseline / one:.0f} times faster",
                f"{times} times",
                baseline / one >= times,
            ),
            Result(
                f"{form.upper()}, ten times the rates",
                f"{ten:.3f} s, {ten / one:.1f} times as long",
                f"at most {MOST_GROWTH}",
                ten / one <= MOST_GROWTH,
            ),
        ]
    one, ten = (_megabytes(partial(pull, "csv")) for pull in pulls)
    peaks = f"{one:.1f} MB, and {ten:.1f} MB at ten times"
    return [
        *results,
        Result("CSV, peak memory", peaks, "constant", ten <= MOST_MEMORY_GROWTH * one),
    ]


def _approve(sets: list[RateSet], issuer_id: str, year: int) -> Callable[[str], None]:
    """Puts the rates in force and releases them. Returns what pulls them all in a format."""
    from django.test import Client
    from django.utils import timezone

    from filings.models.filings import Status
    from filings.models.people import Carrier, User
    from filings.models.plans import PREMIUM_FIELDS, FiledRate
    from filings.services.tokens import issue_token
    from reviews.models.publication import Release, Stage
    from reviews.services.approved_rates import put_in_force

    user, day = User.objects.create(username=issuer_id), date(year, 1, 1)
    filing = Carrier.objects.create(issuer_id=issuer_id).filings.create(
        market="individual", effective_date=day, status=Status.APPROVED, created_by=user
    )
    submission = filing.submissions.create(number=1)
    period = {"effective": day, "expiration": date(year, 12, 31)}
    renamed = (each._replace(plan=issuer_id + each.plan[5:], **period) for each in sets)
    FiledRate.objects.bulk_create(
        FiledRate(submission=submission, **dict(zip(PREMIUM_FIELDS, each, strict=True)))
        for each in renamed
    )
    put_in_force(filing.dispositions.create(submission=submission, decided_by=user))
    now = timezone.now()
    Release.objects.create(
        plan_year=day.year,
        market=filing.market,
        stage=Stage.FINAL,
        at=now,
        ordered_at=now,
        ordered_by=user,
    )
    secret = issue_token(user, "Benchmark", [])
    client = Client(headers={"Authorization": f"Bearer {secret}", "Host": "localhost"})

    def pull(form: str) -> None:
        url, found = f"/api/v1/rates/?year={day.year}&format={form}", 0
        while url and form == "json":
            body = client.get(url).content
            # Parsing the results is the client's cost, which the baseline is spared too.
            url = body.split(b'"', 4)[3].decode() if body.startswith(b'{"next":"') else ""
            found += body.count(b'"plan_id"')
        if form == "csv":
            found = sum(chunk.count(b",21,") for chunk in client.get(url).streaming_content)
        assert found == len(sets), (form, found)

    return pull


def _row_for_each_rate(sets: list[RateSet]) -> Callable[[], Any]:
    """The plain way: one query, a ModelSerializer and DRF's renderer, with no pages."""
    from django.db import connection, models
    from rest_framework.renderers import JSONRenderer
    from rest_framework.serializers import ModelSerializer

    class Rate(models.Model):  # noqa: DJ008
        plan_id = models.CharField(max_length=14)
        rating_area = models.PositiveSmallIntegerField()
        effective_date = models.DateField()
        expiration_date = models.DateField()
        age = models.CharField(max_length=12)
        non_tobacco = models.DecimalField(max_digits=8, decimal_places=2)
        tobacco = models.DecimalField(max_digits=8, decimal_places=2, null=True)

        class Meta:
            app_label = "benchmarks"

    class RateSerializer(ModelSerializer):
        class Meta:
            model = Rate
            fields = [field.name for field in Rate._meta.fields]

    def dollars(cents: list[int] | None, at: int) -> Decimal | None:
        return Decimal(cents[at]) / 100 if cents else None

    with connection.schema_editor() as editor:
        editor.create_model(Rate)
    Rate.objects.bulk_create(
        Rate(None, *each[:4], age, dollars(each.non_tobacco, at), dollars(each.tobacco, at))
        for each in sets
        for at, age in enumerate(each.ages)
    )
    return lambda: JSONRenderer().render(RateSerializer(Rate.objects.all(), many=True).data)


def _seconds(task: Callable[[], Any], runs: int) -> float:
    def once() -> float:
        start = time.process_time()
        task()
        return time.process_time() - start

    return min(once() for _ in range(runs))


def _megabytes(task: Callable[[], Any]) -> float:
    tracemalloc.start()
    task()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def main() -> int:
    results = measure()
    for each in results:
        verdict = each.target and f"{'met' if each.met else 'MISSED'}: {each.target}"
        print(f"{each.name:<28}{each.measured:<36}{verdict}")
    return 0 if all(each.met for each in results) else 1


if __name__ == "__main__":
    sys.exit(main())
