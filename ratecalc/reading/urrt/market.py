"""Worksheet 1 from version 5 on."""

from ratecalc.core.labels import Label
from ratecalc.reading.region import Region
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import (
    TOTAL_LABEL,
    read_categories,
    read_column,
    read_row,
    report_strays,
    spots_for,
)
from ratecalc.reading.urrt.sections import read_experience, sections
from ratecalc.templates.urrt import PROJECTION_TOTALS, Projection, Trend

_COST, _UTILIZATION = Label("Cost"), Label("Utilization")
_TREND_HEADERS = {
    Trend.base: Trend.base.printed,
    Trend.cost_1: _COST,
    Trend.utilization_1: _UTILIZATION,
    Trend.cost_2: _COST,
    Trend.utilization_2: _UTILIZATION,
    Trend.trended: Trend.trended.printed,
}
_PERIOD_TOTALS = Label("Projected Period Totals")


def read(reading: Reading, sheet: Region) -> None:
    parts = sections(sheet)
    if "I" in parts:
        columns, known = read_experience(reading, parts["I"])
        if known:
            body = parts["I"].below(min(known).row)
            report_strays(reading, body, known, columns.values())
    reading.expect("Worksheet 1, Section II", "II" in parts)
    if "II" in parts:
        last_row = _read_trend(reading, parts["II"])
        _read_projection(reading, parts["II"].below(last_row))


def _read_trend(reading: Reading, section: Region) -> int:
    base = section.find(Trend.base.printed)
    total = base and section.below(base.row).before_column(base.column).find(TOTAL_LABEL)
    reading.expect("Worksheet 1, trend by category", total)
    if not base or not total:
        return section.top
    headers = section.only_row(base.row).match(_TREND_HEADERS)
    body = section.below(base.row).above(total.row)
    rows = read_categories(reading, body, headers)
    totals = {Trend.base: Trend.base_total, Trend.trended: Trend.trended_total}
    read_row(reading, section.grid, spots_for(headers, totals), total.row)
    report_strays(reading, body, rows.values(), [base.column])
    return total.row


def _read_projection(reading: Reading, block: Region) -> None:
    labels = block.fields(f for f in Projection.all if f not in PROJECTION_TOTALS.values())
    dated = (Projection.adjusted, Projection.index_rate)
    column = block.value_column(spot for field, spot in labels.items() if field not in dated)
    reading.expect("Worksheet 1, index rate", column is not None)
    if column is None:
        return
    read_column(reading, block.grid, labels, column)
    if totals := block.find(_PERIOD_TOTALS):
        read_column(reading, block.grid, spots_for(labels, PROJECTION_TOTALS), totals.column)
    report_strays(reading, block, labels.values(), [column])
