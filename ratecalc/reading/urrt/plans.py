"""Worksheet 2 from version 5 on."""

from ratecalc.reading.recognition.finding import Search, take_added
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column
from ratecalc.reading.urrt import labels
from ratecalc.reading.urrt.sections import below_ids, plan_columns, plan_sections, read_plans
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.urrt import PROJECTION, PlanRates, Plans

_CLAIMS = {
    "II": (EXPERIENCE, labels.EXPERIENCE_CLAIM_ROWS),
    "IV": (PROJECTION, labels.PROJECTED_CLAIM_ROWS),
}


def read(reading: Reading, sheet: Region) -> None:
    parts = plan_sections(sheet)
    plans, ids = plan_columns(reading, parts.get("I"), sheet)
    read_plans(reading, parts["I"], labels.PLAN_ROWS, plans, ids)
    for numeral in ("II", "III", "IV"):
        reading.expect(f"Worksheet 2, Section {numeral}", numeral in parts)
    for numeral in _CLAIMS:
        if numeral in parts:
            _read_claims(reading, below_ids(parts[numeral], ids, sheet), ids, plans, numeral)
    if "III" in parts:
        _read_rates(reading, below_ids(parts["III"], ids, sheet), ids, plans)


def _read_claims(
    reading: Reading, body: Region, ids: Spot, plans: dict[str, int], numeral: str
) -> None:
    period, lines = _CLAIMS[numeral]
    header = body.only_row(body.top - 1).from_column(ids.column + 1)
    across = Search(reading, labels.CLAIM_COLUMNS, (period,))
    total = across.columns(header, body, skip=set(plans.values())).named
    columns = plans | {name: spot.column for name, spot in total.items()}
    margin = body.before_column(ids.column + 1)
    rows = Search(reading, lines, (period,)).rows(margin, columns.values()).fields
    own = {field: rows.pop(field) for field in list(rows) if field.table is Plans}
    for plan, column in columns.items():
        read_column(reading, body.grid, rows, column, period, plan)
        read_column(reading, body.grid, own, column, plan)


def _read_rates(reading: Reading, body: Region, ids: Spot, plans: dict[str, int]) -> None:
    margin, before = body.before_column(ids.column + 1), len(reading.doubts)
    rows = Search(reading, labels.RATE_ROWS).rows(margin, [ids.column + 1, *plans.values()])
    for field, spot in rows.fields.items():
        if field.dimensions:
            for plan, column in plans.items():
                reading.take(field, body.grid, spot.row, column, plan)
        else:
            # Calibration is typed left of the plans; the cell under the first plan echoes it.
            value = body.beside(spot) or Spot(spot.row, spot.column + 1)
            reading.take(field, body.grid, *value)
    take_added(reading, body, rows, plans)
    for doubt in reading.doubts[before:][:1]:
        reading.withheld |= {PlanRates.plan_adjusted.key(plan): doubt.reason for plan in plans}
