"""Writing a submission's rates, which are most of what an analysis stores."""

import orjson
from django.db import connection

from filings.models.filings import Submission
from filings.models.plans import PREMIUM_FIELDS, FiledRate
from ratecalc.rating.rates import RateSet


def add_rates(submission: Submission, rates: list[RateSet]) -> None:
    if connection.vendor == "postgresql":
        _copy(submission, rates)
        return
    rows = (dict(zip(PREMIUM_FIELDS, rate, strict=True)) for rate in rates)
    FiledRate.objects.bulk_create((FiledRate(submission=submission, **row) for row in rows), 1000)


def _copy(submission: Submission, rates: list[RateSet]) -> None:
    """An INSERT spends five times as long on quoting the arrays."""
    columns = ", ".join(("submission_id", *PREMIUM_FIELDS))
    statement = f"COPY {FiledRate._meta.db_table} ({columns}) FROM STDIN"
    # Django does not wrap `copy`, and an outage must still come as its own kind of error.
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(statement) as copy,
    ):
        for rate in rates:
            values = (orjson.dumps(v).decode() if isinstance(v, list) else v for v in rate)
            copy.write_row((submission.pk, *values))
