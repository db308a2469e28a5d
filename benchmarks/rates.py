"""Pulling a filing's approved rates, against a serializer over a row for each rate."""

import tracemalloc
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from django.db import connection, models
from django.test import Client
from django.utils import timezone
from rest_framework.renderers import JSONRenderer
from rest_framework.serializers import ModelSerializer

from benchmarks.measuring import MOST_GROWTH, Row, Task, side_by_side
from benchmarks.workload import Workload
from filings.models.filings import Status
from filings.models.people import Carrier, User
from filings.models.plans import PREMIUM_FIELDS, FiledRate
from filings.services.tokens import issue_token
from ratecalc.generator import large_filing
from ratecalc.rating.rates import RateSet
from reviews.models.publication import Release, Stage
from reviews.services.approved_rates import put_in_force

FASTER = {"json": 20, "csv": 5}


def measure(workload: Workload) -> Iterator[Row]:
    small, large = (
        list(large_filing(n, plans=workload.plans).pricing.rate_sets()) for n in (1, 10)
    )
    count = sum(len(each.ages) for each in small)
    serializer = _row_for_each_rate(small)
    pulls = [_approve(small, "90001", 2024), _approve(large, "90002", 2025)]
    tasks = (partial(pull, form) for form in FASTER for pull in pulls)
    baseline, *ours = side_by_side(serializer, *tasks, runs=workload.runs)
    for (form, times), one, ten in zip(FASTER.items(), ours[::2], ours[1::2], strict=True):
        name = form.upper()
        yield Row.faster(f"{count:,} rates as {name}, against a serializer", one, baseline, times)
        yield Row.within(f"Ten times the rates as {name}", ten, one, MOST_GROWTH)
    one, ten = (_megabytes(partial(pull, "csv")) for pull in pulls)
    yield Row("Memory to stream the CSV", f"{one:.0f} MB, and {ten:.0f} MB at ten times")


def _approve(sets: list[RateSet], issuer_id: str, year: int) -> Callable[[str], None]:
    """Puts the rates in force and releases them. Returns what pulls them all in a format."""
    user, day = User.objects.create(username=issuer_id), date(year, 1, 1)
    filing = Carrier.objects.create(issuer_id=issuer_id).filings.create(
        market="individual", effective_date=day, status=Status.APPROVED, created_by=user
    )
    submission = filing.submissions.create(number=1)
    period: dict[str, Any] = {"effective": day, "expiration": date(year, 12, 31)}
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
            stream: Any = client.get(url)
            found = sum(chunk.count(b",21,") for chunk in stream.streaming_content)
        assert found == len(sets), (form, found)

    return pull


def _row_for_each_rate(sets: list[RateSet]) -> Task:
    """The plain way: one query, a ModelSerializer and DRF's renderer, with no pages."""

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

    class RateSerializer(ModelSerializer[Rate]):
        class Meta:
            model = Rate
            fields = [field.name for field in Rate._meta.fields]

    def dollars(cents: list[int] | None, at: int) -> Decimal | None:
        return Decimal(cents[at]) / 100 if cents else None

    with connection.schema_editor() as editor:
        editor.create_model(Rate)
    Rate._default_manager.bulk_create(
        Rate(None, *each[:4], age, dollars(each.non_tobacco, at), dollars(each.tobacco, at))
        for each in sets
        for at, age in enumerate(each.ages)
    )
    return lambda: JSONRenderer().render(
        RateSerializer(Rate._default_manager.all(), many=True).data
    )


def _megabytes(task: Task) -> float:
    tracemalloc.start()
    task()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6
