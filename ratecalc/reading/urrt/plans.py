"""Worksheet 2 from version 5 on."""

from ratecalc.core.cells import as_text
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import TOTAL_LABEL, read_column, report_strays
from ratecalc.reading.urrt.sections import labels_below_ids, read_plan_list, sections
from ratecalc.templates.dimensions import EXPERIENCE, TOTAL
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates, Plans


def read(reading: Reading, sheet: Region) -> None:
    parts = sections(sheet)
    plans, label_column = read_plan_list(reading, sheet)
    for numeral in ("II", "III", "IV"):
        reading.expect(f"Worksheet 2, Section {numeral}", numeral in parts)
    for numeral, period in (("II", EXPERIENCE), ("IV", PROJECTION)):
        if numeral in parts:
            _read_claims(reading, parts[numeral], label_column, plans, period)
    if "III" in parts:
        _read_rates(reading, parts["III"], label_column, plans)


def _read_claims(
    reading: Reading, section: Region, label_column: int, plans: dict[str, int], period: str
) -> None:
    current = [Plans.enrollment, Plans.current_premium] if period == EXPERIENCE else []
    labels, body = labels_below_ids(section, label_column, [*PlanClaims.all, *current])
    report_strays(reading, body, labels.values(), plans.values())
    own = {field: labels.pop(field) for field in current if field in labels}
    total = section.from_column(label_column + 1).find(TOTAL_LABEL)
    for plan, column in {**plans, **({TOTAL: total.column} if total else {})}.items():
        read_column(reading, section.grid, labels, column, period, plan)
        read_column(reading, section.grid, own, column, plan)


def _read_rates(
    reading: Reading, section: Region, label_column: int, plans: dict[str, int]
) -> None:
    labels, body = labels_below_ids(section, label_column, list(PlanRates.all))
    strays = report_strays(reading, body, labels.values(), plans.values())
    for field, spot in labels.items():
        if field.dimensions:
            for plan, column in plans.items():
                reading.take(field, section.grid, spot.row, column, plan)
        else:
            # Calibration is typed left of the plans; the cell under the first plan echoes it.
            value = section.beside(spot) or Spot(spot.row, spot.column + 1)
            reading.take(field, section.grid, *value)
    if strays:
        rows = listing(quoted(as_text(section.cell(spot))) for spot in strays)
        reason = f"Section III of the URRT has a row that is not known ({rows})"
        for plan in plans:
            reading.withheld[PlanRates.plan_adjusted.key(plan)] = reason
            if any(spot.row > labels.get(PlanRates.plan_adjusted, spot).row for spot in strays):
                reading.withheld[PlanRates.calibrated.key(plan)] = reason
