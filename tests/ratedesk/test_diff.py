import json
import shutil

import pytest

from ratedesk.cli import main
from tests.support.files.folders import SAMPLES

INITIAL, REVISED = (str(SAMPLES / f"upmc-2019-{name}") for name in ("initial", "revised"))


def test_the_json_keeps_its_contract(capsys):
    assert main(["diff", INITIAL, REVISED, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    average = result["average_rate_change"]
    assert average == pytest.approx({"old": 0.1173, "new": 0.1212}, abs=5e-5)
    total = sum(bar["points"] for bar in result["attribution"])
    assert total == pytest.approx(100 * (average["new"] - average["old"]))
    profit = next(c for c in result["changes"] if c["label"] == "Table 6, Profit/Contingency")
    assert (profit["old"], profit["new"], profit["role"]) == (0.03, 0.02, "input")
    assert [(c["side"], c["cell"]) for c in profit["cells"]] == [("new", "C59"), ("old", "C59")]


def test_the_report_and_the_workbook(capsys, tmp_path):
    assert main(["diff", INITIAL, REVISED, "--xlsx", str(tmp_path / "diff.xlsx")]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"Average rate change 11.73% 12.12%", "Risk adjustment +1.70"} <= set(lines)
    assert (tmp_path / "diff.xlsx").read_bytes().startswith(b"PK")


def test_a_revision_that_changes_nothing_says_so(capsys):
    assert main(["diff", REVISED, REVISED]) == 0
    assert capsys.readouterr().out.startswith("Nothing changed")


def test_a_side_that_cannot_be_read_is_not_compared(capsys, tmp_path):
    assert main(["diff", str(tmp_path / "absent"), REVISED]) == 2
    shutil.copy(f"{REVISED}/urrt.xlsx", tmp_path)
    (tmp_path / "exhibits.xlsx").write_bytes(b"")
    assert main(["diff", INITIAL, str(tmp_path)]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "exhibits.xlsx: It is empty" in printed.err
