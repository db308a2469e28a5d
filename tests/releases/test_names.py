"""Every public name of a release still imports from where it was.

A `*-names.txt` has a line for each module of that release: its path, then the names it defined.
"""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = [
    line.split()
    for listing in sorted(Path(__file__).parent.glob("*-names.txt"))
    for line in listing.read_text().splitlines()
    # Importing it would start the application.
    if not line.startswith("ratedesk.wsgi")
]


def test_every_released_name_imports_from_its_old_module():
    lost = [
        f"{module}.{name}"
        for module, *names in RELEASED
        for imported in [import_module(module)]
        for name in names
        if not hasattr(imported, name)
    ]
    assert len(RELEASED) > 500
    assert lost == []


def test_an_old_path_gives_the_very_class_that_the_engine_uses():
    from ratecalc.figures import Figures as Released

    from ratecalc.core.figures import Figures

    assert Released is Figures


def test_a_limit_set_under_its_old_path_is_the_one_that_the_engine_reads(monkeypatch):
    from ratecalc.reading.intake import limits

    monkeypatch.setattr("ratecalc.intake.limits.PAGES", 7)
    assert limits.PAGES == 7


@pytest.mark.parametrize("path", ["ratecalc.nowhere", "ratecalc.fields.nowhere"])
def test_a_path_that_never_existed_still_fails(path):
    with pytest.raises(ModuleNotFoundError):
        import_module(path)


def test_a_program_written_for_the_first_release_runs_in_a_fresh_process():
    program = """
from pathlib import Path
import ratecalc.fields.urrt
from ratecalc.analysis import analyse
from ratecalc.fields.base import FIELDS
from ratecalc.formulas.relation import TIES
from ratecalc.readers import read_document
from ratecalc.rules.review import Review
from ratecalc.what_if import *
assert TIES and FIELDS and WhatIf and ratecalc.fields.urrt.Plans
print("ran")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "ran\n", done.stderr
