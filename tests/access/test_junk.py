"""Nonsense in an address or a form is never a server error."""

import re
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from django.http import QueryDict

from ratecalc.reading.intake.uploads import Upload
from tests.access.bodies import WORDS, body_for, scene_for, url_for
from tests.access.hostile import VOICE, faults_in
from tests.access.matrix import READS, ROWS, WRITES
from tests.support.staged.world import arguments_of

pytestmark = pytest.mark.django_db

HUGE = 10**30
JUNK = VOICE.cell("junk")
# Python takes the first for a digit, and refuses to read the second.
ALMOST_NUMBERS = ("²", "9" * 5000, HUGE)
NO_PAGE = re.compile("^api:|(workbook|zip|pdf|word|exhibits)$")
PAGES = [row for row in READS if row.allowed and not NO_PAGE.search(row.route)]


def survives(answer):
    assert answer.status < 500
    assert not list(faults_in(answer))


def parameters_of(ask, caller, url):
    """The names that a page looks for in its query."""
    names = set()

    def noting(look):
        def noted(query, name, *more):
            if query:  # An empty one is the form's data, of which a GET has none.
                names.add(name)
            return look(query, name, *more)

        return noted

    with pytest.MonkeyPatch.context() as patch:
        for look in ("__getitem__", "__contains__", "getlist"):
            patch.setattr(QueryDict, look, noting(getattr(QueryDict, look)), raising=False)
        survives(ask(caller, f"{url}{'&' if '?' in url else '?'}%ff=%ff%00&&="))
    # The second person of a household is read as the first is.
    return {name for name in names if not re.search("[02-9]$|11$", name)}


def test_the_parameters_of_a_page_are_found(world, ask):
    assert parameters_of(ask, "actuary", world.url("document")) >= {"sheet", "cell", "top", "left"}


@pytest.mark.parametrize("row", PAGES, ids=str)
def test_junk_in_each_parameter(world, ask, row):
    """The API's parameters are fuzzed from its schema, in tests/reviews/test_api_schema.py."""
    caller, url = row.allowed[-1], world.url(row.route)
    path, query = urlsplit(url)[2:4]
    names = sorted(parameters_of(ask, caller, url))
    attempts = [{name: JUNK} for name in names]
    attempts += [dict.fromkeys(names, junk) for junk in ALMOST_NUMBERS if names]
    for attempt in attempts:
        survives(ask(caller, f"{path}?{urlencode(dict(parse_qsl(query)) | attempt)}"))


def test_a_huge_id_is_not_found(world, ask, bodies):
    tried = 0
    for row in ROWS:
        rows = world.rows[scene_for(world, row)]
        ids = [kind for kind in arguments_of(row.route).values() if isinstance(rows[kind], int)]
        # The first and the last by turns: the same code finds those that routes share.
        if row.allowed and ids and (kind := ids[-(tried % 2)]) != "year":
            tried += 1
            url = url_for(world, row, **{kind: HUGE})
            answer = ask(row.allowed[-1], url, row.method, body_for(world, bodies, row))
            assert answer.status == 404, row
    assert tried > 150


def hostile(value, text):
    if isinstance(value, Upload):
        return Upload(f"../../{VOICE.file('junk')}", value.data)
    if isinstance(value, dict):
        return {name: hostile(inner, text) for name, inner in value.items()}
    return text if value == WORDS else value


@pytest.mark.parametrize("row", [row for row in WRITES if row.allowed], ids=str)
def test_junk_in_a_form(world, ask, bodies, row):
    body = body_for(world, bodies, row) or {}
    # With a NUL; and without one, but too long for a short column.
    texts = (JUNK[:90], VOICE.say("junk"))
    attempts = [hostile(body, text) for text in texts]
    if not row.route.startswith("api:"):
        fixed = [name for name, value in body.items() if value != WORDS and name != "move"]
        attempts += [body | {name: junk} for name in fixed for junk in (texts[0], HUGE)]
    for at, attempt in enumerate(attempts):
        if attempt != body and attempt not in attempts[:at]:
            survives(ask(row.allowed[-1], url_for(world, row), row.method, attempt))
