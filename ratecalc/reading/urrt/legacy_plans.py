"""Worksheet 2 in versions 2 to 4."""

from ratecalc.core.cells import CellError, Uncalculated
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import TOTAL_LABEL, report_strays
from ratecalc.reading.urrt.sections import labels_below_ids, read_plan_list, sections
from ratecalc.templates.dimensions import EXPERIENCE, PERIOD, TOTAL
from ratecalc.templates.urrt import PROJECTION, Plans
from ratecalc.templates.urrt_legacy import Increase, LegacyClaims, LegacyPlans, LegacyProducts

_CLAIMS = [field for field in LegacyClaims.all if PERIOD in field.dimensions]
_CURRENT = [Plans.current_premium, LegacyPlans.member_months]
_GENERAL = [
    LegacyPlans.pricing_av,
    LegacyPlans.change_over_filing,
    LegacyPlans.change_over_experience,
    *_CURRENT,
]
_SECTIONS: dict[str, tuple[str, list[Field]]] = {
    "II": ("", [*Increase.all, *_CURRENT]),
    "III": (EXPERIENCE, [LegacyClaims.experience_rate, *_CLAIMS]),
    "IV": (PROJECTION, [LegacyPlans.plan_adjusted, *_CLAIMS]),
}
_RECOMPUTED = {*_CURRENT, LegacyPlans.plan_adjusted, LegacyPlans.pricing_av}


def read(reading: Reading, sheet: Region) -> None:
    parts = sections(sheet)
    plans, label_column = read_plan_list(reading, sheet, [*LegacyProducts.all, *_GENERAL])
    # Printed copies run Sections I and II together.
    later = parts.get("III") or parts.get("IV")
    current = sheet.above(later.top) if later else sheet
    labels = current.before_column(label_column + 1).fields(_GENERAL)
    total = sheet.below(parts["I"].top).from_column(label_column + 1).find(TOTAL_LABEL)
    columns = {**plans, TOTAL: total.column} if total else plans
    _read_lines(reading, sheet, labels, columns, "")
    if Plans.current_premium in labels:
        _blank_rates_are_zero(reading, sheet, labels[Plans.current_premium].row, plans)
    for numeral, (period, fields) in _SECTIONS.items():
        reading.expect(f"Worksheet 2, Section {numeral}", section := parts.get(numeral))
        if section:
            labels, body = labels_below_ids(section, label_column, fields)
            report_strays(reading, body, labels.values(), plans.values())
            _read_lines(reading, section, labels, columns, period)


def _read_lines(
    reading: Reading, sheet: Region, labels: dict[Field, Spot], plans: dict[str, int], period: str
) -> None:
    for plan, column in plans.items():
        for field, spot in labels.items():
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
