"""`ratedesk check`: its exit codes and its JSON are a public contract."""

import json
import subprocess
import sys

import pytest

from ratecalc.reading.documents import read_document
from ratedesk.cli import main
from tests.support.engine.filings import uploads_of, with_cells
from tests.support.files.folders import ROOT, SAMPLES

KHPC = SAMPLES / "khpc-2020"


@pytest.fixture
def check(capsys):
    def run(*arguments):
        status = main(["check", *map(str, arguments)])
        return status, *capsys.readouterr()

    return run


def test_the_json_has_the_documented_shape_and_needs_no_django():
    script = (
        "import sys; from ratedesk.cli import main; status = main(sys.argv[1:]); "
        "sys.exit(99 if 'django' in sys.modules else status)"
    )
    command = [sys.executable, "-c", script, "check", KHPC, "--json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (1, "")
    result = json.loads(done.stdout)
    filing = {"issuer_id": "53789", "state": "PA", "market": "individual", "plan_year": 2020}
    assert filing.items() <= result["filing"].items()
    assert ("urrt.xlsx", "urrt") in [(d["file"], d["kind"]) for d in result["documents"]]
    assert (result["summary"]["plans"], result["summary"]["rates"]) == (2, 306)
    assert result["summary"]["average_rate_change"] == pytest.approx(-0.0798, abs=0.001)
    (revenue,) = [finding for finding in result["findings"] if finding["rule"] == "tie.revenue"]
    assert (revenue["severity"], revenue["filed"], revenue["expected"]) == (
        "question",
        500.91,
        462.28,
    )
    cell = {"file": "pa-exhibits.xlsx", "sheet": "II Rate Development & Change", "cell": "C63"}
    assert revenue["cells"][0] == cell
    assert "tie.prior-year" in [gap["rule"] for gap in result["not_run"]]


def test_a_filing_with_no_errors_exits_0(check, tmp_path):
    # Outside Pennsylvania a URRT is a whole filing.
    (urrt,) = [upload for upload in uploads_of("khpc-2020") if upload.name == "urrt.xlsx"]
    (tmp_path / urrt.name).write_bytes(_moved_to_ohio(urrt).data)
    status, out, _ = check(tmp_path, "--json")
    severities = {finding["severity"] for finding in json.loads(out)["findings"]}
    assert (status, "error" in severities) == (0, False)


def _moved_to_ohio(urrt):
    figures = read_document(urrt).figures.values()
    in_pa = [f for f in figures if str(f.value).startswith(("PA", "53789PA"))]
    return with_cells(urrt, {f.source[1:]: f.value.replace("PA", "OH") for f in in_pa})


def test_the_terminal_report_gives_each_finding_and_what_was_not_run(check):
    status, out, _ = check(SAMPLES / "upmc-2019-initial")
    text = " ".join(out.split())
    assert status == 1
    assert "is $424.98, but Table 6, Projected Required Revenue PMPM is $423.24" in text
    assert "tie.prior-year" in text.partition("NOT RUN")[2]


@pytest.mark.parametrize("content", [None, b"", b"PK\x03\x04 cut short"])
def test_input_that_cannot_be_read_exits_2_and_names_the_file(check, tmp_path, content):
    path = tmp_path / "urrt.xlsx"
    if content is not None:
        path.write_bytes(content)
    status, _, err = check(path)
    assert status == 2
    assert "urrt.xlsx" in err


def test_the_other_files_are_reported_when_one_cannot_be_read(check, tmp_path):
    (tmp_path / "rates.xls").write_bytes(b"")
    status, out, err = check(KHPC / "urrt.xlsx", tmp_path / "rates.xls", "--json")
    assert (status, json.loads(out)["summary"]["plans"]) == (2, 2)
    assert "rates.xls" in err


def test_prior_holds_the_quoted_rates_against_an_approved_filing(check):
    approved = SAMPLES / "upmc-2019-revised" / "rates.xls"
    _, out, _ = check(SAMPLES / "upmc-2019-initial", "--prior", approved, "--json")
    found = [f for f in json.loads(out)["findings"] if f["rule"] == "tie.prior-year"]
    assert {(finding["filed"], finding["expected"]) for finding in found} == {(205.78, 230.73)}


def test_a_prior_that_cannot_be_read_exits_2(check, tmp_path):
    (tmp_path / "2019.xlsx").write_bytes(b"")
    status, out, err = check(KHPC / "urrt.xlsx", "--prior", tmp_path)
    assert (status, out) == (2, "")
    assert "last year's filing: 2019.xlsx" in err
