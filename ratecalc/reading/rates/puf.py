"""Splitting the CMS Rate PUF, which holds every issuer's rates, into one file for each filing."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from ratecalc.core.labels import Label
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake import delimited
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.text import decode
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.rates.listing import FAMILY_TIER, HEADERS
from ratecalc.templates import vocabulary

_RATE_COLUMNS = {name: HEADERS[name] for name in ("plan", "age", "start", "end")}
_ATTRIBUTE_COLUMNS = {
    "plan": Label("StandardComponentId"),
    "market": Label("MarketCoverage"),
    "dental": Label("DentalOnlyPlan"),
}
DENTAL = "dental"

PufSource = Upload | Iterable[str]
"""An upload, or the lines of a file too large to be one."""


class PufPart(NamedTuple):
    issuer_id: str
    state: str
    year: int
    market: str
    market_inferred: bool
    """The market of some plan was not given, but taken from the dates of its rates."""
    upload: Upload
    """These rows alone, as a file that `read_document` reads."""


class PufSplit(NamedTuple):
    parts: list[PufPart]
    left_out: dict[str, str]
    """Plans of the state that are in no part, each with the reason."""


@dataclass
class _PlanYear:
    rows: io.StringIO = field(default_factory=io.StringIO)
    whole_year: bool = True
    family_tier: bool = False


def split_puf(
    source: PufSource, state: str = "", markets: Mapping[str, str] | None = None
) -> PufSplit:
    """One part for each issuer, year and market; of one state only, where that is given.

    The Rate PUF names no market. `markets` gives each plan's (see `plan_markets`). Any other
    plan is small group if it has rates for less than a calendar year, and else individual.
    Raises UnreadableFile.
    """
    header, columns, rows, delimiter = _table(source, _RATE_COLUMNS)
    plans: dict[tuple[str, int], _PlanYear] = defaultdict(_PlanYear)
    plan_id, day = cache(vocabulary.plan_id), cache(parse_date)
    for number, row in rows:
        plan = plan_id(row[columns["plan"]])
        start, end = day(row[columns["start"]]), day(row[columns["end"]])
        if state and plan[5:7] != state and vocabulary.PLAN_ID.fullmatch(plan):
            continue
        if not (start and end and vocabulary.PLAN_ID.fullmatch(plan)):
            raise UnreadableFile(f"Row {number} lacks a plan id or a date that can be read.")
        found = plans[plan, start.year]
        csv.writer(found.rows, delimiter=delimiter).writerow(row)
        found.whole_year &= start == date(start.year, 1, 1) and end >= date(start.year, 12, 31)
        found.family_tier |= FAMILY_TIER.matches(row[columns["age"]])
    heading = io.StringIO()
    csv.writer(heading, delimiter=delimiter).writerow(header)
    return _grouped(heading.getvalue(), plans, markets or {})


def plan_markets(source: PufSource) -> dict[str, str]:
    """Each plan's market, or DENTAL, from the Plan Attributes PUF. Raises UnreadableFile."""
    _, columns, rows, _ = _table(source, _ATTRIBUTE_COLUMNS)
    return {
        vocabulary.plan_id(row[columns["plan"]]): DENTAL
        if row[columns["dental"]].strip().lower() == "yes"
        else vocabulary.market(row[columns["market"]])
        for _, row in rows
    }


def _grouped(
    heading: str, plans: dict[tuple[str, int], _PlanYear], markets: Mapping[str, str]
) -> PufSplit:
    groups: dict[tuple[str, str, int, str], list[str]] = defaultdict(list)
    left_out = {}
    for (plan, year), found in sorted(plans.items()):
        by_dates = vocabulary.INDIVIDUAL if found.whole_year else vocabulary.SMALL_GROUP
        market = markets.get(plan, by_dates)
        if market == DENTAL:
            left_out[plan] = "It is a dental plan."
        elif found.family_tier:
            left_out[plan] = "It has family-tier rates."
        else:
            groups[plan[:5], plan[5:7], year, market].append(plan)
    parts = []
    for (issuer, state, year, market), members in groups.items():
        text = heading + "".join(plans[plan, year].rows.getvalue() for plan in members)
        upload = Upload(f"rates-{issuer}-{year}-{market}.csv", text.encode())
        inferred = any(plan not in markets for plan in members)
        parts.append(PufPart(issuer, state, year, market, inferred, upload))
    return PufSplit(parts, left_out)


def _table(
    source: PufSource, labels: Mapping[str, Label]
) -> tuple[list[str], dict[str, int], Iterator[tuple[int, list[str]]], str]:
    """The header, the columns wanted, the numbered rows below it, and the delimiter."""
    lines = iter(
        delimited.lines(decode(source.data) or "") if isinstance(source, Upload) else source
    )
    opening = list(islice(lines, 50))
    delimiter = delimited.delimiter_of("".join(opening)) or ","
    rows = _numbered(chain(opening, lines), delimiter)
    for _, header in islice(rows, len(opening)):
        columns = {
            name: at
            for at, cell in enumerate(header)
            for name, label in labels.items()
            if label.matches(cell)
        }
        if len(columns) == len(labels):
            padded = ((number, row + [""] * (len(header) - len(row))) for number, row in rows)
            return header, columns, padded, delimiter
    wanted = listing(quoted(label.text) for label in labels.values())
    raise UnreadableFile(f"It is not a CSV file with the columns {wanted}.")


def _numbered(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    try:
        rows = enumerate(delimited.split(lines, delimiter), 1)
        yield from ((number, row) for number, row in rows if any(row))
    except csv.Error as error:
        raise UnreadableFile("A quotation mark in it is never closed.") from error
