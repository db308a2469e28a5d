"""Which of the published packets' questions are on a finding's topic. They are model-labelled."""

from functools import cache

import pytest

from filings.models.analyses import Finding
from reviews.precedent.topics import closeness, topics_of
from tests.support.files.folders import OUTSIDE, needs_outside
from tests.support.files.resaving import read


@cache
def questions():
    paths = (OUTSIDE / "pa-text").glob("*.txt")
    return [each.question for path in paths for each in read(path.read_bytes()).packet.exchanges]


@needs_outside
@pytest.mark.parametrize(
    ("rule", "title", "on_topic", "in_passing"),
    [
        ("review.credibility", "", "comply with ASOP No. 25", "(weighted by credibility)"),
        ("review.risk-adjustment", "", "$177.08", "Risk Adjustment User Fee in Row 54"),
        ("review.paid-to-allowed", "", "so much higher than", "Credibility Manual Rate"),
        ("review.membership", "", "decrease in membership", "Induced Utilization Exhibit"),
        ("review.geographic", "", "changes in the regional factors", "development of the trends"),
        ("review.rate-spread", "", "variation in rate increase", "average rate change in Table 10"),
        ("review.retention", "Administrative expense has risen", "actual historical", "broker"),
        ("tie.experience", "Cost Sharing does not tie", "$2,059,986", "benefit cost sharing"),
        ("tie.consumer-factors", "Other tobacco factors", "no factor for age 18", "List-Billed"),
    ],
)
def test_a_topic_named_in_passing_is_no_precedent(rule, title, on_topic, in_passing):
    topics = topics_of(Finding(rule=rule, title=title))
    shown = " ".join(q for q in questions() if closeness(q, topics, is_tie=rule.startswith("tie.")))
    assert in_passing in " ".join(questions())
    assert (on_topic in shown, in_passing in shown) == (True, False)


def test_a_general_rule_takes_its_topic_from_the_finding():
    finding = Finding(rule="review.second-opinion", title="Annual trend: the estimate differs")
    assert topics_of(finding) == ["trend"]
    assert topics_of(Finding(rule="docs.missing", title="Missing document: Rates Table")) == []
