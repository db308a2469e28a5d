"""The document pages, and the links that lead to them."""

import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from filings import sheets
from filings.errors import Refused
from filings.services.drafts import add_files, start_filing
from filings.templatetags.cells import source_url
from ratecalc.core.figures import Source
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import actuary_of, api_as, draft, pages_as, sent
from tests.support.engine.filings import uploads_of, with_cells
from tests.support.files.hostile_files import HOSTILE, WORST
from tests.support.files.resaving import Sheet, as_csv, as_xlsx

pytestmark = pytest.mark.django_db

SAMPLE = "khpc-2020"
DEVELOPMENT = "II Rate Development & Change"


def sample_file(name):
    return next(upload for upload in uploads_of(SAMPLE) if upload.name == name)


def with_urrt(*uploads):
    return sent(SAMPLE, uploads=[sample_file("urrt.xlsx"), *uploads])


def follow(person, submission, *source):
    return pages_as(person).get(source_url(submission, Source(*source)), follow=True)


def cited(response):
    return html.unescape(re.search(r'id="cited"[^>]*>([^<]*)<', response.text)[1])


def api_url(submission, document=None):
    url = f"/api/v1/filings/{submission.filing_id}/submissions/{submission.number}/documents/"
    return f"{url}{document.pk}/" if document else url


def test_a_findings_link_lands_on_its_cell(reviewer):
    client, submission = pages_as(reviewer), sent(SAMPLE)
    link = re.search(r'href="([^"]*cell=C63)"', client.get(submission.url("findings")).text)[1]
    landed = client.get(html.unescape(link), follow=True)
    assert landed.redirect_chain[0][0].endswith("#cited")
    assert (landed.context["grid"]["sheet"].name, cited(landed)) == (DEVELOPMENT, "500.91")


def test_what_was_and_was_not_understood_is_shown(reviewer):
    renamed = {(DEVELOPMENT, "B63"): "Something <b>else", (DEVELOPMENT, "C63"): 123.45}
    submission = with_urrt(with_cells(sample_file("pa-exhibits.xlsx"), renamed))
    client, document = pages_as(reviewer), submission.documents.get(name="pa-exhibits.xlsx")
    listed = client.get(submission.url("documents")).text
    assert "Unified Rate Review Template v5.0" in listed
    assert "Table 14" in listed
    page = client.get(document.get_absolute_url()).text
    assert "1 row not understood" in page
    link = re.search(r'href="([^"]*cell=B63)#cited"', page)[1]
    assert cited(client.get(html.unescape(link))) == "Something <b>else"


def test_tables_that_are_missing_are_named(reviewer):
    submission = sent("khpe-2024")
    document = submission.documents.get(kind="pa-exhibits")
    page = pages_as(reviewer).get(document.get_absolute_url()).text
    assert re.search(r"Expected, not found\s*Table 1 Table 2", strip_tags(page))


def test_a_long_sheet_is_opened_once_and_shown_by_the_window(reviewer, monkeypatch):
    table = Upload("long.csv", as_csv([f"row {n}", n, "x"] for n in range(1, 46_001)))
    submission = with_urrt(table)
    monkeypatch.setattr("ratecalc.reading.intake.window.open_content", None)  # not in this process
    landed = follow(reviewer, submission, "long.csv", "CSV", "A45000")
    assert (cited(landed), landed.text.count("<tr>")) == ("row 45000", 101)
    monkeypatch.setattr(sheets, "Sandbox", None)
    last = next(move for move in landed.context["grid"]["moves"] if move.label == "Last rows")
    assert "row 46000" in pages_as(reviewer).get(landed.request["PATH_INFO"] + last.url).text


def test_a_files_text_stays_text(reviewer):
    name, sheet, script = "a&b=<i>#.xlsx", " <i>&=# ", "<script>alert(1)</script>"
    book = Upload(name, as_xlsx([Sheet("First", [[1.0]]), Sheet(sheet, [[script, script]], True)]))
    submission = with_urrt(book, Upload("notes.txt", script.encode()))
    landed = follow(reviewer, submission, name, sheet, "B1")
    assert (cited(landed), "(hidden)" in landed.text) == (script, True)
    for page in (landed, follow(reviewer, submission, "notes.txt")):
        assert html.escape(script) in page.text
        assert script not in page.text
        assert "<i>" not in page.text


def test_a_link_lands_on_its_page_of_a_long_memorandum(reviewer):
    text = "\f".join(f"The words of leaf {n}." for n in range(1, 121))
    submission = with_urrt(Upload("memo.txt", text.encode()))
    landed = follow(reviewer, submission, "memo.txt", "", "page 100")
    assert landed.redirect_chain[0][0].endswith("#page-100")
    assert re.search(r'(?s)class="card page cited" id="page-100">.{0,200}leaf 100\.', landed.text)
    assert "leaf 101." not in landed.text


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (("gone.xlsx\0",), "has no file named “gone.xlsx”"),
        (("urrt.xlsx", "Gone", "A1"), "has no sheet named “Gone”"),
        (("urrt.xlsx", "Wksh 3 - Rating Areas", "1A"), "“1A” is not the address of a cell"),
        (("scan.png", "", "page x"), "no sheets or text to show"),
        (("cut.xlsx", "A", "A1"), "It is damaged"),
    ],
)
def test_a_link_to_nothing_says_why(reviewer, source, said):
    cut = Upload("cut.xlsx", sample_file("urrt.xlsx").data[:2000])
    submission = with_urrt(Upload("scan.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), cut)
    assert said in follow(reviewer, submission, *source).text


def test_opening_is_logged_once_a_sitting(reviewer, supervisor):
    submission = with_urrt()
    for person, cell in ((reviewer, "A1"), (reviewer, "B2"), (supervisor, "A1")):
        follow(person, submission, "urrt.xlsx", "Wksh 3 - Rating Areas", cell)
    logged = submission.filing.events.filter(kind="document_accessed")
    assert [(event.actor, event.text) for event in logged] == [
        (person, "Opened urrt.xlsx of submission 1") for person in (reviewer, supervisor)
    ]


def test_only_those_who_may_see_a_submission_open_its_documents(reviewer):
    rival, private = actuary_of("upmc"), draft("khpe-2024")
    for person, submission in ((rival, with_urrt()), (reviewer, private)):
        document = submission.documents.get(name="urrt.xlsx")
        assert follow(person, submission, "urrt.xlsx").status_code == 404
        assert pages_as(person).get(document.get_absolute_url()).status_code == 404
        for route in ("", "cells/", "text/", "download/"):
            assert api_as(person).get(api_url(submission, document) + route).status_code == 404
    own = sent("upmc-2019-initial")
    assert pages_as(rival).get(own.url("document", document.pk)).status_code == 404


def test_the_list_takes_no_query_for_each_file(reviewer):
    notes = [Upload(f"{n}.txt", b"Notes.") for n in range(20)]
    client, counts = pages_as(reviewer), []
    first = with_urrt()
    for submission in (first, sent(SAMPLE, first.filing, notes)):
        client.get(submission.url("documents"))
        with CaptureQueriesContext(connection) as queries:
            client.get(submission.url("documents"))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_api_gives_what_the_pages_show(reviewer):
    api, submission = api_as(reviewer), sent(SAMPLE)
    listed = {each["kind"]: each for each in api.get(api_url(submission)).json()["results"]}
    assert listed["cover-letter"]["reading"]["letter"]["lives"]["read"] == 1376
    exhibits, letter = (
        f"{api_url(submission)}{listed[kind]['id']}/" for kind in ("pa-exhibits", "cover-letter")
    )
    window = api.get(f"{exhibits}cells/", {"sheet": DEVELOPMENT, "top": 62, "left": 2}).json()
    assert window["rows"][0][0] == "500.91"
    assert api.get(f"{exhibits}cells/", {"sheet": "Gone"}).status_code == 404
    assert "1,376" in api.get(f"{letter}text/").json()["pages"][0]
    assert api.get(f"{letter}download/").getvalue() == sample_file("cover-letter.pdf").data
    assert submission.filing.events.filter(kind="document_accessed").count() == 3


def test_the_worker_refuses_hostile_files_and_goes_on_to_the_next_job(real_sandbox):
    actuary, uploads = actuary_of(SAMPLE), [Upload(name, HOSTILE[name][0]()) for name in WORST]
    hostile = start_filing(actuary, uploads)
    after = draft(SAMPLE, uploads=[sample_file("urrt.xlsx")])
    assert after.analysis.report["summary"]["plans"] == 2
    page = pages_as(actuary).get(hostile.url("documents")).text
    assert all(HOSTILE[name][1] in page for name in WORST)


def test_uploads_count_together_against_the_limit(monkeypatch):
    begun = draft(SAMPLE, uploads=[Upload("a.txt", b"a" * 600)])
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(Refused, match="A submission can hold at most"):
        add_files(actuary_of(SAMPLE), begun.filing, [Upload("b.txt", b"b" * 600)])
    assert begun.documents.count() == 1
