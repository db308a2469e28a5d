"""Files read together, and brought back from the child, are as they are read singly."""

import os

import pytest

from ratecalc.reading import sandbox as sandboxes
from ratecalc.reading.documents import read_document, read_together
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.sandbox import Sandbox
from tests.support.engine.filings import readings_of, uploads_of
from tests.support.files.hostile_files import lone_cell

SAMPLE = "khpc-2020"
FILES = [(upload, "") for upload in uploads_of(SAMPLE)]
LARGEST = max(uploads_of(SAMPLE), key=lambda upload: len(upload.data))


class Fatal(bytes):
    """Ends the process that receives it."""

    def __reduce_ex__(self, protocol):
        return os._exit, (1,)


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as started:
        yield started


@pytest.mark.parametrize(
    "largest",
    [
        Upload("cut.xls", LARGEST.data[:-4000] + bytes(9000)),
        Upload("notes.txt", b"Trend is 7%. " * len(LARGEST.data)),
        Upload("far.xlsx", lone_cell() + bytes(len(LARGEST.data))),
    ],
    ids=lambda upload: upload.name,
)
def test_the_others_are_read_whatever_becomes_of_the_largest(largest):
    readings = read_together([*FILES[:2], (largest, ""), *FILES[2:]])
    assert readings.pop(2) == read_document(largest)
    assert readings == list(readings_of(SAMPLE))


@pytest.mark.parametrize("most_bytes", [0, len(LARGEST.data), 10**9])
def test_readings_come_back_whole_and_in_order(sandbox, monkeypatch, most_bytes):
    monkeypatch.setattr(sandboxes, "_TOGETHER_BYTES", most_bytes)
    # By repr, as a plain tuple would equal the Key or Source that it should be.
    assert repr(list(sandbox.read_each(FILES))) == repr(list(readings_of(SAMPLE)))


def test_each_file_keeps_the_kind_chosen_for_it(sandbox):
    notes = Upload("notes.txt", b"Trend is 7%.")
    readings = sandbox.read_each([(notes, "memorandum"), (LARGEST, "supporting"), (notes, "")])
    assert [each.kind for each in readings] == ["memorandum", "supporting", "supporting"]


def test_only_the_file_that_ends_the_child_is_blamed(sandbox):
    readings = list(sandbox.read_each([FILES[0], (Upload("fatal", Fatal(b"x")), ""), *FILES[1:]]))
    assert "It is damaged" in readings.pop(1).error
    assert readings == list(readings_of(SAMPLE))
