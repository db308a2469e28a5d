"""What a first letter takes from the findings, and in what order."""

import pytest

from filings.models.analyses import Finding
from reviews.models.triage import Verdict
from reviews.rounds.drafting import left_out, next_letter, proposed
from reviews.rounds.layout import blocks
from reviews.services.triage import assess
from tests.support.application.app import sent
from tests.support.application.rounds import about


@pytest.fixture
def central(db):
    return sent("khpc-2020")


def add(submission, rule, subject, severity="question", **columns):
    usual = {
        "title": subject,
        "cause": subject,
        "message": f"On {subject}.",
        "request": "Please say.",
    }
    return Finding.objects.create(
        analysis=submission.analysis,
        rule=rule,
        subject=subject,
        severity=severity,
        **usual | columns,
    )


def rules(objections):
    return [rule for objection in objections for rule, _ in objection.identities]


def test_a_letter_runs_from_its_largest_item_to_its_clerical_points(central):
    letter = proposed(next_letter(central))
    assert rules(letter[:1]) == ["review.credibility"]
    assert "32.9% higher, about $2.7 million a year" in letter[0].text
    assert letter[-1].title == "Smaller points"
    assert set(rules(letter[-1:])) == {"law.service-area", "review.components", "tie.trend-weights"}
    revenue = about(letter, "tie.revenue")
    assert rules([revenue]) == ["review.catastrophic", "tie.revenue"]
    assert revenue.text.count("a year") == 1
    assert not {"review.trend", "review.membership"} & set(rules(letter))


def test_ten_questions_are_drafted_with_every_error_and_nothing_unread(central, reviewer):
    for number in range(12):
        add(central, "review.trend", f"question {number}", dollars=10**7 + number)
    breach = add(central, "law.tobacco", "breach", "error")
    add(central, "reading.unrecognized", "row", "note")
    draft = next_letter(central)
    letter = proposed(draft)
    assert [each.title for each in letter[:7]] == [f"question {n}" for n in range(11, 4, -1)]
    assert {"tie.plans", "law.tobacco"} <= set(rules(letter))
    assert (len(letter), letter[-1].title) == (12, "Smaller points")
    offered = [finding.subject for cause in left_out(draft, letter) for finding in cause]
    assert "question 0" in offered
    assert "row" not in offered

    least = central.analysis.findings.get(subject="question 0")
    assess(reviewer, central, [least.pk], Verdict.ACCEPTED)
    assert [each.title for each in proposed(draft) if each.findings] == [least.title, breach.title]


def test_a_question_that_two_rules_ask_is_asked_once(central):
    same = {"cause": "morbidity", "filed": 1.1, "expected": 1.06}
    add(central, "law.prescribed-factor", "prescribed", **same)
    add(central, "review.projection-factor", "factor", **same)
    objection = about(proposed(next_letter(central)), "review.projection-factor")
    assert [block.text for block in blocks(objection.text)] == ["On prescribed.", "Please say."]
