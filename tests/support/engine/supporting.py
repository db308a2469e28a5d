"""Supporting exhibits for tests, written by the real template and read by the real reader."""

from datetime import date
from functools import cache
from itertools import accumulate

from ratecalc.exports.supporting_template import FILE_NAME, Entries, template
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.supporting.layout import Outline
from ratecalc.templates.supporting import Triangle
from tests.support.engine.edits import add


def read_workbook(data):
    reading = read_document(Upload(FILE_NAME, data))
    assert reading.kind == kinds.SUPPORTING_EXHIBITS
    return reading


def exhibits(entries):
    """An edit that replaces a filing's supporting exhibits with `{table: Entries}`."""

    @cache
    def reading():
        return read_workbook(template(Outline(), entries))

    def edit(readings):
        readings[:] = [other for other in readings if other.file != FILE_NAME]
        add(reading())(readings)

    return edit


def khpc_triangle(pattern=(0.3, 0.4, 0.2, 0.07, 0.03), running=False, **settings):
    """Two years, paid to February 2019, whose 2018 payments are khpc-2020's $5,604,298.

    Every month has the same ultimate, so that the right answer follows from the pattern.
    """
    lags = [26 - month for month in range(24)]
    ultimate = 5_604_298 / sum(sum(pattern[:count]) for count in lags[12:])
    rows = []
    for month, count in enumerate(lags):
        paid = [ultimate * share for share in pattern[:count]] + [0] * (count - len(pattern))
        paid = list(accumulate(paid)) if running else paid + [0] * (30 - count)
        rows.append((date(2017 + month // 12, month % 12 + 1, 1), 2000, *paid))
    named = {getattr(Triangle, name): value for name, value in settings.items()}
    return {Triangle: Entries(rows, named)}
