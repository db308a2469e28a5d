"""Hostile and oversized files are refused with their cause, and the next file is read."""

import io
import os
import struct
import sys
import time
import tracemalloc
import zipfile

import pytest
import xlsxwriter

from ratecalc.intake import limits
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.uploads import TooMuchInput, Upload, from_paths, unpack, zip_members
from ratecalc.sandbox import Sandbox
from tests.support.folders import SAMPLES
from tests.support.resaving import Sheet, as_xlsb, as_xlsx, as_zip, read, with_part

URRT = Upload("urrt.xlsx", (SAMPLES / "khpc-2020/urrt.xlsx").read_bytes())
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


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as started:
        yield started


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_kept_and_refused(sandbox, name):
    make, cause = HOSTILE[name]
    (upload,) = unpack([Upload("upload", make())])
    assert cause in sandbox.read(upload).error
    assert sandbox.read(URRT).kind == "urrt"


@pytest.mark.parametrize(
    ("function", "argument", "cause"),
    [
        (os._exit, 1, "It is damaged"),
        *[(bytearray, 1200 * limits.MB, "900 MB of memory")] * (sys.platform == "linux"),
    ],
)
def test_the_sandbox_outlives_its_child(sandbox, function, argument, cause):
    with pytest.raises(UnreadableFile, match=cause):
        sandbox.call(function, argument)
    assert sandbox.read(URRT).kind == "urrt"


def test_a_reader_that_hangs_is_stopped():
    with Sandbox(seconds=0.3) as sandbox, pytest.raises(UnreadableFile, match=r"0\.3 seconds"):
        sandbox.call(time.sleep, 60)


def test_a_zip_that_understates_its_size_is_not_unpacked():
    size = 20 * limits.MB
    data = as_zip({"a": bytes(size)}).replace(struct.pack("<I", size), struct.pack("<I", 10))
    tracemalloc.start()
    try:
        with pytest.raises(UnreadableFile, match="damaged"):
            zip_members(data)
        assert tracemalloc.get_traced_memory()[1] < limits.MB
    finally:
        tracemalloc.stop()


def test_unclosed_tags_are_survived():
    cells = b'<c r="A1"><f>' * 50_000
    data = in_workbook("xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</row>", cells))
    assert "damaged" in read(data).error


def test_zips_count_together(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1500)
    with pytest.raises(TooMuchInput, match="A submission can hold at most"):
        unpack(Upload(f"{n}.zip", as_zip({"a": bytes(1000)})) for n in range(2))


def test_a_large_file_is_refused_unread(tmp_path):
    with (tmp_path / "rates.csv").open("wb") as file:
        file.truncate(101 * limits.MB)
    with pytest.raises(TooMuchInput, match="is 101 MB; the limit for one file is 100 MB"):
        from_paths([tmp_path])


def test_a_folder_loses_its_litter_and_keeps_namesakes_apart(tmp_path):
    for name in ("a/urrt.xlsx", "b/urrt.xlsx", "b/notes.txt", "a/~$urrt.xlsx", "Thumbs.db"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(b"x")
    assert [each.name for each in from_paths([tmp_path])] == [
        "a/urrt.xlsx",
        "notes.txt",
        "b/urrt.xlsx",
    ]
