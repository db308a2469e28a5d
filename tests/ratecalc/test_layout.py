"""What keeps the engine easy to find one's way in."""

import ast
import re
import subprocess
import sys
from collections import Counter

import pytest

from tests.support.files.folders import ROOT

ENGINE = ROOT / "ratecalc"


@pytest.fixture(scope="module")
def modules():
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in ENGINE.rglob("*.py")}


def test_at_most_eight_modules_lie_outside_a_package():
    assert 0 < len(list(ENGINE.glob("*.py"))) <= 8


def test_every_package_says_what_it_holds(modules):
    packages = (path for path in modules if path.name == "__init__.py")
    assert [path for path in packages if not ast.get_docstring(modules[path])] == []


def test_no_two_public_classes_share_a_name(modules):
    classes = (n for tree in modules.values() for n in tree.body if isinstance(n, ast.ClassDef))
    names = Counter(each.name for each in classes if not each.name.startswith("_"))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_rule_spells_out_a_limit_that_is_a_parameter(modules):
    limit = re.compile(r"\b(3|1\.5)(:1| to 1)\b|\b(80|21|15)(%| percent)")
    spelled = [
        (path.name, node.value)
        for path, tree in modules.items()
        if ENGINE / "rules" in path.parents
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant)
        and (node.value in (1.5, 0.8, 0.21, 0.15) or limit.search(str(node.value)))
    ]
    assert spelled == []


@pytest.mark.parametrize(
    ("module", "registries"),
    [
        ("templates", "FIELDS, TABLES"),
        ("templates.identity", "STATING, FACT_OF"),
        ("development.relation", "FORMULAS, TIES"),
        ("estimates.registry", "TOPICS"),
        ("rules.registry", "RULES"),
    ],
)
def test_a_registry_is_complete_as_soon_as_it_is_imported(module, registries):
    program = f"""
from ratecalc.{module} import {registries}
first = [len(each) for each in [{registries}]]
import ratecalc.report, ratecalc.comparison.whole, ratecalc.opinions.scenario
assert all(first) and first == [len(each) for each in [{registries}]], first
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
