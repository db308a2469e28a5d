"""Requests that arrive together leave one consistent outcome."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest
from django.db import connection, transaction

from filings.errors import Refused
from filings.models.filings import Filing, Status
from filings.services.details import create_filing
from filings.services.guards import lock
from filings.services.parameters import set_parameter
from filings.services.submitting import submit
from reviews.desk import outbox
from reviews.models.approved_rates import ApprovedRate
from reviews.models.decisions import Outcome
from reviews.models.notifications import Notification
from reviews.services.decisions import decide, open_errors
from reviews.services.extensions import ask_for_time
from reviews.services.letters import send_letter
from reviews.services.reminders import send_reminders
from reviews.services.reopening import reopen, withdraw
from tests.support.application.app import actuary_of, draft, sent
from tests.support.application.decisions import (
    approve,
    backdate,
    disapprove,
    drafted,
    filed,
    in_days,
    objected,
    unrun,
)
from tests.support.processes.servers import wait_for

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


def succeeds(move):
    try:
        move()
    except Refused:
        return False
    finally:
        connection.close()
    return True


def together(*moves):
    start = Barrier(len(moves))
    with ThreadPoolExecutor(len(moves)) as pool:
        return list(pool.map(lambda move: succeeds(lambda: (start.wait(), move())), moves))


def queued_up(filing, moves):
    """All are begun, and wait on the filing's lock in this order, before any may go on."""

    def waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()[0]

    with ThreadPoolExecutor(len(moves)) as pool, transaction.atomic():
        lock(filing.pk)
        begun = []
        for move in moves:
            begun.append(pool.submit(succeeds, move))
            wait_for(lambda: waiting() == len(begun), "the move to queue")
    return [each.result() for each in begun]


@pytest.mark.parametrize("first", ["approve", "revise", "send"])
def test_approve_revise_and_send(first, reviewer, supervisor):
    initial = sent("upmc-2019-initial")
    filing, waivers = initial.filing, {error.pk: "Minor." for error in open_errors(initial)}
    letter, revision = drafted(filing), draft("upmc-2019-revised", filing)
    moves = {
        "approve": lambda: decide(
            supervisor,
            initial,
            Outcome.APPROVED,
            "Fine.",
            waivers=waivers,
            rule_waivers=unrun(initial),
        ),
        "revise": lambda: submit(actuary_of("upmc"), revision),
        "send": lambda: send_letter(reviewer, letter),
    }
    order = sorted(moves, key=lambda name: name != first)
    won = queued_up(filing, [moves[name] for name in order])
    filing.refresh_from_db()
    outcome = (won, filing.status, filing.latest.number, filing.rounds.open().count())
    assert (
        outcome
        == {
            "approve": ([True, False, False], Status.APPROVED, 1, 0),
            "revise": ([True, False, False], Status.SUBMITTED, 2, 0),
            # An issuer may amend while a letter is open.
            "send": ([True, False, True], Status.AWAITING_ISSUER, 2, 1),
        }[first]
    )
    assert ApprovedRate.objects.exists() == filing.dispositions.exists() == (first == "approve")


def test_two_decisions_and_a_withdrawal(supervisor):
    filing, actuary = filed(), actuary_of("53789")
    moves = [lambda: disapprove(filing.latest)] * 2 + [lambda: withdraw(actuary, filing, "Gone.")]
    assert sum(together(*moves)) == 1
    assert filing.events.filter(kind__in=("disapproved", "withdrawn")).count() == 1


def test_two_filings_of_one_date_are_not_both_reopened(supervisor):
    filings = [disapprove(filed().latest).filing for _ in range(2)]
    assert sum(together(*(lambda f=f: reopen(supervisor, f, "Appeal.") for f in filings * 2))) == 1
    assert Filing.objects.filter(status=Status.UNDER_REVIEW).count() == 1


def test_a_double_click_asks_once():
    filing, actuary = filed(), actuary_of("53789")
    objected(filing)
    assert sum(together(*[lambda: ask_for_time(actuary, filing, in_days(20), "Late.")] * 3)) == 1


def test_several_workers_remind_and_mail_once(supervisor, mailoutbox):
    backdate(filed(), 80)
    together(*[send_reminders] * 4)
    together(*[outbox.send_due] * 4)
    assert Notification.objects.count() == len(mailoutbox) == 2


def test_an_approval_and_a_change_to_next_years_parameters_do_not_deadlock(supervisor):
    approving = sent("khpc-2020")
    carrier, next_year = approving.filing.carrier, date(2021, 1, 1)
    older_draft = create_filing(
        actuary_of("khpc"), carrier=carrier, market="individual", effective_date=next_year
    )
    filed("53789", next_year)
    moves = [
        lambda: approve(approving),
        lambda: set_parameter(supervisor, 2021, "comment_days", 10, "Notice"),
    ]
    assert queued_up(older_draft, moves) == [True, True]
