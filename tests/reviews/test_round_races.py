"""Requests that arrive at the same moment, each on a connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from filings.errors import Refused
from filings.models.filings import Status
from filings.services.submitting import submit
from reviews.models.decisions import Outcome
from reviews.models.rounds import Response
from reviews.rounds.wording import usual_due_date
from reviews.services.decisions import decide, open_errors
from reviews.services.letters import begin_letter, fingerprint, send_letter
from reviews.services.objections import edit_objection
from reviews.services.responses import save_answer, send_answers
from tests.support.application.app import actuary_of, draft, fresh, pages_as, sent
from tests.support.application.decisions import unrun
from tests.support.application.rounds import INITIAL, REVISED, again, sent_letter, write_answers

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


def race(*moves):
    """Whether each move went through."""
    start = Barrier(len(moves))

    def run(move):
        try:
            connection.ensure_connection()
            start.wait()
            move()
        except Refused:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(moves)) as pool:
        return list(pool.map(run, moves))


@pytest.mark.parametrize("first", range(3))
def test_approve_revise_and_send_have_one_winner(reviewer, supervisor, first):
    initial, actuary = sent(INITIAL), actuary_of(INITIAL)
    letter, revision = begin_letter(reviewer, initial), draft(REVISED, initial.filing)
    waivers = {error.pk: "Immaterial." for error in open_errors(initial)}
    moves = {
        "approve": lambda: decide(
            supervisor,
            initial,
            Outcome.APPROVED,
            "Fine.",
            waivers=waivers,
            rule_waivers=unrun(initial),
        ),
        "revise": lambda: submit(actuary, revision),
        "send": lambda: send_letter(reviewer, letter),
    }
    order = [*moves][first:] + [*moves][:first]
    won = {name for name, ok in zip(order, race(*map(moves.get, order)), strict=True) if ok}

    filing = fresh(initial).filing
    # A revision may follow a letter; nothing else may follow anything.
    assert won in ({"approve"}, {"revise"}, {"send", "revise"})
    assert filing.dispositions.exists() == (filing.status == Status.APPROVED) == ("approve" in won)
    assert again(letter).is_open == (filing.status == Status.AWAITING_ISSUER) == ("send" in won)
    assert filing.latest == (revision if "revise" in won else initial)


def test_a_double_click_begins_one_letter_and_sends_one(reviewer):
    initial, clients = sent(INITIAL), [pages_as(reviewer) for _ in range(3)]

    def click(url, data=None):
        race(*(lambda client=client: client.post(url, data) for client in clients))

    click(initial.url("begin-letter"))
    letter = initial.filing.rounds.get()
    form = {"due_date": usual_due_date(initial.filing), "seen": fingerprint(letter)}
    click(letter.url("send-letter"), form)
    assert initial.filing.rounds.get().is_open
    assert initial.filing.events.filter(kind="round_sent").count() == 1


def test_of_two_saves_one_is_told(reviewer, supervisor):
    objection = begin_letter(reviewer, sent(INITIAL)).objections.first()
    people = (reviewer, supervisor)
    won = race(*(lambda who=who: edit_objection(who, objection, 0, "", str(who)) for who in people))
    objection.refresh_from_db()
    assert sorted(won) == [False, True]
    assert objection.text == str(people[won.index(True)])


def test_answers_are_sent_once_and_a_late_save_is_in_them_or_refused():
    letter, actuary = sent_letter(sent(INITIAL)), actuary_of(INITIAL)
    write_answers(letter)
    revision, objection = draft(REVISED, letter.filing), letter.objections.first()
    saved, *sends = race(
        lambda: save_answer(actuary, objection, 1, "Late"),
        *[lambda: send_answers(actuary, letter, revision)] * 2,
    )
    assert sorted(sends) == [False, True]
    assert (Response.objects.get(objection=objection).text == "Late") == saved
    assert letter.filing.events.filter(kind="responses_sent").count() == 1
