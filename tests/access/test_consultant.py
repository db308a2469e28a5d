"""A consulting actuary reviews what is assigned, sees nothing else, and decides nothing."""

import copy
import re

import pytest

from filings.models.people import Role
from reviews.services.queue import assign
from tests.access.bodies import body_for, scene_for, url_for
from tests.access.matrix import READS, WRITES
from tests.access.test_matrix import is_private
from tests.support.application.app import user
from tests.support.staged.asking import Callers
from tests.support.staged.staging import MARKER

pytestmark = pytest.mark.django_db

DECIDING = """send-letter send-round assign reviewer extend-answers decline-time extend-review
    reopen withdraw upload submissions filings enter-filing release-market releases"""


@pytest.fixture
def consult(world):
    """Asks as a consultant who is assigned one filing, that of the "reviewing" scene."""
    consultant, theirs = user("consultant", Role.CONSULTANT), copy.copy(world)
    assign(world.people["supervisor"], world.scenes["reviewing"][0].filing, consultant)
    theirs.people = {"consultant": consultant, "supervisor": world.people["supervisor"]}
    ask = Callers(theirs).ask
    return lambda *request: ask("consultant", *request)


def test_no_route_of_another_filing_is_found(world, consult):
    for row in filter(is_private, READS):
        if url := url_for(world, row, "rival"):
            assert consult(url).status == 404, row


def test_no_list_holds_what_other_filings_say(world, consult):
    for row in READS:
        if not is_private(row) and "public" not in row.route and row.allowed:
            said = set(MARKER.findall(consult(url_for(world, row)).text))
            assert not {marker for marker in said if marker.startswith(("rival", "draft"))}, row
    hits = re.findall(r'"filing": ?(\d+)', consult(world.url("api:search")).text)
    assert set(hits) == {str(world.rows["reviewing"]["filing"])}
    for route in ("market", "market-carrier", "market-counties", "peers", "releases"):
        assert consult(world.url(route)).status == 403
    listed = consult(world.url("api:queue")).response.json()["results"]
    assert [filing["id"] for filing in listed] == [world.rows["reviewing"]["filing"]]


def test_the_assigned_filing_can_be_reviewed(world, consult, bodies):
    for route in ("summary", "findings", "what-if", "second-opinion", "decision", "record"):
        assert consult(world.url(route)).status == 200, route
    assert "zznotezz" in consult(world.url("record")).text
    rows = {str(row): row for row in WRITES}
    for name in ("remark#assess", "record#note", "decision#recommend", "edit-objection"):
        row = rows[f"POST {name}"]
        assert consult(url_for(world, row), "POST", body_for(world, bodies, row)).changed, name


def test_nothing_can_be_decided_or_sent(world, consult, bodies):
    for row in WRITES:
        is_deciding = row.route.removeprefix("api:") in DECIDING.split() or row.route == "clock"
        if is_deciding or row.allowed == ("supervisor",):
            scene = "drafting" if is_private(row) else scene_for(world, row)
            if url := url_for(world, row, scene):
                answer = consult(url, row.method, body_for(world, bodies, row))
                assert answer.is_denied, (row, answer)
                assert answer.left_no_trace, (row, answer)
