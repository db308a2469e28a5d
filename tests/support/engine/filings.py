"""Reading a folder as the engine does, as it is or with some cells changed."""

import io
from functools import cache

import openpyxl

from ratecalc.analysis import analyse
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload, from_paths
from tests.support.files.folders import SAMPLES


@cache
def uploads_of(folder):
    """`folder` is a sample's name, or a path."""
    return tuple(from_paths([SAMPLES / folder]))


@cache
def readings_of(folder):
    """Shared between tests: do not change them."""
    return tuple(read_document(upload) for upload in uploads_of(folder))


@cache
def analysis_of(folder):
    return analyse(readings_of(folder))


def with_cells(upload, cells):
    """A copy of an xlsx file with `{(sheet, cell): value}` typed in."""
    book = openpyxl.load_workbook(io.BytesIO(upload.data))
    for (sheet, cell), value in cells.items():
        book[sheet][cell] = value
    saved = io.BytesIO()
    book.save(saved)
    return Upload(upload.name, saved.getvalue())


def edited_readings(folder, cells):
    """The folder's readings after `{(file, sheet, cell): value}` is typed into its workbooks."""
    readings = []
    for upload, reading in zip(uploads_of(folder), readings_of(folder), strict=True):
        here = {place[1:]: value for place, value in cells.items() if place[0] == upload.name}
        readings.append(read_document(with_cells(upload, here)) if here else reading)
    return readings


def findings_of(analysis, rule):
    return [finding for finding in analysis.findings if finding.rule == rule]


def differences_of(analysis):
    """The findings that a filing disagrees with itself, as against the law or the Department."""
    return [f for f in analysis.findings if f.rule.startswith(("arithmetic", "unreadable", "tie."))]
