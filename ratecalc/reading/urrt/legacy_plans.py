"""Worksheet 2 in versions 2 to 4."""

from ratecalc.core.cells import CellError, Uncalculated
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure
from ratecalc.core.labels import Label
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.recognition.lists import named
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import TOTAL_LABEL
from ratecalc.reading.urrt import labels
from ratecalc.reading.urrt.sections import (
    below_ids,
    plan_columns,
    plan_sections,
    read_plans,
    repeated_ids,
)
from ratecalc.templates.dimensions import EXPERIENCE, PERIOD, TOTAL
from ratecalc.templates.urrt import PROJECTION, Plans
from ratecalc.templates.urrt_legacy import LegacyPlans

_CLAIMS = {
    "III": (EXPERIENCE, labels.LEGACY_EXPERIENCE_CLAIM_ROWS),
    "IV": (PROJECTION, labels.LEGACY_PROJECTED_CLAIM_ROWS),
}
_AVERAGED = (LegacyPlans.member_months, Plans.current_premium, LegacyPlans.plan_adjusted)
_RECOMPUTED = {*_AVERAGED, LegacyPlans.pricing_av}


def read(reading: Reading, sheet: Region) -> None:
    parts = plan_sections(sheet, legacy=True)
    plans, ids = plan_columns(reading, parts.get("I"), sheet)
    later = parts.get("III") or parts.get("IV")
    current = sheet.below(parts["I"].top).above(later.top if later else sheet.bottom)
    repeats = repeated_ids(current, ids, sheet)
    rows = read_plans(reading, current, labels.LEGACY_PLAN_ROWS, plans, ids, repeats).fields
    total = _total_column(reading, sheet, ids, plans)
    columns = {**plans, TOTAL: total} if total else plans
    _read_lines(reading, sheet, rows, columns, "")
    if Plans.current_premium in rows:
        _blank_rates_are_zero(reading, sheet, rows[Plans.current_premium].row, plans)
    reading.expect("Worksheet 2, Section II", parts.get("II"))
    for numeral, (period, lines) in _CLAIMS.items():
        reading.expect(f"Worksheet 2, Section {numeral}", section := parts.get(numeral))
        if section:
            margin = below_ids(section, ids, sheet).before_column(ids.column + 1)
            rows = Search(reading, lines, (period,)).rows(margin, plans.values()).fields
            _read_lines(reading, section, rows, columns, period)


def _total_column(reading: Reading, sheet: Region, ids: Spot, plans: dict[str, int]) -> int | None:
    """By its header, or else as the one column of figures between the labels and the plans."""
    below = sheet.below(ids.row).from_column(ids.column + 1)
    if total := below.find(TOTAL_LABEL):
        return total.column
    rows, grid = range(below.top, below.bottom), sheet.grid
    between = range(below.left, min(plans.values(), default=0))
    columns = [column for column in between if any(map(is_figure, grid.column(column, rows)))]
    if len(columns) != 1:
        return None
    header = next(below.from_column(columns[0]).before_column(columns[0] + 1).texts(), None)
    expected = named(TOTAL, Label("Total"), (field.key(TOTAL) for field in _AVERAGED))
    recorder = Search(reading, labels.CLAIM_COLUMNS).recorder(below)
    recorder.infer_at(header[0] if header else Spot(ids.row, columns[0]), expected)
    return columns[0]


def _read_lines(
    reading: Reading, sheet: Region, rows: dict[Field, Spot], plans: dict[str, int], period: str
) -> None:
    for plan, column in plans.items():
        for field, spot in rows.items():
            # The template's own ratios are errors for a plan with no members. No rate uses them.
            failed = isinstance(sheet.grid.cell(spot.row, column), CellError | Uncalculated)
            if field in _RECOMPUTED or not failed:
                members = (period, plan) if PERIOD in field.dimensions else (plan,)
                reading.take(field, sheet.grid, spot.row, column, *members)


def _blank_rates_are_zero(reading: Reading, sheet: Region, row: int, plans: dict[str, int]) -> None:
    """A plan with no members has no current rate, and no weight in the template's averages."""
    keys = {Plans.current_premium.key(plan): column for plan, column in plans.items()}
    if any(key in reading.figures for key in keys):
        for key, column in keys.items():
            blank = Figure(key, 0.0, source_of(sheet.grid, row, column), blank=True)
            reading.figures.setdefault(key, blank)
