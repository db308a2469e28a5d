"""Filling a database with copies of its filings, as other carriers' of earlier years."""

from collections import defaultdict
from datetime import date
from itertools import cycle
from typing import Any

from django.db import connection, transaction
from django.db.models import ForeignObjectRel, Model

from filings.models.filings import Filing
from filings.models.people import Carrier
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.models.publication import Release, Stage

CARRIERS = 25
_SPACING = 100_000
"""The nth copy of a row has its key plus n times this."""

Rows = dict[type[Model], set[int]]


@transaction.atomic
def fill_to(count: int, last_year: int) -> None:
    """From `last_year` backwards, each market gets up to 25 carriers and its rates released."""
    originals = [_rows_of(filing) for filing in Filing.objects.all()]
    carriers = Carrier.objects.bulk_create(
        Carrier(issuer_id=str(70_000 + n), name=f"Fictional carrier {n}") for n in range(CARRIERS)
    )
    markets, release = list(MARKET_NAMES), Release.objects.earliest("pk")
    for n, rows in zip(range(count - len(originals)), cycle(originals), strict=False):
        years_back, which = divmod(n // CARRIERS, len(markets))
        carrier, year, market = carriers[n % CARRIERS], last_year - years_back, markets[which]
        changes = {
            "carrier_id": carrier.pk,
            "market": market,
            "plan_year": year,
            "effective_date": date(year, 1, 1),
            "expiration_date": date(year, 12, 31),
        }
        _copy(rows, (n + 1) * _SPACING, changes, plan_prefix=f"{carrier.issuer_id}PA{which}")
        if n % CARRIERS == 0:
            release.pk, release.plan_year, release.market = None, year, market
            release.stage = Stage.FINAL
            release.save()


def _rows_of(filing: Filing) -> Rows:
    """The filing, and every row that depends on it."""
    rows: Rows = defaultdict(set)
    pending: list[tuple[type[Model], set[int]]] = [(Filing, {filing.pk})]
    while pending:
        model, keys = pending.pop()
        if not (keys := keys - rows[model]):
            continue
        rows[model] |= keys
        for link in model._meta.get_fields(include_hidden=True):
            if isinstance(link, ForeignObjectRel) and not link.many_to_many:
                owner = link.field.model
                found = owner._base_manager.filter(**{f"{link.field.name}__in": keys})
                pending.append((owner, set(found.values_list("pk", flat=True))))
    return {model: keys for model, keys in rows.items() if keys}


def _copy(rows: Rows, offset: int, changes: dict[str, Any], plan_prefix: str) -> None:
    """Inside the database: through the ORM, a thousand filings would take minutes."""
    quote = connection.ops.quote_name
    for model, keys in rows.items():
        columns: dict[str, str] = {}
        for field in model._meta.fields:
            column = value = quote(field.column or "")
            if field.primary_key or field.related_model in rows:
                value = f"{column} + {offset}"
            elif field.column in changes:
                value = f"%({field.column})s"
            elif field.column in ("plan_id", "hios_id"):
                value = f"'{plan_prefix}' || SUBSTR({column}, {len(plan_prefix) + 1})"
            columns[column] = value
        table, key = quote(model._meta.db_table), quote(model._meta.pk.column or "")
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {table} ({', '.join(columns)}) SELECT {', '.join(columns.values())} "
                f"FROM {table} WHERE {key} IN ({', '.join(map(str, keys))})",
                changes,
            )
