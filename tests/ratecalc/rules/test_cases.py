"""Runs the cases that `cases/` declares, and sees that no rule or real objection lacks them."""

import pytest

from ratecalc.rules import RULES
from tests.support.engine.rule_cases import all_cases, objections
from tests.support.files.folders import ROOT

CASES = all_cases()
FROM_THE_FILES = {name: rule for name, rule in objections().items() if rule in RULES}
# Ids and severities are a public contract.
CATALOGUE = {
    "error": """arithmetic unreadable-value tie.identity tie.plans tie.experience tie.index-rate
        tie.retention tie.plan-factors tie.rates tie.consumer-factors tie.rate-change
        tie.prior-year law.age-curve law.age-ratio law.tobacco law.uniform-factors
        law.rates-complete law.av-range law.out-of-pocket law.catastrophic law.prescribed-factor
        law.cost-sharing-variants tie.plan-design
        docs.missing""",
    "question": """tie.trend-weights tie.revenue tie.memorandum
        law.fees law.mlr law.plan-id law.service-area
        review.credibility review.trend review.paid-to-allowed review.normalization
        review.manual-rate review.rate-spread review.catastrophic review.geographic
        review.membership review.retention review.risk-adjustment review.components
        review.projection-factor review.csr-load review.actual-to-priced
        review.metal-order review.second-opinion docs.certification
        review.new-plan review.uniform-modification review.crosswalk review.withdrawal""",
    "note": "reading.unrecognized law.threshold review.expanded-bronze",
}


@pytest.mark.parametrize("case", CASES, ids=str)
def test_case(case):
    case.verify()


def test_the_registry_is_the_catalogue():
    expected = {id: severity for severity, ids in CATALOGUE.items() for id in ids.split()}
    assert {id: rule.severity for id, rule in RULES.items()} == expected


def test_every_rule_has_an_authority_and_a_request():
    assert [id for id, r in RULES.items() if not (r.authority and "Please" in r.request)] == []


@pytest.mark.parametrize("status", ["passes", "fails"])
def test_every_rule_has_a_case_that(status):
    assert set(RULES) - {case.rule for case in CASES if case.status == status} == set()


def test_every_objection_that_follows_from_the_files_is_replayed_by_its_rule():
    replayed = {name: c.rule for c in CASES if c.status == "fails" for name in c.replays}
    assert set(objections().values()) - set(RULES) == {"standard", "judgement"}
    assert len(FROM_THE_FILES) == 40
    assert replayed == FROM_THE_FILES


def test_the_readme_counts_the_objections_raised_with_nothing_put_back():
    as_filed = [c for c in CASES if not (c.edits or c.parameters or c.prior)]
    raised = {name for case in as_filed for name in case.replays}
    assert f"**{len(raised)} on the samples as filed**" in (ROOT / "README.md").read_text("utf-8")
