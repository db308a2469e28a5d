"""Each objection of a letter with its answer, as one person may see them."""

from dataclasses import dataclass

from filings.models.filings import Submission
from filings.models.people import User
from reviews.models.disclosures import Disclosure
from reviews.models.rounds import Attachment, Objection, ObjectionRound, Response
from reviews.rounds.disclosures import changed_groups
from reviews.rounds.letter_pdf import objections_of
from reviews.rounds.recheck import Pointed, Recheck, Standing


@dataclass(frozen=True)
class Exchange:
    objection: Objection
    response: Response | None
    attachments: list[Attachment]
    standing: list[Standing]
    pointed: Pointed | None
    sequel: Objection | None
    """What follows it up."""
    disclosures: list[Disclosure]


def checked_against(user: User, letter: ObjectionRound) -> Submission:
    """The latest submission or, for an actuary who is still answering, their draft."""
    submissions = letter.filing.submissions.visible_to(user).select_related("analysis")
    latest = (submissions if letter.is_open else submissions.sent()).last()
    assert latest
    return latest


def exchanges(user: User, letter: ObjectionRound) -> list[Exchange]:
    recheck = Recheck(checked_against(user, letter))
    responses = Response.objects.visible_to(user).filter(objection__round=letter)
    answers = {each.objection_id: each for each in responses.prefetch_related("attachments")}
    later = Objection.objects.visible_to(user).filter(follows__round=letter)
    sequels = {each.follows_id: each for each in later.select_related("round")}
    tied = Disclosure.objects.visible_to(user).filter(objection__round=letter)
    disclosures = [
        each
        for each in tied.select_related("submission").order_by("id")
        # A draft's input may have been changed back. Once it is sent, such rows are gone.
        if not each.submission.is_draft
        or each.driver in {group.driver for group in changed_groups(each.submission)}
    ]
    found = []
    for objection in objections_of(letter):
        response = answers.get(objection.pk)
        files = response.attachments.all() if response else []
        found.append(
            Exchange(
                objection,
                response,
                [file for file in files if not file.set_aside],
                recheck.standing(objection),
                recheck.pointed(objection),
                sequels.get(objection.pk),
                [each for each in disclosures if each.objection_id == objection.pk],
            )
        )
    return found
