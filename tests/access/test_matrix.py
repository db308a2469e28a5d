"""Every route against tests/access/matrix.py."""

import pytest

from tests.access.bodies import body_for, scene_for, url_for
from tests.access.matrix import CALLERS, READS, ROWS, WRITES
from tests.support.staged.routes import forms, views
from tests.support.staged.world import arguments_of

pytestmark = pytest.mark.django_db

# These compute, or are allauth's, which tests/filings/test_sign_in.py takes to their end.
STORE_NOTHING = ("api:labels", "api:quotes", "api:what-if", "account_", "mfa_", "openid_")
CHILDREN = {"document", "finding", "objection", "attachment", "scenario", "decision"}
NO_SUCH_ID = 2**31


def is_private(row):
    return "filing" in arguments_of(row.route).values() and "anonymous" not in row.allowed


def test_the_matrix_has_every_route_and_no_other():
    assert {row.route for row in ROWS} == set(forms())
    assert len({str(row) for row in ROWS}) == len(ROWS)


def test_the_matrix_has_every_method_of_the_api():
    served = {
        (method.upper(), route)
        for route, view in views().items()
        for method in ("get", "post", "put", "patch", "delete")
        if hasattr(getattr(view, "cls", None), method)
    }
    listed = {(row.method, row.route) for row in ROWS if row.route.startswith("api:")}
    assert listed == served | {("GET", "api:docs")}


def test_no_page_goes_without_the_check_against_forgery():
    exempt = {route for route, view in views().items() if getattr(view, "csrf_exempt", False)}
    assert not {route for route in exempt if not route.startswith("api:")}


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_a_route_serves_those_that_the_matrix_allows_and_no_others(world, ask, bodies, row):
    url, body, served = url_for(world, row), body_for(world, bodies, row), []
    for caller in CALLERS:
        if caller == "unscoped" and not row.route.startswith("api:"):
            continue
        answer = ask(caller, url, row.method, body)
        assert answer.status < 500, (caller, answer)
        if caller in row.allowed:
            # An invitation, once accepted, rightly leads to the sign-in page.
            assert not answer.is_denied or str(row) == "POST invitation", (caller, answer)
            served.append(answer)
        else:
            assert answer.is_denied, (caller, answer)
            assert answer.left_no_trace, (caller, answer)
            if caller == "rival" and is_private(row):
                assert answer.status == 404
    if row.method == "GET":
        assert not any(answer.changed for answer in served), served
        assert all(answer.status in (200, 302) for answer in served), served
    elif not row.route.startswith(STORE_NOTHING):
        assert any(answer.changed and answer.status < 400 for answer in served), served


@pytest.mark.parametrize("row", list(filter(is_private, WRITES)), ids=str)
def test_one_side_cannot_make_the_others_move_on_a_filing_that_both_see(world, ask, bodies, row):
    """In its own scene, a draft may be all that hides the move from them."""
    for scene in {"reviewing", "answering"} - {scene_for(world, row)}:
        for caller in {"actuary", "reviewer", "supervisor"} - set(row.allowed):
            if url := url_for(world, row, scene):
                answer = ask(caller, url, row.method, body_for(world, bodies, row))
                assert answer.is_denied, (caller, scene, answer)
                assert not answer.changed, (caller, scene, answer)


@pytest.mark.parametrize(
    ("caller", "scene", "hidden"),
    [
        ("supervisor", "begun", "filing"),
        ("supervisor", "revising", "submission"),
        ("actuary", "drafting", "letter"),
    ],
)
def test_the_other_sides_draft_is_not_there(world, ask, bodies, caller, scene, hidden):
    below = {"submission", "letter"} - {hidden}
    kinds = {row: set(arguments_of(row.route).values()) for row in ROWS}
    rows = [row for row in ROWS if hidden in kinds[row] and not below & kinds[row]]
    filing = world.rows[scene]["filing"]
    found = [(row, url) for row in rows if (url := url_for(world, row, scene, filing=filing))]
    assert len(found) > 20
    for row, url in found:
        answer = ask(caller, url, row.method, body_for(world, bodies, row))
        assert (answer.status, answer.left_no_trace) == (404, True), row


def test_the_department_cannot_reach_what_the_issuer_set_aside_or_has_not_sent(world, ask):
    withheld = {
        "document": ("reviewing", world.rows["reviewing"]["set aside"]),
        "attachment": ("answering", world.rows["answering"]["attachment"]),
    }
    for row in READS:
        for kind in withheld.keys() & arguments_of(row.route).values():
            scene, pk = withheld[kind]
            if is_private(row):
                assert ask("supervisor", world.url(row.route, scene, **{kind: pk})).status == 404


@pytest.mark.parametrize(
    "row", [row for row in ROWS if CHILDREN & set(arguments_of(row.route).values())], ids=str
)
def test_another_filings_row_is_not_found_under_ones_own(world, ask, bodies, row):
    (kind,) = CHILDREN & set(arguments_of(row.route).values())
    theirs = world.rows["rival"]["released version" if row.route == "public-document" else kind]
    # A supervisor may see both filings, so only the address stands in the way.
    for caller in {"actuary", "supervisor"} & set(row.allowed):
        foreign, missing = (
            ask(caller, url_for(world, row, **{kind: pk}), row.method, body_for(world, bodies, row))
            for pk in (theirs, NO_SUCH_ID)
        )
        assert foreign.left_no_trace, (caller, foreign)
        assert (foreign.status, foreign.messages) == (missing.status, missing.messages)
        # Each analysis makes its findings anew, so an unknown one is told to reload.
        assert foreign.status == 404 or kind == "finding", (caller, foreign)


def test_another_filings_row_is_refused_in_a_form_too(world, ask, bodies):
    theirs, their_carrier = world.rows["rival"], world.people["rival"].carriers.get()
    waivers = [{"finding": theirs["finding"], "reason": "None"}]
    foreign = {
        "POST remark#explain": {"findings": theirs["finding"]},
        "POST remark#assess": {"findings": theirs["finding"]},
        "POST disclose": {"objection_id": theirs["objection"]},
        "PUT api:disclose": {"objection_id": theirs["objection"]},
        "POST draft": {"carrier": their_carrier.pk},
        "PUT api:filing": {"issuer_id": their_carrier.issuer_id},
        "POST api:filings": {"issuer_id": their_carrier.issuer_id},
        "POST api:decision": {"outcome": "approved", "waivers": waivers},
        "POST what-if": {"scenario": theirs["scenario"]},
    }
    rows = {str(row): row for row in WRITES}
    for name, values in foreign.items():
        row = rows[name]
        body = body_for(world, bodies, row) | values
        caller = "actuary" if "actuary" in row.allowed else row.allowed[-1]
        assert not ask(caller, url_for(world, row), row.method, body).changed, name


def test_a_page_that_only_takes_a_post_does_nothing_on_a_get(world, ask):
    readable = {row.route for row in READS}
    for row in WRITES:
        if row.allowed and row.route not in readable and not row.route.startswith("api:"):
            answer = ask(row.allowed[-1], url_for(world, row))
            assert (answer.status, answer.changed) == (405, set()), row


def test_a_token_opens_no_page_and_a_session_no_api_route(world, ask):
    assert ask("supervisor", world.url("summary"), by_token=True).is_denied
    assert ask("supervisor", world.url("api:submission"), by_token=False).status == 401
