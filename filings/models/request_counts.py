from datetime import datetime, timedelta

from django.db import connection, models
from django.utils import timezone

from filings.models.rows import from_row, one_row

WINDOW = timedelta(minutes=1)

# One statement, so that no count is lost between processes. Django's database cache reads and
# then writes, which loses counts under load and takes five statements.
_COUNT = """
    INSERT INTO filings_requestcount AS known (client, since, requests)
    VALUES (%(client)s, %(now)s, 1)
    ON CONFLICT (client) DO UPDATE SET
        requests = CASE WHEN known.since <= %(stale)s THEN 1 ELSE known.requests + 1 END,
        since = CASE WHEN known.since <= %(stale)s THEN %(now)s ELSE known.since END
    RETURNING client, since, requests
"""


class RequestCount(models.Model):
    """One API client's requests in the minute that began with the first of them."""

    client = models.CharField(max_length=100, primary_key=True)
    since = models.DateTimeField()
    requests = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.client

    @property
    def until(self) -> datetime:
        return self.since + WINDOW


def count_request(client: str) -> RequestCount:
    now, stored = timezone.now(), connection.ops.adapt_datetimefield_value
    values = {"client": client[:100], "now": stored(now), "stale": stored(now - WINDOW)}
    return from_row(RequestCount, one_row(_COUNT, values) or ())
