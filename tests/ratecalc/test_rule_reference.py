from ratecalc.rule_reference import markdown, topics
from ratecalc.rules import RULES
from tests.support.files.folders import ROOT


def test_every_rule_is_listed_once_with_its_authority_and_request():
    listed = [rule for topic in topics() for rule in topic.rules]
    assert sorted(rule.id for rule in listed) == sorted(RULES)
    assert all(rule.authority and rule.request.endswith(".") for rule in listed)


def test_the_page_is_current():
    page = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    assert page == markdown(), "Run: python -m ratecalc.rule_reference > docs/rules.md"
