"""The Summary tab leads each person to what the filing needs next."""

from reviews.models.decisions import Outcome
from reviews.services.letters import begin_letter, send_letter
from reviews.services.objections import resolve
from reviews.services.responses import save_answer, send_answers
from reviews.services.working_papers import recommend
from tests.support.application.app import actuary_of, pages_as, sent
from tests.support.application.decisions import approve
from tests.support.application.pages import link, words


def test_each_stage_names_its_next_step(reviewer, supervisor):
    submission, actuary = sent("upmc-2019-initial"), actuary_of("62560")

    def summary(user):
        return pages_as(user).get(submission.url("summary"))

    assert "Letter 1 is drafted for you" in words(summary(reviewer))
    drafted = pages_as(reviewer).get(link(summary(reviewer), "Read the drafted letter"))
    assert "$534.20" in words(drafted)

    letter = begin_letter(reviewer, submission)
    assert link(summary(reviewer), "Open the draft") == letter.get_absolute_url()
    reviewing = words(summary(actuary))
    assert "The Department is reviewing" in reviewing
    assert "Letter 1" not in reviewing

    letter = send_letter(reviewer, letter)
    assert "Letter 1 is with the issuer" in words(summary(reviewer))
    assert link(summary(actuary), "Answer the letter") == letter.get_absolute_url()

    for objection in letter.objections.all():
        save_answer(actuary, objection, 0, "As filed.")
    send_answers(actuary, letter, None)
    assert link(summary(reviewer), "Read the answers") == letter.get_absolute_url()

    for objection in letter.objections.all():
        resolve(reviewer, objection)
    assert link(summary(reviewer), "Make a recommendation") == submission.url("decision")

    recommend(reviewer, submission, Outcome.APPROVED, "Every objection is resolved.")
    assert "A recommendation awaits your decision" in words(summary(supervisor))
    assert "recommendation" not in words(summary(actuary))

    approve(submission)
    assert "The filing is approved" in words(summary(actuary))
