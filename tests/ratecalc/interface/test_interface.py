"""`ratecalc.check` and `ratecalc.diff`, as a notebook calls them."""

import doctest
import json
import shutil
import subprocess
import sys

import pytest

import ratecalc
from tests.support.files.folders import ROOT, SAMPLES

KHPC = SAMPLES / "khpc-2020"


@pytest.fixture(scope="module")
def result():
    return ratecalc.check([KHPC])


def test_the_examples_of_the_manual_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = str(ROOT / "docs/python.md")
    failed, tried = doctest.testfile(page, module_relative=False, optionflags=doctest.ELLIPSIS)
    assert (failed, tried > 10) == (0, True)


def test_importing_the_package_or_its_functions_loads_no_pandas():
    program = "import sys; from ratecalc import check, diff; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


def test_every_declared_name_loads_and_no_other():
    assert all(getattr(ratecalc, name) for name in ratecalc.__all__)
    assert set(ratecalc.__all__) <= set(dir(ratecalc))
    assert not hasattr(ratecalc, "chekc")


def test_a_zip_named_by_a_string_gives_what_its_folder_does(result, tmp_path):
    zipped = ratecalc.check(shutil.make_archive(str(tmp_path / "filing"), "zip", KHPC))
    assert zipped.findings == result.findings
    assert ratecalc.diff(result, zipped).nothing_changed


def test_rates_are_in_dollars(result):
    rates = result.rates.set_index(["plan_id", "rating_area", "age"])
    assert len(rates) == 2 * 3 * 51
    # The calibrated rate of Table 10, at an area factor of 1.
    assert rates.loc[("53789PA0100008", 6, "21"), "rate"] == 298.37


def test_frames_have_the_columns_of_the_json(result):
    printed = json.loads(result.to_json())
    assert list(result.plans) == list(printed["plans"][0])
    assert list(result.findings_frame) == list(printed["findings"][0])
    assert list(result.findings_frame["rule"]) == [each.rule for each in result.findings]


def test_frames_without_rows_keep_their_columns(result):
    same = ratecalc.diff(result, result)
    assert same.changes["label"].empty
    assert same.attribution["points"].empty
    assert ratecalc.check(KHPC / "urrt.xlsx").rates["rate"].empty


def test_changing_what_was_returned_leaves_the_result_alone(result):
    before, rates = result.to_json(), result.rates
    result.to_dict()["plans"].clear()
    result.findings.clear()
    rates.loc[:, "rating_area"] = 0
    assert (result.to_json(), result.rates["rating_area"].min()) == (before, 6)
    assert result.findings


def test_a_damaged_file_is_never_passed_over_in_silence(result, tmp_path):
    damaged = tmp_path / "rates.xlsx"
    damaged.write_bytes((KHPC / "urrt.xlsx").read_bytes()[:2000])
    with pytest.warns(UserWarning, match="rates.xlsx"):
        partly = ratecalc.check([KHPC / "urrt.xlsx", damaged])
    assert "1 file NOT READ" in repr(partly)
    with pytest.raises(ratecalc.CannotRead, match=r"new: rates\.xlsx"):
        ratecalc.diff(result, partly)
    with pytest.raises(ratecalc.CannotRead, match=r"rates\.xlsx"):
        ratecalc.check(damaged)


@pytest.mark.parametrize(
    ("paths", "error", "words"),
    [
        ("nowhere", ratecalc.CannotRead, "nowhere: No such file"),
        ("", ratecalc.CannotRead, "empty"),
        ([], ratecalc.CannotRead, "no path"),
        (None, TypeError, "not NoneType"),
        (b"bytes", TypeError, "not bytes"),
    ],
)
def test_what_is_no_filing_is_refused(paths, error, words):
    with pytest.raises(error, match=words):
        ratecalc.check(paths)


@pytest.mark.parametrize("parameters", [{"mlr": 0.85}, {"mlr_standard": 85}])
def test_a_parameter_that_cannot_apply_is_refused_by_name(parameters):
    with pytest.raises(ratecalc.InvalidValue, match="mlr"):
        ratecalc.check(KHPC / "urrt.xlsx", parameters=parameters)
