"""Files as programs other than Excel and Word write them."""

import io
import re
import shutil
import subprocess
import zipfile

import docx
import pytest

from ratecalc.analysis import analyse
from ratecalc.report import report
from tests.support.engine.filings import analysis_of
from tests.support.files.folders import OUTSIDE, SAMPLES, needs_outside
from tests.support.files.resaving import as_zip, read, values_of

CIGNA = OUTSIDE / "ga-2024-ind-cigna" / "urrt.xlsm"


def parts_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def without_addresses(xml):
    """Each cell that directly follows its neighbour, in the first 26 columns."""

    def row(found):
        columns = set(re.findall(rb'<c r="([A-Z])\d', found[0]))
        return re.sub(
            rb'<c r="([A-Z])\d+"',
            lambda cell: b"<c" if bytes([cell[1][0] - 1]) in columns else cell[0],
            found[0],
        )

    return re.sub(rb"(?s)<row .*?</row>", row, xml)


@needs_outside
def test_cells_without_addresses():
    parts = parts_of(CIGNA.read_bytes())
    bare = {name: without_addresses(xml) for name, xml in parts.items() if "worksheets/s" in name}
    reading = read(as_zip(parts | bare))
    assert values_of(reading) == values_of(read(CIGNA.read_bytes()))
    summary = report(analyse([reading]))["summary"]
    assert (summary["average_rate_change"], summary["lives"]) == (0.2774, 183_684)


@pytest.mark.slow
@needs_outside
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_workbooks_saved_by_libreoffice(tmp_path, suffix):
    exhibits = SAMPLES / "khpc-2020" / "pa-exhibits.xlsx"
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, CIGNA, exhibits]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    for original in (CIGNA, exhibits):
        saved = analyse([read((tmp_path / f"{original.stem}.{suffix}").read_bytes())])
        clean = analysis_of(original)
        assert report(saved)["summary"] == report(clean)["summary"]
        assert [f.title for f in saved.findings] == [f.title for f in clean.findings]


def test_a_word_file_is_opened_by_its_link_to_the_main_part():
    document = docx.Document()
    document.add_paragraph("Dear Commissioner:\nOur rate filing.\nAverage Rate Change: 4.2%")
    document.save(saved := io.BytesIO())
    renamed = {
        name.replace("document.xml", "main2.xml"): xml.replace(b"document.xml", b"main2.xml")
        for name, xml in parts_of(saved.getvalue()).items()
    }
    assert values_of(read(as_zip(renamed)))[0] == {"letter.average_change": 0.042}
