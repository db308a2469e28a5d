"""Worksheet 1 in versions 2 to 4."""

from ratecalc.core.labels import Label
from ratecalc.reading.region import Region, is_figure
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import (
    TOTAL_LABEL,
    columns_of,
    read_categories,
    read_column,
    read_pairs,
    read_row,
    report_strays,
    spots_for,
)
from ratecalc.reading.urrt.sections import read_experience, sections
from ratecalc.templates.urrt_legacy import LOAD_PMPM, Claims, Premium

MARK = Label("Utilization per 1,000")
_COST, _PMPM = Label("Average Cost/Service"), Label("PMPM")
_HEADERS = {
    Claims.utilization: MARK,
    Claims.cost: _COST,
    Claims.pmpm: _PMPM,
    Claims.morbidity: Label("...risk Morbidity"),
    Claims.other: Label("Other"),
    Claims.cost_trend: Label("Cost"),
    Claims.utilization_trend: Label("Util", "Utilization"),
    Claims.projected_utilization: MARK,
    Claims.projected_cost: _COST,
    Claims.projected_pmpm: _PMPM,
    Claims.manual_utilization: MARK,
    Claims.manual_cost: _COST,
    Claims.manual_pmpm: _PMPM,
}
_TOTALS = {
    Claims.pmpm: Claims.total,
    Claims.projected_pmpm: Claims.projected_total,
    Claims.manual_pmpm: Claims.manual_total,
}
_AFTER_CREDIBILITY, _PERIOD_TOTALS = Label("After Credibility"), Label("Projected Period Totals")


def read_market(reading: Reading, sheet: Region) -> None:
    parts = sections(sheet)
    if "I" in parts:
        read_experience(reading, parts["I"])
        read_pairs(reading, parts["I"], [Premium.experience_index_rate])
    first = sheet.find(MARK)
    assert first is not None
    read_pairs(reading, sheet.above(first.row), [Claims.months])
    headers = sheet.only_row(first.row).match(_HEADERS)
    total = sheet.below(first.row).before_column(first.column).find(TOTAL_LABEL)
    reading.expect("Worksheet 1, Section II", total)
    if total:
        body = sheet.below(first.row).above(total.row)
        rows = read_categories(reading, body, headers)
        read_row(reading, sheet.grid, spots_for(headers, _TOTALS), total.row)
        report_strays(reading, body, rows.values(), columns_of(headers))

    blended = sheet.find(_AFTER_CREDIBILITY)
    reading.expect("Worksheet 1, Section III", blended)
    if not blended:
        return
    block = sheet.below(blended.row)
    labels = block.fields(Premium.all)
    report_strays(reading, block, labels.values(), [blended.column])
    read_column(reading, sheet.grid, spots_for(labels, LOAD_PMPM), blended.column)
    totals = sheet.find(_PERIOD_TOTALS)
    amounts = blended.column, totals.column if totals else None
    for field in LOAD_PMPM:
        # A load's percentage has no header: it is the figure in its row that is no amount.
        if spot := labels.pop(field, None):
            cells = block.filled(spot.row)
            shares = [column for column, cell in cells if is_figure(cell) and column not in amounts]
            usual = [headers[Claims.manual_pmpm].column] if Claims.manual_pmpm in headers else []
            for column in (shares if len(shares) == 1 else usual)[:1]:
                reading.take(field, sheet.grid, spot.row, column)
    # The credibility of each side stands under its PMPM column.
    if Premium.allowed in labels:
        weights = {
            Claims.projected_pmpm: Premium.credibility,
            Claims.manual_pmpm: Premium.manual_credibility,
        }
        read_row(reading, sheet.grid, spots_for(headers, weights), labels[Premium.allowed].row)
    if totals:
        in_totals = {
            Premium.member_months: Premium.member_months,
            Premium.gross_premium: Premium.gross_premium_total,
        }
        read_column(reading, sheet.grid, spots_for(labels, in_totals), totals.column)
    labels.pop(Premium.member_months, None)
    read_column(reading, sheet.grid, labels, blended.column)
