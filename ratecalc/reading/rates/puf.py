"""Splitting a Rate PUF, which holds every issuer's rates, into one file for each filing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache, lru_cache
from typing import NamedTuple

from ratecalc.core.labels import Label
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.rates.listing import FAMILY_TIER, HEADERS
from ratecalc.reading.service_area import OWNERS
from ratecalc.templates import vocabulary

RATE_COLUMNS = {name: HEADERS[name] for name in ("plan", "age", "start", "end", "rate")}
ATTRIBUTE_COLUMNS = {
    "plan": Label("StandardComponentId"),
    "market": OWNERS["market"],
    "dental": OWNERS["dental"],
}
DENTAL = "dental"
_LEAST_MEDICAL_RATE = 150
"""At the oldest age. Only the plans file says for certain which plans are dental."""
_NOT_OFFERED = 999
"""Dental plans for children give adults a rate such as 9999."""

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
    lines: list[str] = field(default_factory=list)
    whole_year: bool = True
    family_tier: bool = False
    highest_rate: float = 0


def split_puf(
    source: PufSource | StreamedTable,
    state: str = "",
    markets: Mapping[str, str] | None = None,
    dental_issuers: Collection[str] = (),
) -> PufSplit:
    """One part for each issuer, year and market; of one state only, where that is given.

    The Rate PUF names no market. `markets` gives each plan's (see `plan_markets`). Any other
    plan is dental if its premiums are too low for medical cover, small group if it has rates
    for less than a calendar year, and else individual. Raises UnreadableFile.
    """
    table = source if isinstance(source, StreamedTable) else StreamedTable(source)
    columns, rows = table.records(RATE_COLUMNS)
    plans: dict[tuple[str, int], _PlanYear] = defaultdict(_PlanYear)
    plan_id, day = cache(vocabulary.plan_id), cache(parse_date)
    for number, row in rows:
        plan = plan_id(row[columns["plan"]])
        start, end = day(row[columns["start"]]), day(row[columns["end"]])
        if not vocabulary.PLAN_ID.fullmatch(plan):
            raise _misplaced(number, plan, "a plan id")
        if state and plan[5:7] != state:
            continue
        if not (start and end):
            cell = row[columns["end" if start else "start"]]
            raise _misplaced(number, cell, "a date (month/day/year)")
        found = plans[plan, start.year]
        found.lines.append(table.line(row))
        found.whole_year &= start == date(start.year, 1, 1) and end >= date(start.year, 12, 31)
        found.family_tier |= FAMILY_TIER.matches(row[columns["age"]])
        if found.highest_rate < _LEAST_MEDICAL_RATE:
            found.highest_rate = max(found.highest_rate, _rate(row[columns["rate"]]))
    dental = {plan: DENTAL for plan, _ in plans if plan[:5] in dental_issuers}
    return _grouped(table.line(table.header(RATE_COLUMNS)), plans, {**dental, **(markets or {})})


def plan_markets(source: PufSource) -> dict[str, str]:
    """Each plan's market, or DENTAL, from the Plan Attributes PUF. Raises UnreadableFile."""
    columns, rows = StreamedTable(source).records(ATTRIBUTE_COLUMNS)
    return dict(plan_market(row, columns) for _, row in rows)


def plan_market(row: list[str], columns: Mapping[str, int]) -> tuple[str, str]:
    is_dental = vocabulary.yes(row[columns["dental"]])
    market = DENTAL if is_dental else vocabulary.market(row[columns["market"]])
    return vocabulary.plan_id(row[columns["plan"]]), market


@lru_cache(maxsize=4096)
def _rate(text: str) -> float:
    """Near enough to tell dental from medical, with either decimal mark."""
    rate = parse_number(text) or parse_number(text.replace(".", "").replace(",", ".")) or 0
    return 0 if rate >= _NOT_OFFERED and set(str(int(rate))) == {"9"} else rate


def _misplaced(number: int, cell: str, wanted: str) -> UnreadableFile:
    found = quoted(cell) if cell.strip() else "nothing"
    return UnreadableFile(f"Row {number} has {found} where {wanted} belongs.")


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
        elif plan not in markets and 0 < found.highest_rate < _LEAST_MEDICAL_RATE:
            left_out[plan] = (
                f"It is taken to be a dental plan: no premium reaches ${_LEAST_MEDICAL_RATE}. "
                "The exchange's plans file would settle that."
            )
        else:
            groups[plan[:5], plan[5:7], year, market].append(plan)
    parts = []
    for (issuer, state, year, market), members in groups.items():
        text = heading + "".join(line for plan in members for line in plans[plan, year].lines)
        upload = Upload(f"rates-{issuer}-{year}-{market}.csv", text.encode())
        inferred = any(plan not in markets for plan in members)
        parts.append(PufPart(issuer, state, year, market, inferred, upload))
    return PufSplit(parts, left_out)
