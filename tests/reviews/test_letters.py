"""Drafting, editing and sending a letter."""

import html
import re
from datetime import date, timedelta

import pytest
from django.utils import timezone

from filings.errors import Refused
from filings.models.filings import Filing, Status
from reviews.models.questions import StandardQuestion
from reviews.models.rounds import ObjectionRound
from reviews.models.triage import Verdict
from reviews.models.versioned import Overtaken
from reviews.rounds.drafting import left_out, next_letter, proposed
from reviews.rounds.layout import Block, blocks, part_letter, places
from reviews.rounds.wording import usual_due_date, wording_of
from reviews.services import letters, objections
from reviews.services.questions import ask_questions
from reviews.services.triage import assess
from tests.support.application.app import fresh, pages_as, sent
from tests.support.application.rounds import INITIAL, REVISED, about, again, sent_letter

SCRIPT = {"Accept": "application/json"}


@pytest.fixture
def initial(db):
    return sent(INITIAL)


def finding(submission, rule):
    return submission.analysis.findings.filter(rule=rule).first()


def test_the_first_letter_is_there_before_any_click(initial, reviewer):
    page = pages_as(reviewer).get(initial.url("objections"))
    # The Department's own letter of 2018 asked about the same four figures.
    index_rate = about(page.context["objections"], "tie.index-rate")
    a, b, weights, request = blocks(index_rate.text)
    assert (a.label, b.label, request.label) == ("a.", "b.", "")
    assert all(figure in a.text for figure in ("$534.20", "$530.76"))
    assert all(figure in b.text for figure in ("$424.98", "$423.24"))
    assert "trend weights" in weights.text
    assert index_rate.text.count("Please reconcile") == 1
    cost_sharing = about(page.context["objections"], "arithmetic")
    assert cost_sharing.text.count("Please reconcile these figures") == 1
    assert "+11.73%" in page.text
    assert "II Rate Development &amp; Change" in page.text
    assert not ObjectionRound.objects.exists()

    raised = [each for objection in page.context["objections"] for each in objection.identities]
    serious = initial.analysis.findings.exclude(severity="note").values_list("rule", "subject")
    assert sorted(raised) == sorted(serious)


def test_the_letter_follows_the_reviewers_verdicts(initial, reviewer):
    tobacco, manual = (
        finding(initial, "tie.consumer-factors"),
        finding(initial, "review.manual-rate"),
    )
    assess(reviewer, initial, [tobacco.pk], Verdict.DISMISSED, "Immaterial")
    assert tobacco.title not in [each.title for each in proposed(next_letter(initial))]

    assess(reviewer, initial, [manual.pk], Verdict.ACCEPTED)
    letter = letters.begin_letter(reviewer, initial)
    assert [each.title for each in letter.objections.all()] == [manual.title]
    offered = [each for cause in left_out(letter, letter.objections.all()) for each in cause]
    assert tobacco not in offered

    index_rate = finding(initial, "tie.index-rate")
    assert len(objections.add_finding(reviewer, initial, index_rate.pk).findings) == 3
    with pytest.raises(Refused, match="already in a letter"):
        objections.add_finding(reviewer, initial, index_rate.pk)


def test_adding_an_objection_begins_the_letter_and_points_at_a_figure(initial, reviewer):
    client = pages_as(reviewer)
    said = {"text": "Why this ratio?", "figure": "pa.t5.paid_to_allowed"}
    for headers in ({}, {"HX-Request": "true"}):
        explanation = client.get(
            initial.url("explanation"), {"figure": said["figure"]}, headers=headers
        )
        assert f'name="figure" value="{said["figure"]}"' in explanation.text
        assert "csrfmiddlewaretoken" in explanation.text
    for _ in range(2):
        response = client.post(initial.url("add-objection"), said)
    letter = initial.filing.rounds.get()
    added = letter.objections.get(text="Why this ratio?")
    assert response.url == added.get_absolute_url()
    assert added.number == letter.objections.count() > 1
    assert added.title == "Table 5, Projected Paid to Allowed Ratio"
    assert [cell["cell"] for cell in added.cells] == ["C28"]

    for figure in ("nonsense", "pa.t5.paid_to_allowed[x]", "pa.t12.tobacco[200]"):
        refused = client.post(initial.url("add-objection"), {"text": "Keep me", "figure": figure})
        assert refused.status_code == 409
        assert "Keep me" in refused.text


def test_every_second_opinion_can_be_added_from_its_page(reviewer):
    submission, client = sent("khpc-2020"), pages_as(reviewer)
    page = client.get(submission.url("second-opinion")).text
    figures = re.findall(r'name="figure" value="([^"]*)"', page)
    assert figures
    for figure in map(html.unescape, figures):
        assert (
            objections.add_objection(reviewer, submission, "Why?", figure=figure).figure == figure
        )


def test_reordering_and_removing_keep_the_numbers_whole(initial, reviewer):
    letter = letters.begin_letter(reviewer, initial)
    first, second, third, *rest = letter.objections.all()
    objections.move_objection(reviewer, third, 1)
    objections.move_objection(reviewer, first, 999)
    objections.remove_objection(reviewer, second, 0)
    assert list(letter.objections.all()) == [third, *rest, first]
    assert [each.number for each in letter.objections.all()] == list(range(1, len(rest) + 3))


def test_two_reviewers_cannot_overwrite_each_other(initial, reviewer, supervisor):
    letter = letters.begin_letter(reviewer, initial)
    objection = letter.objections.first()
    url = letter.url("edit-objection", objection.pk)
    mine, theirs = ({"version": 0, "title": "T", "text": text} for text in ("Mine", "Theirs\r\n2"))
    for _ in range(2):  # A save whose reply was lost is sent again.
        assert pages_as(supervisor).post(url, theirs, headers=SCRIPT).json() == {"version": 1}

    client = pages_as(reviewer)
    clash = client.post(url, mine, headers=SCRIPT)
    assert clash.status_code == 409
    assert clash.json()["theirs"] == {"title": "T", "text": "Theirs\n2"}
    assert "Mine" in client.post(url, mine).text
    with pytest.raises(Overtaken):
        objections.remove_objection(reviewer, objection, 0)
    assert client.post(url, mine | {"version": 1}, headers=SCRIPT).json() == {"version": 2}
    assert client.post(url, mine | {"version": 2, "text": "\0"}, headers=SCRIPT).status_code == 409


def test_sending_freezes_the_letter_and_hands_the_turn_over(initial, reviewer):
    letter = letters.begin_letter(reviewer, initial)
    seen, today = letters.fingerprint(letter), timezone.localdate()
    objection = letter.objections.first()
    objections.edit_objection(reviewer, objection, 0, "Title", "")
    with pytest.raises(Refused, match="Write or remove objection 1"):
        letters.send_letter(reviewer, letter)
    objections.edit_objection(reviewer, objection, 1, "Title", "A colleague's late edit")
    with pytest.raises(Refused, match="changed since you saw it"):
        letters.send_letter(reviewer, letter, seen=seen)
    for day in (today, today + timedelta(1000)):
        with pytest.raises(Refused, match="due date"):
            letters.send_letter(reviewer, letter, day)

    letter = letters.send_letter(reviewer, letter, today + timedelta(5))
    assert fresh(initial).filing.status == Status.AWAITING_ISSUER
    assert initial.filing.events.get(kind="round_sent").data == {"round": 1}
    words = wording_of(again(letter))
    initial.filing.rounds.update(due_date=today + timedelta(30))
    assert wording_of(again(letter)) == words


@pytest.mark.parametrize(
    ("today", "due"), [((6, 6), (6, 20)), ((6, 9), (6, 25)), ((6, 10), (6, 25))]
)
def test_answers_are_due_in_fourteen_days_and_never_at_a_weekend(db, monkeypatch, today, due):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2018, *today))
    assert usual_due_date(Filing(effective_date=date(2019, 1, 1))) == date(2018, *due)


def test_a_draft_overtaken_by_an_amendment_is_updated_without_losing_edits(initial, reviewer):
    letter = letters.begin_letter(reviewer, initial)
    drafted = list(letter.objections.all())
    objections.edit_objection(reviewer, about(drafted, "tie.consumer-factors"), 0, "Mine", "Kept")
    objections.remove_objection(reviewer, about(drafted, "review.manual-rate"), 0)
    revised = sent(REVISED, initial.filing)
    with pytest.raises(Refused, match="Submission 2 has arrived"):
        letters.send_letter(reviewer, letter)
    with pytest.raises(Refused, match="Update it first"):
        objections.add_objection(reviewer, revised, "Text")

    now = list(letters.update_letter(reviewer, letter).objections.all())
    rules = {rule for objection in now for rule, _ in objection.identities}
    # The revised transfer is within a point of premium of the experience's, with trend.
    assert not {"tie.index-rate", "review.manual-rate", "review.risk-adjustment"} & rules
    assert about(now, "tie.consumer-factors").text == "Kept"
    assert "14.39%" in about(now, "review.retention", "admin").text
    assert now[-1].title == "Smaller points"
    assert "no longer raises" in pages_as(reviewer).get(letter.get_absolute_url()).text
    assert letters.send_letter(reviewer, letter).submission == revised


def test_a_finding_dismissed_after_drafting_does_not_go_out(initial, reviewer):
    letter, manual = letters.begin_letter(reviewer, initial), finding(initial, "review.manual-rate")
    assess(reviewer, initial, [manual.pk], Verdict.DISMISSED, "Explained last year")
    with pytest.raises(Refused, match="Update the draft"):
        letters.send_letter(reviewer, letter)
    letters.update_letter(reviewer, letter)
    assert not sent_letter(initial).objections.filter(title=manual.title).exists()


def test_a_letter_takes_a_copy_of_a_standard_question(initial, reviewer):
    question = StandardQuestion.objects.get(title="Large claims")
    (asked,) = ask_questions(reviewer, initial, [question.pk])
    client, url = pages_as(reviewer), f"/questions/{question.pk}/"
    edit = {
        "version": 0,
        "topic": "Claims",
        "title": "Large claims",
        "text": "New",
        "retired": "on",
    }
    assert client.post(url, edit).status_code == 302
    assert "Save again to replace theirs: New" in client.post(url, edit | {"text": "Other"}).text
    asked.refresh_from_db()
    assert asked.text == question.text
    assert "Retired" in client.get("/questions/").text
    with pytest.raises(Refused):
        ask_questions(reviewer, initial, [question.pk])


def test_parts_keep_the_letters_that_were_typed():
    assert blocks("Lead\nin\n(a) One\nmore\nc. Two\n\ne.g. no part\nA. nor this") == [
        Block("", "Lead\nin"),
        Block("(a)", "One\nmore"),
        Block("c.", "Two"),
        Block("", "e.g. no part\nA. nor this"),
    ]
    assert [part_letter(at) for at in (0, 25, 26)] == ["a", "z", "aa"]


def test_cells_are_given_by_sheet_and_in_ranges():
    cells = [
        {"file": "a.xlsx", "sheet": "S", "cell": c} for c in ("F5", "L2", "L1", "L3", "B1", "B2")
    ]
    cells += [{"file": "b.pdf", "sheet": "", "cell": "page 2"}, {"file": "c.xls"}]
    assert list(map(str, places(cells))) == [
        "a.xlsx, S: F5, L1:L3, B1, B2",
        "b.pdf: page 2",
        "c.xls",
    ]
