"""Taking a filing through its objection rounds."""

from reviews.models.rounds import ObjectionRound
from reviews.services.letters import begin_letter, send_letter
from reviews.services.responses import save_answer, send_answers
from tests.support.application.app import actuary_of, draft, user

INITIAL, REVISED = "upmc-2019-initial", "upmc-2019-revised"


def again(letter):
    return ObjectionRound.objects.get(pk=letter.pk)


def sent_letter(submission):
    reviewer = user("reviewer", "reviewer")
    return again(send_letter(reviewer, begin_letter(reviewer, submission)))


def write_answers(letter, text="We stand by it."):
    for objection in letter.objections.all():
        save_answer(actuary_of(letter.filing.carrier.issuer_id), objection, 0, text)


def answered(letter, sample=None, uploads=None):
    """With `sample`, a revision goes with the answers."""
    write_answers(letter)
    revision = draft(sample, letter.filing, uploads) if sample else None
    return again(send_answers(actuary_of(letter.filing.carrier.issuer_id), letter, revision))


def about(objections, rule, subject=""):
    """The one objection that raises a finding of this rule."""
    (found,) = [
        objection
        for objection in objections
        if any(r == rule and subject in s for r, s in objection.identities)
    ]
    return found
