"""What the answers hold: nothing private, no text taken for more, and no document unlogged."""

import io
import re
from collections import defaultdict
from urllib.parse import urljoin

import pytest
from django.core import mail
from lxml import html
from pypdf import PdfReader

from filings.models.documents import Document
from filings.models.events import Audience
from reviews.desk.outbox import send_due
from reviews.models.notifications import Notification
from reviews.models.rounds import Attachment
from tests.access.canaries import CONTENT, READERS
from tests.access.hostile import HEADER, MARKUP, faults_in
from tests.access.matrix import READS, ROWS
from tests.support.application.app import pages_as
from tests.support.application.pages import words
from tests.support.staged.routes import route_at
from tests.support.staged.staging import MARKER
from tests.support.staged.world import arguments_of

pytestmark = pytest.mark.django_db

# The matrix shows that the rest are denied. A supervisor sees all that a reviewer does.
SCENES = {
    "anonymous": ("reviewing", "answering", "decided", "rival"),
    "client": ("reviewing",),
    "rival": ("rival",),
    "actuary": ("reviewing", "answering", "revising", "reading"),
    "supervisor": ("reviewing", "answering", "drafting", "rival"),
}
# Files are slow to make. The record holds the letters, and the API gives what the pages do.
FIRST_SCENES = {
    **dict.fromkeys(("record-zip", "findings-workbook"), 2),
    **dict.fromkeys(("api:record", "api:round-pdf", "api:round-word", "api:answers-pdf"), 1),
    **dict.fromkeys(("answers-pdf", "supporting-exhibits", "second-opinion"), 1),
    **dict.fromkeys(("development-workbook", "comparison-workbook", "api:comparison-workbook"), 1),
    **dict.fromkeys(("api:development-workbook", "api:supporting-exhibits"), 0),
    **dict.fromkeys(("api:schema", "api:docs"), 0),
}
# Enough to find each of its markers. Its other pages are the same code as ours.
OF_THE_RIVAL = {"summary", "api:disclosures", "api:scenarios", "public", "public-filing"}


def addresses(world, caller):
    for row in READS:
        scenes = SCENES[caller][: FIRST_SCENES.get(row.route)]
        if "filing" in arguments_of(row.route).values() and row.route not in OF_THE_RIVAL:
            scenes = [scene for scene in scenes if scene != "rival"]
        if caller in row.allowed and scenes:
            yield from world.urls(row.route, scenes)
    for format in ("csv", "xlsx"):
        yield f"{world.url('api:rates')}?format={format}"
    if caller == "anonymous":
        yield world.url("public-market", "decided")
    elif caller != "client":
        for scene in SCENES[caller]:
            yield from _files(world, caller, scene)
    if caller == "supervisor":
        yield from (world.url("record-zip", scene) for scene in ("rival", "decided"))
        yield world.url("comparison", "answering") + "?old=last-year"
        yield world.url("decision-summary")


def _files(world, caller, scene):
    """Each marked file, and not only the one that a route usually takes."""
    submission, letter = world.scenes[scene]
    person = world.people[caller]
    documents = submission.documents.visible_to(person).filter(name__regex="zz|study|memo")
    for document in documents:
        routes = ["download", "public-version"]
        routes += ["document", "api:document-cells"] if document.name == "study.xlsx" else []
        routes += ["document"] if document.pages or document.set_aside else []
        yield from (world.url(route, scene, document=document.pk) for route in routes)
    for file in Attachment.objects.visible_to(person).filter(response__objection__round=letter):
        yield world.url("download-attachment", scene, attachment=file.pk)


@pytest.fixture(scope="module")
def sweep(world, ask):
    """Every answer to a GET, by caller and address."""
    return {
        (caller, url): ask(caller, url)
        for caller in SCENES
        for url in dict.fromkeys(addresses(world, caller))
    }


@pytest.fixture(scope="module")
def markers_in(world):
    report = world.scenes["rival"][0].analysis.report["filed"]
    figures = [f"{report[name]:.2f}" for name in ("index_rate", "market_adjusted_index_rate")]
    rivals = re.compile(rf"(?<![0-9])({'|'.join(map(re.escape, figures))})(?![0-9])")

    def markers_in(text):
        # A PDF may break a line anywhere.
        found = set(MARKER.findall("".join(text.split())))
        return found | {"rival_figures"} if rivals.search(text.replace(",", "")) else found

    return markers_in


def test_nobody_is_shown_what_is_not_theirs(sweep, markers_in):
    seen = defaultdict(dict)
    for (caller, url), answer in sweep.items():
        for marker in markers_in(answer.text):
            seen[marker].setdefault(caller, url)
    leaks = {
        (marker, caller, url)
        for marker, callers in seen.items()
        for caller, url in callers.items()
        if caller not in READERS[marker]
    }
    assert not leaks
    # A marker that its own readers never found could not have been found in a leak either.
    assert set(seen) == set(READERS)


def test_the_log_of_a_reading_tells_the_other_side_nothing(sweep, markers_in):
    readers = {
        Audience.DEPARTMENT: [{"supervisor"}],
        Audience.ISSUER: [{"actuary", "rival"}],
        Audience.BOTH: [{"supervisor"}, {"actuary", "rival"}],
    }
    events = [event for answer in sweep.values() for event in answer.logged]
    assert len(events) > 50
    for event in events:
        for marker in markers_in(event.text):
            assert all(side & READERS[marker] for side in readers[event.audience]), event


def test_no_get_changes_anything_or_fails(sweep):
    assert not {key: each for key, each in sweep.items() if each.changed or each.status >= 500}


def test_users_text_stays_text(sweep):
    faults = {(key, fault) for key, answer in sweep.items() for fault in faults_in(answer)}
    assert not faults


@pytest.mark.parametrize(
    "route",
    [
        *("home", "plans", "letter", "record", "market", "people", "public", "comparison"),
        *("letter-pdf", "letter-word", "answers-pdf", "record-zip"),
        *("findings-workbook", "development-workbook", "comparison-workbook"),
    ],
)
def test_the_text_is_kept_and_not_merely_dropped(world, sweep, route):
    assert MARKUP[2:] in sweep["supervisor", world.url(route)].text


def test_the_check_finds_text_that_was_taken_for_markup(world, ask, monkeypatch):
    monkeypatch.setattr("django.template.base.conditional_escape", str)
    assert "an inline script" in set(faults_in(ask("supervisor", world.url("plans"))))


def test_a_download_keeps_its_whole_name(world, sweep):
    """The carrier's name, which is part of it, holds a slash."""
    header = sweep["supervisor", world.url("letter-pdf")].response["Content-Disposition"]
    assert re.fullmatch(r"attachment; filename\*=utf-8''Letter%201%2C.*\.pdf", header)


def test_mail_holds_nothing_private_and_no_injected_header(world, ask, markers_in):
    send_due()
    assert len(mail.outbox) == Notification.objects.count() > 20
    assert ask("anonymous", world.url("account_reset_password"), "POST", _reset(world)).changed
    for message in mail.outbox:
        sent = message.message()
        assert HEADER not in sent
        assert sent.get_content_type() == "text/plain"
        assert markers_in(message.subject + message.body) <= {"carrier", "person"}
        assert not re.search(rb"[\x00-\x08\x0b-\x1f]", sent.as_bytes())


def _reset(world):
    return {"email": world.people["reviewer"].email}


def test_every_way_to_a_documents_content_is_logged(sweep, markers_in):
    ways, unlogged = set(), set()
    for (caller, url), answer in sweep.items():
        if {marker.removeprefix("rival_") for marker in markers_in(answer.text)} & CONTENT:
            ways.add(route_at(url))
            if not any(event.actor.role in (caller, "actuary") for event in answer.logged):
                unlogged.add(route_at(url))
    assert not unlogged
    assert ways >= {
        *("download", "document", "public-version", "download-attachment", "record-zip", "search"),
        *("comparison-documents", "comparison-redline", "api:attachment", "api:record"),
        *("api:document-cells", "api:document-text", "api:public-version", "api:search"),
    }


@pytest.mark.parametrize(
    "route",
    [
        *("comparison-documents", "comparison-redline", "comparison-workbook"),
        *("api:comparison", "api:submission-comparison", "api:comparison-workbook"),
    ],
)
def test_a_redline_is_logged_as_a_reading_of_both_documents(world, sweep, route):
    filing = world.scenes["reviewing"][0].filing
    both = Document.objects.filter(submission__filing=filing, name="memorandum.pdf").current()
    logged = {event.data["document"] for event in sweep["supervisor", world.url(route)].logged}
    assert len(both) == 2
    assert logged >= {document.pk for document in both}


def test_the_public_pdf_holds_the_released_version_alone(world, ask):
    whole = PdfReader(io.BytesIO(ask("anonymous", world.url("public-packet")).body))
    ((attached,),) = whole.attachments.values()
    assert (MARKER.findall(attached.decode()), len(whole.pages)) == (["released"], 2)


def test_a_supervisor_reads_the_log_of_both_sides(world):
    for person in ("actuary", "reviewer"):
        pages = pages_as(world.people[person])
        for route in ("download", "record-zip", "comparison-redline", "comparison-redline"):
            pages.get(world.url(route)).getvalue()
    url = world.url("record").replace("show=all", "show=access")
    log = words(pages_as(world.people["supervisor"]).get(url))
    for role in ("actuary", "reviewer"):
        assert log.count(f"{role} Downloaded urrt.xlsx of submission 2") == 1
        assert log.count(f"{role} Downloaded the whole record") == 1
        assert log.count(f"{role} Compared memorandum.pdf of submission 1") == 1


def test_the_forms_and_links_of_a_page_lead_where_its_reader_may_go(sweep):
    """So a page that gains a form fails here until the matrix has a row for posting it."""
    allowed = {(row.method, row.route, caller) for row in ROWS for caller in row.allowed}
    # Each is shown their own notifications and tokens, and "home" is also the way to sign in.
    ones_own, strays = {"follow-notification", "revoke-token", "home"}, set()
    for (caller, url), answer in sweep.items():
        if answer.is_page and answer.status == 200 and answer.body.strip():
            for method, target in _ways_on(html.fromstring(answer.body), url):
                route, role = route_at(target), caller.replace("rival", "actuary")
                if (method, route, role) not in allowed and route not in ones_own:
                    strays.add((caller, method, route, f"on {route_at(url)}"))
    assert not strays, "\n".join(map(str, sorted(strays)))


def _ways_on(page, url):
    for form in page.xpath(
        "//form[not(@method) or @method='get' or .//@name='csrfmiddlewaretoken']"
    ):
        yield form.get("method", "get").upper(), urljoin(url, form.get("action"))
    for method, path in (("GET", "//a/@href|//@hx-get"), ("POST", "//@hx-post|//@formaction")):
        yield from ((method, each) for each in set(page.xpath(path)) if each.startswith("/"))
