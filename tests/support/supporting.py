"""Supporting exhibits for tests, written by the real template and read by the real reader."""

from ratecalc.intake.containers import open_content
from ratecalc.readers import kinds
from ratecalc.readers.reading import Reading
from ratecalc.supporting import reader
from ratecalc.supporting.layout import Outline
from ratecalc.supporting.template import FILE_NAME, template


def read_workbook(data):
    content = open_content(FILE_NAME, data)
    assert reader.recognizes(content)
    reading = Reading(FILE_NAME, kinds.SUPPORTING_EXHIBITS)
    reader.read(content, reading)
    return reading


def exhibits(entries):
    """An edit that replaces a filing's supporting exhibits with `{table: Entries}`."""

    def edit(readings):
        others = [reading for reading in readings if reading.file != FILE_NAME]
        readings[:] = [*others, read_workbook(template(Outline(), entries))]

    return edit
