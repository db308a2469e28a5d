"""`make run` after an install that was cut short. A script stands in for Python, and logs."""

import shutil
import subprocess

from tests.support.files.folders import ROOT

PYTHON = """#!/bin/sh
echo "$@" >> log
case "$2" in
  venv) mkdir -p .venv/bin && cp python .venv/bin/python ;;
esac
test ! -e "cut-$2" || { rm "cut-$2"; exit 130; }
"""


def test_an_interrupted_install_is_done_again(tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    shutil.copytree(ROOT / "requirements", tmp_path / "requirements")
    (tmp_path / "python").write_text(PYTHON)
    (tmp_path / "python").chmod(0o755)
    for step in ("venv", "pip"):
        (tmp_path / f"cut-{step}").touch()

    def run():
        command = ["make", "run", "PYTHON=./python"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0

    assert [run() for _ in range(4)] == [False, False, True, True]
    calls = [line for line in (tmp_path / "log").read_text().splitlines() if line.startswith("-m")]
    assert [call.split()[1] for call in calls] == [*["venv"] * 2, *["pip"] * 2, *["ratedesk"] * 2]
    assert ["--ignore-installed" in call for call in calls[2:4]] == [False, True]
