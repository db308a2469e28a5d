"""Every move in every state, and who may see what."""

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction

from filings.errors import Refused
from filings.models.events import Event
from ratecalc.reading.intake.uploads import Upload
from reviews.models.rounds import Attachment
from reviews.rounds.letter_pdf import answers_pdf
from reviews.services import letters, objections, responses
from reviews.services.disclosures import disclose
from reviews.services.reopening import reopen as reopen_filing
from reviews.services.reopening import withdraw
from tests.support.application.app import actuary_of, api_as, draft, pages_as, sent, user
from tests.support.application.decisions import approve, disapprove
from tests.support.application.rounds import (
    INITIAL,
    REVISED,
    again,
    answered,
    sent_letter,
    write_answers,
)
from tests.support.files.documents import pdf_text

FILE = [Upload("exhibit.txt", b"An exhibit")]
DEPARTMENT_MOVES = {
    "begin": lambda who, o: letters.begin_letter(who, o.round.submission),
    "add": lambda who, o: objections.add_objection(who, o.round.submission, "Why?"),
    "edit letter": lambda who, o: letters.edit_letter(who, o.round, 0, "Hello", []),
    "update": lambda who, o: letters.update_letter(who, o.round),
    "discard": lambda who, o: letters.discard_letter(who, o.round),
    "send": lambda who, o: letters.send_letter(who, o.round),
    "edit": lambda who, o: objections.edit_objection(who, o, 0, "Title", "Text"),
    "move": lambda who, o: objections.move_objection(who, o, 2),
    "remove": lambda who, o: objections.remove_objection(who, o, 0),
    "resolve": objections.resolve,
    "reopen": objections.reopen,
    "follow up": objections.follow_up,
}
ISSUER_MOVES = {
    "answer": lambda who, o: responses.save_answer(who, o, 1, "Another answer"),
    "attach": lambda who, o: responses.attach(who, o, FILE),
    "detach": lambda who, o: responses.remove_attachment(who, Attachment.objects.get()),
    "send answers": lambda who, o: responses.send_answers(who, o.round),
}
WRITING = {"begin", "add"}


def possible(moves, who, objection):
    """The names of the moves that go through. Each is undone."""
    done = set()
    for name, move in moves.items():
        try:
            with transaction.atomic():
                move(who, objection)
                done.add(name)
                transaction.set_rollback(True)
        except (Refused, PermissionDenied, Attachment.DoesNotExist):
            continue
    return done


def check(objection, department, issuer=()):
    reviewer, actuary = user("reviewer", "reviewer"), actuary_of(INITIAL)
    assert possible(DEPARTMENT_MOVES, reviewer, objection) == set(department)
    assert possible(ISSUER_MOVES, actuary, objection) == set(issuer)
    assert possible(DEPARTMENT_MOVES, actuary, objection) == set()
    assert possible(ISSUER_MOVES, reviewer, objection) == set()
    for outsider in (actuary_of("khpc"), user("client", "api_client")):
        assert possible(DEPARTMENT_MOVES | ISSUER_MOVES, outsider, objection) == set()


def test_each_state_allows_only_its_own_moves(reviewer):
    initial, actuary = sent(INITIAL), actuary_of(INITIAL)
    letter = letters.begin_letter(reviewer, initial)
    objection = letter.objections.first()
    check(objection, DEPARTMENT_MOVES.keys() - {"resolve", "reopen", "follow up"})

    write_answers(sent_letter(initial))
    responses.attach(actuary, objection, FILE)
    check(objection, WRITING, ISSUER_MOVES)
    second = objections.add_objection(reviewer, initial, "One more thing.").round
    with pytest.raises(Refused, match="Letter 1 has not been answered"):
        letters.send_letter(reviewer, second)

    responses.send_answers(actuary, letter)
    check(objection, {*WRITING, "resolve", "follow up"})
    objections.resolve(reviewer, objection)
    check(objection, {*WRITING, "reopen"})
    approve(initial)
    check(objection, ())
    check(second.objections.first(), ())


@pytest.mark.parametrize("ending", ["approved", "disapproved", "withdrawn"])
def test_a_decision_or_withdrawal_closes_the_open_round(reviewer, supervisor, ending):
    initial, actuary = sent(INITIAL), actuary_of(INITIAL)
    letter = sent_letter(initial)
    write_answers(letter, "Unsent words")
    if ending == "withdrawn":
        withdraw(actuary, initial.filing, "We leave the market.")
    else:
        (approve if ending == "approved" else disapprove)(initial)
    assert again(letter).state == "closed unanswered"
    check(letter.objections.first(), ())
    assert "Unsent words" not in pages_as(reviewer).get(letter.get_absolute_url()).text
    if ending != "withdrawn":
        reopen_filing(supervisor, initial.filing, "New facts.")
        check(letter.objections.first(), {*WRITING, "resolve", "follow up"})
        assert sent_letter(initial).objections.first().follows == letter.objections.first()


def test_a_disclosure_needs_a_draft_a_change_and_a_sent_objection(reviewer):
    initial, actuary = sent(INITIAL), actuary_of(INITIAL)
    unsent = objections.add_objection(reviewer, initial, "Not sent")
    revision = draft(REVISED, initial.filing)
    for submission, driver, objection in (
        (initial, "profit", None),
        (revision, "credibility", None),
        (revision, "profit", unsent.pk),
    ):
        with pytest.raises(Refused):
            disclose(actuary, submission, driver, 0, objection, "Why")
    for outsider in (reviewer, actuary_of("khpc")):
        with pytest.raises(PermissionDenied):
            disclose(outsider, revision, "profit", 0, None, "Why")


def everything(person, submission):
    """All that this person can read of the filing's rounds, and the routes that were open."""
    filing, number = submission.filing_id, submission.number
    pages, api = pages_as(person), api_as(person)
    tabs = ("objections", "objections/next", "draft")
    below = ("", "pdf/", "word/", "send/", "answers/pdf/")
    below += tuple(f"attachments/{file.pk}/" for file in Attachment.objects.all())
    asked = [(pages, f"/filings/{filing}/{number}/{tab}/") for tab in tabs]
    asked += [(pages, f"/filings/{filing}/letters/{n}/{end}") for n in (1, 2) for end in below]
    root = f"/api/v1/filings/{filing}"
    asked += [(api, f"{root}/rounds/{n}/{end}") for n in (1, 2) for end in below]
    asked += [(api, f"{root}/submissions/{number}/{end}/") for end in ("letter", "disclosures")]
    asked += [(api, f"{root}/rounds/")]
    replies = {url: client.get(url) for client, url in asked}
    bodies = {url: reply.getvalue() for url, reply in replies.items() if reply.status_code == 200}
    text = [pdf_text(b) if b.startswith(b"%PDF") else b.decode("latin-1") for b in bodies.values()]
    return " ".join([*text, *map(str, Event.objects.visible_to(person))]), list(bodies)


def test_a_draft_letter_never_reaches_the_issuer(reviewer):
    first = answered(sent_letter(sent(INITIAL)), REVISED)
    objections.follow_up(reviewer, first.objections.first())
    objections.add_objection(reviewer, first.revision, "SECRET text", "SECRET title")
    text, _ = everything(reviewer, first.revision)
    assert "SECRET" in text

    for submission in (first.revision, draft(INITIAL, first.filing)):
        text, urls = everything(actuary_of(INITIAL), submission)
        assert "We stand by it" in text
        assert not any(word in text.lower() for word in ("secret t", "letter 2", "followed up</"))
        assert not [url for url in urls if "letters/2" in url or "rounds/2" in url]
    assert everything(actuary_of("khpc"), first.revision)[1] == []


def test_draft_answers_never_reach_the_department(reviewer):
    letter, actuary = sent_letter(sent(INITIAL)), actuary_of(INITIAL)
    write_answers(letter, "SECRET answer")
    objection = letter.objections.first()
    responses.attach(actuary, objection, [Upload("SECRET.txt", b"SECRET bytes")])
    revision = draft(REVISED, letter.filing)
    disclose(actuary, revision, "profit", 0, objection.pk, "SECRET reason")
    assert "SECRET bytes" in everything(actuary, revision)[0]

    for submission in (letter.submission, revision):
        text, _ = everything(reviewer, submission)
        assert "SECRET" not in text
        assert "submission 2" not in text.lower()
    assert "SECRET" not in pdf_text(answers_pdf(again(letter)))
