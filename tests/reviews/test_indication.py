"""Ruling on the indication, and how the adopted lines reach the letter and the decision."""

import pytest

from filings.models.analyses import Analysis
from reviews.findings.indication import standing_indication
from reviews.models.indication import Ruling, Stance
from reviews.models.triage import Verdict
from reviews.rounds.drafting import next_letter, proposed
from reviews.rounds.indicated import indicated_in
from reviews.services.indication import rule_on
from reviews.services.letters import begin_letter
from reviews.services.objections import edit_objection
from reviews.services.triage import assess
from tests.support.application.app import actuary_of, api_as, fresh, pages_as, sent
from tests.support.application.decisions import disapprove
from tests.support.application.pages import words
from tests.support.application.rounds import sent_letter

UPMC = "upmc-2019-revised"
# UPMC asks 12.12%, and keeps 14.39% + 0.42% + 2%. This is with a point less profit.
AT_ONE_PERCENT = f"{1.1212 * 0.8319 / 0.8419 - 1:.2%}"
PROFIT = {"line": "profit", "stance": "adopted", "value": "1%", "text": "Surplus is <ample>."}


@pytest.fixture
def upmc(db):
    return sent(UPMC)


def api_url(submission, more=""):
    return f"/api/v1/filings/{submission.filing_id}/submissions/{submission.number}/{more}"


def counted(submission):
    return [each.line.id for each in standing_indication(submission).lines if each.is_counted]


def test_an_adopted_line_reaches_the_letter_and_the_decision(upmc, reviewer, supervisor):
    client, url = pages_as(reviewer), upmc.url("indication")
    letter = begin_letter(reviewer, upmc)
    assert not indicated_in(letter.objections.all())
    for _ in range(2):
        page = client.post(url, PROFIT, follow=True)
    assert Ruling.objects.count() == 1
    assert f"On the adopted lines alone +{AT_ONE_PERCENT}" in words(page)
    assert "&lt;ample&gt;" in page.text

    objections = list(letter.objections.all())
    text = indicated_in(objections).text
    assert f"indication is {AT_ONE_PERCENT}" in text
    assert "Profit: 1.00% in place of 2.00%" in text
    assert "trend" not in text
    assert [each.title for each in objections] == [o.title for o in proposed(next_letter(upmc))]
    for person in (reviewer, supervisor):
        assert f"indication is {AT_ONE_PERCENT}" in pages_as(person).get(upmc.url("decision")).text
    assert 'value="1%"' in client.get(upmc.url("what-if"), {"indication": ""}).text

    client.post(url, {"line": "profit", "stance": ""})
    assert [each.number for each in letter.objections.all()] == [*range(1, len(objections))]
    assert not indicated_in(letter.objections.all())


def test_words_edited_in_the_letter_are_kept_and_the_page_says_so(upmc, reviewer):
    rule_on(reviewer, upmc, "trend", Stance.ADOPTED)
    letter = begin_letter(reviewer, upmc)
    written = indicated_in(letter.objections.all())
    edit_objection(reviewer, written, written.version, written.title, "My words.")
    page = pages_as(reviewer).post(upmc.url("indication"), PROFIT, follow=True)
    assert indicated_in(letter.objections.all()).text == "My words."
    assert "no longer follows this page" in words(page)


def test_a_bad_ruling_is_refused_and_keeps_what_was_typed(upmc, reviewer):
    client, url = pages_as(reviewer), upmc.url("indication")
    stale = standing_indication(upmc).line("profit").fingerprint
    rule_on(reviewer, upmc, "profit", Stance.REJECTED, text="Modest.")
    for posted, said in [
        ({"value": "1"}, "with its percent sign"),
        ({"value": "2%"}, "That is the filed value"),
        ({"value": "95%"}, "out of range"),
        ({"text": ""}, "Give the basis"),
        ({"text": "", "stance": "rejected"}, "Give the reason"),
        ({"line": "nothing"}, "no such line"),
        ({"fingerprint": stale}, "is now “Rejected”"),
    ]:
        page = client.post(url, PROFIT | posted)
        assert said in words(page)
    assert "Surplus is &lt;ample&gt;.</textarea>" in page.text
    disapprove(upmc)
    assert "Nothing was changed" in words(client.post(url, PROFIT))
    assert Ruling.objects.count() == 1


def test_a_ruling_lasts_while_its_figures_do(db, reviewer):
    first = sent("upmc-2019-initial")
    for line in ("manual", "admin"):
        rule_on(reviewer, first, line, Stance.ADOPTED)
    assert indicated_in(sent_letter(first).objections.all())
    assert not indicated_in(proposed(next_letter(fresh(first))))
    revised = standing_indication(sent(UPMC, first.filing))
    assert revised.line("manual").stance == Stance.ADOPTED
    assert revised.line("admin").lapsed
    assert not revised.line("admin").is_counted


def test_a_dismissed_finding_is_not_counted_and_an_old_analysis_has_an_indication(upmc, reviewer):
    before = standing_indication(upmc)
    assert counted(upmc) == ["trend"]
    Analysis.objects.update(indication=None)
    assert standing_indication(fresh(upmc)).counted == before.counted
    assess(reviewer, upmc, [before.line("trend").finding.pk], Verdict.DISMISSED, "Sound.")
    assert counted(upmc) == []


def test_the_api_rules_and_the_issuer_sees_none_of_it(upmc, reviewer):
    api, url = api_as(reviewer), api_url(upmc, "indication/")
    answer = api.post(url, PROFIT | {"value": 0.01}, format="json").json()
    assert answer == api.get(url).json()
    assert f"{answer['adopted']['average_rate_change']:.2%}" == AT_ONE_PERCENT
    assert sum(each["points"] for each in answer["adjustments"]) == pytest.approx(
        100 * (answer["average_rate_change"] - answer["filed_average_rate_change"])
    )
    issuer = actuary_of("62560")
    assert api_as(issuer).get(url).status_code == 403
    seen = [api_as(issuer).get(api_url(upmc, more)) for more in ("", "findings/")]
    seen += [pages_as(issuer).get(upmc.url(tab)) for tab in ("findings", "decision", "record")]
    for response in seen:
        assert response.status_code == 200
        assert "indication" not in response.text.lower()
        assert "Surplus is" not in response.text
    assert "What the memorandum says" in seen[2].text
