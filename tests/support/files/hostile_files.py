"""Files that must be refused, each with the words of its refusal."""

import io
import zipfile

import xlsxwriter

from ratecalc.reading.intake import limits
from tests.support.files.folders import SAMPLES
from tests.support.files.resaving import Sheet, as_xlsb, as_xlsx, as_zip, with_part

ENTITIES = b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><a>&b;</a>'


def lone_cell():
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("CQ1048576", 1)
    return saved.getvalue()


def in_workbook(part, change):
    return with_part(as_xlsx([Sheet("A", [["x"]])]), part, change)


HOSTILE = {
    "zip bomb": (lambda: as_zip({"a": bytes(30 * limits.MB)}), "200 times its size"),
    "workbook bomb": (
        lambda: in_workbook("xl/sharedStrings.xml", lambda xml: xml + b" " * 30 * limits.MB),
        "200 times its size",
    ),
    "bzip2": (lambda: as_zip({"a": b"x"}, zipfile.ZIP_BZIP2), "method that cannot be read"),
    "path": (lambda: as_zip({"../../urrt.xlsx": b"x"}), "a path that leaves it"),
    "windows path": (lambda: as_zip({"C:\\urrt.xlsx": b"x"}), "a path that leaves it"),
    "nested zip": (lambda: as_zip({"a.zip": as_zip({"b": b"x"})}), "zip inside a zip"),
    "many files": (lambda: as_zip({str(n): b"x" for n in range(301)}), "at most 300 files"),
    "entities": (lambda: ENTITIES, "XML entities"),
    "entities in a workbook": (
        lambda: in_workbook("xl/workbook.xml", lambda _: ENTITIES),
        "damaged",
    ),
    "entities in Word": (lambda: as_zip({"word/document.xml": ENTITIES}), "damaged"),
    "lone cell": (lone_cell, "reaches out to CQ1048576"),
    "lone cell in xlsb": (
        lambda: as_xlsb([Sheet("A", [[1.0], *[[]] * 1048574, [""] * 94 + [1.0]])]),
        "reaches out to CQ1048576",
    ),
    "endless text": (lambda: b"page\f" * 3001, "limit of 3,000 pages"),
    "cut short": (lambda: (SAMPLES / "khpc-2020/rates.xls").read_bytes()[:9000], "damaged"),
    "broken pdf": (lambda: b"%PDF-1.7 and no more", "damaged"),
    "empty": (bytes, "0 bytes"),
}
WORST = ("zip bomb", "path", "entities", "lone cell")
