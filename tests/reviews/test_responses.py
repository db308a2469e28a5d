"""Answering a letter, disclosing changes, and settling the answers."""

import pytest

from filings.errors import Refused
from filings.models.filings import Status
from filings.services.drafts import remove_document
from ratecalc.development.bundle import Bundle
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.pa_data import T1
from reviews.models.rounds import Attachment, Resolution
from reviews.rounds.disclosures import changed_groups
from reviews.rounds.drafting import next_letter, proposed
from reviews.rounds.exchanges import exchanges
from reviews.rounds.recheck import Recheck, State
from reviews.services import letters, objections, responses
from reviews.services.disclosures import disclose
from tests.support.application.app import actuary_of, draft, fresh, pages_as, run_jobs, sent
from tests.support.application.rounds import (
    INITIAL,
    REVISED,
    about,
    again,
    answered,
    sent_letter,
    write_answers,
)
from tests.support.engine.filings import readings_of, uploads_of, with_cells


@pytest.fixture
def letter(db):
    return sent_letter(sent(INITIAL))


@pytest.fixture
def actuary(db):
    return actuary_of(INITIAL)


def revised(name):
    return next(upload for upload in uploads_of(REVISED) if upload.name == name)


def states(letter, rule):
    recheck = Recheck(again(letter).filing.latest)
    return {each.state for each in recheck.standing(about(letter.objections.all(), rule))}


def groups_of(submission):
    return {group.driver: group for group in changed_groups(fresh(submission))}


def test_answers_and_revision_go_together_or_not_at_all(letter, actuary):
    revision = draft(REVISED, letter.filing)
    responses.save_answer(actuary, letter.objections.first(), 0, "  ")
    with pytest.raises(Refused, match="Answer objections 1, 2"):
        responses.send_answers(actuary, letter, revision)
    assert fresh(revision).is_draft

    write_answers(letter)
    job = revision.analyses.create()
    with pytest.raises(Refused, match="analysis has not finished"):
        responses.send_answers(actuary, letter, revision)
    assert again(letter).is_open

    job.delete()
    responses.send_answers(actuary, letter, revision)
    filing = again(letter).filing
    assert (filing.status, filing.latest) == (Status.UNDER_REVIEW, revision)
    assert filing.events.get(kind="responses_sent").data == {"round": 1}


def test_a_revision_without_answers_leaves_the_round_open(letter, actuary):
    amendment = sent(REVISED, letter.filing)
    assert again(letter).is_open
    assert amendment.filing.status == Status.AWAITING_ISSUER
    assert "sent without answers" in pages_as(actuary).get(amendment.url("objections")).text
    assert answered(letter).filing.status == Status.UNDER_REVIEW


def test_the_reviewer_sees_whether_each_finding_is_really_gone(letter, reviewer):
    answered(letter, REVISED)
    assert states(letter, "tie.index-rate") == {State.GONE}
    assert states(letter, "review.manual-rate") == {State.STANDS}
    assert states(letter, "review.risk-adjustment") == {State.CHANGED}
    assert "Gone in submission 2" in pages_as(reviewer).get(letter.get_absolute_url()).text


def test_a_finding_is_not_gone_because_its_file_is(letter, actuary):
    revision = draft(INITIAL, letter.filing, [Upload("note.txt", b"A note.")])
    remove_document(actuary, revision.documents.get(name="urrt.xlsx"))
    run_jobs()
    write_answers(letter)
    responses.send_answers(actuary, letter, revision)
    assert states(letter, "tie.index-rate") == {State.UNCHECKED}


def test_the_next_letter_follows_up_only_what_is_unsettled(letter, reviewer):
    latest = answered(letter, REVISED).revision
    manual, risk = (
        about(letter.objections.all(), rule)
        for rule in ("review.manual-rate", "review.risk-adjustment")
    )
    second = letters.begin_letter(reviewer, latest)
    assert about(second.objections.all(), "review.manual-rate").follows == manual
    for objection in letter.objections.exclude(pk=risk.pk):
        objections.resolve(reviewer, objection)
    (sequel,) = second.objections.all()
    assert (sequel.number, sequel.follows) == (1, risk)
    assert "$29.97" in sequel.text
    assert objections.follow_up(reviewer, risk) == sequel

    for _ in range(2):
        noted = objections.follow_up(reviewer, risk, "Show the calculation.")
    assert noted.text == f"{sequel.text}\n\nShow the calculation."
    with pytest.raises(Refused, match="Remove objection 1 of letter 2"):
        objections.resolve(reviewer, risk)
    letters.send_letter(reviewer, second)
    risk.refresh_from_db()
    assert risk.resolution == Resolution.FOLLOWED_UP
    assert proposed(next_letter(fresh(latest))) == []


def test_a_resolved_finding_returns_only_if_its_figures_move(letter, reviewer):
    answered(letter)
    for objection in letter.objections.all():
        objections.resolve(reviewer, objection, "Accepted.")
    assert proposed(next_letter(letter.submission)) == []
    raised = proposed(next_letter(sent(REVISED, letter.filing)))
    rules = {rule for objection in raised for rule, _ in objection.identities}
    assert "review.risk-adjustment" in rules
    assert "review.manual-rate" not in rules


def test_attachments_are_removed_but_never_lost(letter, actuary, reviewer):
    objection = letter.objections.first()
    for content in (b"first", b"second"):
        responses.attach(actuary, objection, [Upload("exhibit.txt", content)])
    old, new = Attachment.objects.order_by("id")
    responses.remove_attachment(actuary, old)
    answered(letter)
    client = pages_as(reviewer)
    assert client.get(letter.url("download-attachment", new.pk)).getvalue() == b"second"
    assert client.get(letter.url("download-attachment", old.pk)).status_code == 404
    assert pages_as(actuary).get(letter.url("download-attachment", old.pk)).getvalue() == b"first"


def test_changes_left_unexplained_reach_the_reviewer(letter, actuary, reviewer):
    revision = draft(REVISED, letter.filing)
    groups = groups_of(revision)
    # The issuer's own cover letter gives these changes.
    assert ("3.00%", "2.00%") in [(change.old, change.new) for change in groups["profit"].changes]
    assert groups["profit"].points < 0 < groups["risk_adjustment"].points
    asked = about(letter.objections.all(), "review.risk-adjustment")
    disclose(actuary, revision, "risk_adjustment", 0, asked.pk)
    for driver in groups.keys() - {"profit", "risk_adjustment"}:
        disclose(actuary, revision, driver, 0, reason="A correction.")
    disclose(actuary, revision, "profit", 0, reason=" ")
    write_answers(letter)
    responses.send_answers(actuary, letter, revision)

    assert [name for name, group in groups_of(revision).items() if group.unexplained] == ["profit"]
    for url in (revision.url("comparison"), letter.get_absolute_url()):
        page = pages_as(reviewer).get(url).text
        assert page.count("Not explained</span>") == 1
        assert "a. Profit: Table 6, Profit/Contingency went from 3.00% to 2.00%" in page


def test_an_explanation_does_not_cover_a_later_change(letter, actuary):
    revision = draft(REVISED, letter.filing)
    disclose(actuary, revision, "profit", 0, reason="As asked.")
    higher = with_cells(
        revised("pa-exhibits.xlsx"), {("II Rate Development & Change", "C59"): 0.05}
    )
    draft(REVISED, letter.filing, [higher])
    assert [change.new for change in groups_of(revision)["profit"].unexplained] == ["5.00%"]
    with pytest.raises(Refused, match="files have changed"):
        disclose(actuary, revision, "profit", 1, reason="As asked.", analysis=revision.analysis_id)
    disclose(actuary, revision, "profit", 1, reason="As asked.")
    assert groups_of(revision)["profit"].unexplained == []


def test_rates_that_change_alone_must_be_explained(letter):
    revision = draft(REVISED, letter.filing, [revised("rates.xls")])
    (change,) = groups_of(revision)["rates"].unexplained
    assert change.label == "The rates of 62560PA0030003"


def test_rates_are_listed_as_far_as_the_inputs_do_not_account_for_them(letter):
    assert "rates" not in groups_of(draft(REVISED, letter.filing))
    filing = sent("khpc-2020").filing
    book = Bundle(readings_of("khpc-2020"))
    age = book.figures.get(T1.current_age.key()).source
    exhibits = with_cells(
        Upload(age.file, dict(uploads_of("khpc-2020"))[age.file]), {(age.sheet, age.cell): 44.5}
    )
    rows = "".join(
        f"{s.plan},Rating Area {s.area},{s.effective},{s.expiration},No Preference,{band},"
        f"{cents * 1.07 / 100:.2f}\n"
        for s in book.rates.sets
        for band, cents in zip(s.ages, s.non_tobacco, strict=True)
    )
    header = "PlanId,RatingAreaId,RateEffectiveDate,RateExpirationDate,Tobacco,Age,IndividualRate\n"
    groups = groups_of(
        draft("khpc-2020", filing, [exhibits, Upload("r.csv", (header + rows).encode())])
    )
    assert len(groups) == 2
    (change,) = groups["rates"].unexplained
    assert "53789PA0100008" in change.label
    assert "% beyond what the inputs give" in change.label


def test_a_change_that_is_reversed_is_no_longer_reported(letter, actuary, reviewer):
    revision = draft(REVISED, letter.filing)
    disclose(actuary, revision, "profit", 0, letter.objections.first().pk, "Lower, as asked.")
    assert any(each.disclosures for each in exchanges(actuary, letter))
    revision = draft(INITIAL, letter.filing)
    assert groups_of(revision) == {}
    assert not any(each.disclosures for each in exchanges(actuary, letter))
    write_answers(letter)
    responses.send_answers(actuary, letter, revision)
    assert not any(each.disclosures for each in exchanges(reviewer, letter))


def test_a_letter_can_name_the_only_drivers_that_may_change(reviewer, actuary):
    initial = sent(INITIAL)
    letter = letters.begin_letter(reviewer, initial)
    letters.edit_letter(reviewer, letter, 0, "", ["risk_adjustment", "trend"])
    assert "only the following: trend; risk adjustment" in str(sent_letter(initial).wording)
    revision = draft(REVISED, initial.filing)
    allowed = [name for name, group in groups_of(revision).items() if not group.barred_by]
    assert allowed == ["trend", "risk_adjustment"]
    assert "does not allow this to change" in pages_as(actuary).get(revision.url("draft")).text
