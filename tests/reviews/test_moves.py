"""Every move, by every role and from every status, through the pages and the API."""

import pytest

from filings.models.events import Event
from filings.models.filings import Filing, Status
from reviews.services.extensions import ask_for_time
from reviews.services.queue import assign
from reviews.services.reopening import withdraw
from tests.support.application.app import actuary_of, api_as, pages_as, user
from tests.support.application.decisions import disapprove, filed, in_days, objected

pytestmark = pytest.mark.django_db

OPEN = {"submitted", "under_review", "awaiting_issuer", "asked"}
STATES = [*sorted(OPEN), "approved", "disapproved", "withdrawn"]
STAFF = {"reviewer", "supervisor"}
# Who may, from where, and the routes of the API and the page.
MOVES = {
    "assign": ({"supervisor"}, OPEN, "reviewer/", "clock"),
    "extend_review": ({"supervisor"}, OPEN, "clock/extend-review/", "clock"),
    "extend_answers": (STAFF, {"awaiting_issuer", "asked"}, "clock/extend-answers/", "clock"),
    "ask_for_time": ({"actuary"}, {"awaiting_issuer"}, "clock/ask-for-time/", "clock"),
    "decline_time": (STAFF, {"asked"}, "clock/decline-time/", "clock"),
    "withdraw": ({"actuary"}, OPEN, "withdraw/", "clock"),
    "recommend": (STAFF, OPEN, "submissions/1/recommendation/", "decision"),
    "factor": (STAFF, OPEN, "submissions/1/factors/mlr/", "factor"),
    "decide": ({"supervisor"}, OPEN, "submissions/1/decision/", "decision"),
    "reopen": ({"supervisor"}, {"approved", "disapproved"}, "reopen/", "decision"),
    "note": (STAFF, set(STATES), "notes/", "record"),
}


def filing_in(state, issuer="53789"):
    filing, actuary = filed(issuer), actuary_of(issuer)
    if state == "under_review":
        assign(user("supervisor", "supervisor"), filing, user("reviewer", "reviewer"))
    if state in ("awaiting_issuer", "asked"):
        objected(filing)
    if state == "asked":
        ask_for_time(actuary, filing, in_days(20), "Data are late.")
    if state in ("approved", "disapproved"):
        disapprove(filing.latest)
        filing.dispositions.update(outcome=state)
        Filing.objects.filter(pk=filing.pk).update(status=Status(state))
    if state == "withdrawn":
        withdraw(actuary, filing, "We leave the market.")
    return filing


def attempt(door, client, filing, move):
    """The status of the answer, and whether anything happened."""
    colleague, before = user("colleague", "reviewer"), Event.objects.count()
    data = dict.fromkeys(("reason", "reasons", "text"), "Because.")
    data |= {"until": in_days(100), "outcome": "disapproved", "conclusion": "supported"}
    *_, route, page = MOVES[move]
    if door is api_as:
        send = client.put if move in ("assign", "factor") else client.post
        answer = send(f"/api/v1/filings/{filing.pk}/{route}", data | {"reviewer": "colleague"})
    else:
        url = filing.latest.url(page, *(["mlr"] if move == "factor" else []))
        data |= {"move": move, "reviewer": colleague.pk, "understood": "on"}
        answer = client.post(url, data)
    return answer.status_code, Event.objects.count() > before


def person(role, issuer="53789"):
    return actuary_of(issuer) if role == "actuary" else user(role, role)


@pytest.mark.parametrize("door", [pages_as, api_as])
@pytest.mark.parametrize("state", STATES)
def test_illegal_moves_are_refused(door, state):
    filing = filing_in(state)
    clients = {role: door(person(role)) for role in ("actuary", *STAFF)}
    for move, (roles, states, *_) in MOVES.items():
        if state not in states:
            status, happened = attempt(door, clients[max(roles)], filing, move)
            assert not happened, move
            assert status == 409 if door is api_as else status in (200, 302), move


@pytest.mark.parametrize("door", [pages_as, api_as])
@pytest.mark.parametrize("move", MOVES)
def test_only_its_roles_make_a_move(door, move):
    roles, states, *_ = MOVES[move]
    filing = filing_in(min(states))
    for outsider in (actuary_of("62560"), user("client", "api_client")):
        assert attempt(door, door(outsider), filing, move) in ((404, False), (403, False))
    for role in {"actuary", *STAFF} - roles:
        assert attempt(door, door(person(role)), filing, move) == (403, False)
    status, happened = attempt(door, door(person(min(roles))), filing, move)
    assert happened
    assert status in (200, 201, 204, 302)


def test_a_draft_is_not_under_review():
    filing, actuary = filed(), actuary_of("53789")
    Filing.objects.update(status=Status.DRAFT)
    assert attempt(api_as, api_as(actuary), filing, "withdraw") == (409, False)
    assert attempt(api_as, api_as(person("supervisor")), filing, "decide") == (404, False)


@pytest.mark.parametrize(
    "bad", [{"reason": " "}, {"reason": "a\0b"}, {"reason": "x" * 20_001}, {"until": "9999-12-31"}]
)
def test_bad_input_changes_nothing(bad, supervisor):
    filing = filed()
    data = {"move": "extend_review", "until": in_days(100), "reason": "Agreed."} | bad
    assert "Nothing was changed" in pages_as(supervisor).post(filing.latest.url("clock"), data).text
    answer = api_as(supervisor).post(f"/api/v1/filings/{filing.pk}/clock/extend-review/", data)
    assert answer.status_code in (400, 409)
    assert not filing.extensions.exists()
