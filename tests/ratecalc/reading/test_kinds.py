import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.sandbox import Sandbox
from tests.support.engine.filings import readings_of
from tests.support.files.folders import SAMPLES
from tests.support.files.resaving import Sheet, as_xlsx, read, sheets_of

URRT = (SAMPLES / "khpc-2020/urrt.xlsx").read_bytes()


def test_each_sample_is_recognized_and_understood():
    for reading in readings_of("khpc-2020"):
        assert reading.kind == reading.file.partition(".")[0]
        assert (reading.error, reading.tables_missing, reading.not_understood) == ("", [], [])


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n" + bytes(99), b"a,b,c\n1,2,3\n", as_xlsx([Sheet("A", [["x"]])])]
)
def test_anything_else_is_kept(data):
    reading = read(data)
    assert (reading.kind, reading.error) == ("supporting", "")
    assert "kept with the filing" in reading.notes[-1]


def test_a_web_page_named_like_a_workbook():
    assert "named like an Excel workbook" in read(b"<html>Sign in</html>", "urrt.xlsm").error


def test_two_workbooks_of_a_kind_are_not_used_until_one_is_set_aside():
    both = Bundle([read(URRT, "new.xlsx"), read(URRT, "old.xlsx")])
    assert not both.figures
    assert "also old.xlsx" in both.documents[0].error
    one = Bundle([read(URRT, "new.xlsx"), read(URRT, "old.xlsx", "supporting")])
    assert {figure.source.file for figure in one.figures} == {"new.xlsx"}
    assert "recognized as “Unified Rate Review Template”" in one.documents[1].notes[0]


@pytest.mark.parametrize("kind", ["rates", "memorandum"])
def test_a_kind_that_does_not_fit(kind):
    reading = read(URRT, kind=kind)
    assert reading.kind == kind
    assert "Choose another kind" in reading.error


def test_a_damaged_file_can_be_set_aside():
    assert "damaged" in read(URRT[:2000]).error
    assert read(URRT[:2000], kind="supporting").error == ""


def test_two_documents_in_one_workbook():
    data = as_xlsx(sheets_of("khpc-2020/urrt.xlsx") + sheets_of("khpc-2020/rates.xls"))
    assert "like those of “Rates Table”" in read(data).notes[0]
    assert len(read(data, kind="rates").rates.plan) == 306


def test_the_sandbox_takes_the_correction():
    with Sandbox() as sandbox:
        reading = sandbox.read(Upload("notes.txt", b"Trend is 7%."), "memorandum")
    assert (reading.kind, reading.pages) == ("memorandum", ["Trend is 7%."])
