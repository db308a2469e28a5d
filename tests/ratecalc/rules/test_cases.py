"""Runs the cases that `cases/` declares for every rule."""

import pytest

from tests.support.rule_cases import all_cases

CASES = all_cases()


@pytest.mark.parametrize("case", CASES, ids=str)
def test_case(case):
    case.verify()
