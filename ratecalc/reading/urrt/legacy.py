"""Worksheet 1 in versions 2 to 4."""

from ratecalc.core.fields import Field
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.recognition.lists import line
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column, read_pairs, read_row, spots_for
from ratecalc.reading.urrt import labels
from ratecalc.reading.urrt.sections import expect, market_sections, read_categories, read_experience
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.urrt_legacy import LOAD_PMPM, Claims, Premium

MARK = labels.UTILIZATION


def read_market(reading: Reading, sheet: Region) -> None:
    parts = market_sections(sheet, labels.LEGACY_CLAIM_COLUMNS)
    if "I" in parts:
        read_experience(reading, parts["I"], labels.LEGACY_EXPERIENCE_ROWS)
    first = sheet.find(MARK)
    assert first is not None
    _read_months(reading, sheet.below(max(first.row - 4, 0)).above(first.row))
    found, body = Search(reading, labels.LEGACY_CLAIM_COLUMNS).headers(sheet.below(first.row - 1))
    expect(reading, body, "Worksheet 1, Section II", found.fields, Claims.all)
    if found.fields:
        lists = labels.LEGACY_CLAIM_ROWS, labels.LEGACY_PREMIUM_ROWS
        total, body = read_categories(reading, body, found, *lists)
        if total:
            read_row(reading, sheet.grid, spots_for(found.fields, labels.LEGACY_TOTALS), total.row)
    _read_premium(reading, body, found.fields)


def _read_months(reading: Reading, above: Region) -> None:
    """By its label, or else as the one small number over the table."""
    if read_pairs(reading, above, [Claims.months]):
        return
    recorder = Search(reading, labels.LEGACY_MONTHS).recorder(above)
    pairs = ((spot, above.beside(spot)) for spot, _ in above.texts())
    numbers = [(at, value) for at, value in pairs if value and is_figure(above.cell(value))]
    if len(numbers) == 1:
        recorder.infer_at(numbers[0][0], line(Claims.months))
        reading.take(Claims.months, above.grid, *numbers[0][1])
    else:
        recorder.lack(line(Claims.months))


def _read_premium(reading: Reading, below: Region, headers: dict[Field, Spot]) -> None:
    found, block = Search(reading, labels.LEGACY_PREMIUM_COLUMNS).headers(below)
    blended, totals, grid = found.named.get("pmpm"), found.named.get(TOTAL), below.grid
    fields = [field for field in Premium.all if field is not Premium.experience_index_rate]
    expect(reading, below, "Worksheet 1, Section III", blended, fields)
    if not blended:
        return
    margin = block.before_column(blended.column)
    rows = Search(reading, labels.LEGACY_PREMIUM_ROWS).rows(margin, found.columns).fields
    read_column(reading, grid, spots_for(rows, LOAD_PMPM), blended.column)
    for field in LOAD_PMPM:
        # A load's percentage has no header: it is the figure in its row that is no amount.
        if spot := rows.pop(field, None):
            cells = block.filled(spot.row)
            shares = [at for at, cell in cells if is_figure(cell) and at not in found.columns]
            usual = [headers[Claims.manual_pmpm].column] if Claims.manual_pmpm in headers else []
            for column in (shares if len(shares) == 1 else usual)[:1]:
                reading.take(field, grid, spot.row, column)
    # The credibility of each side stands under its PMPM column.
    if Premium.allowed in rows:
        weights = {
            Claims.projected_pmpm: Premium.credibility,
            Claims.manual_pmpm: Premium.manual_credibility,
        }
        read_row(reading, grid, spots_for(headers, weights), rows[Premium.allowed].row)
        if Premium.credibility.key() not in reading.figures:
            Search(reading, labels.LEGACY_PREMIUM_COLUMNS).recorder(block).lack(
                line(Premium.credibility)
            )
    if totals:
        in_totals = {
            Premium.member_months: Premium.member_months,
            Premium.gross_premium: Premium.gross_premium_total,
        }
        read_column(reading, grid, spots_for(rows, in_totals), totals.column)
    rows.pop(Premium.member_months, None)
    read_column(reading, grid, rows, blended.column)
