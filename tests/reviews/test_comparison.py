import pytest
from django.core.files.storage import default_storage

from filings.storage import storage_name
from ratecalc.generator import Market, uploads
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import actuary_of, api_as, draft, pages_as, sent
from tests.support.application.decisions import approve
from tests.support.application.pages import cells_of, link, words
from tests.support.engine.filings import uploads_of, with_cells

pytestmark = pytest.mark.django_db

INITIAL, REVISED, PLAN = "upmc-2019-initial", "upmc-2019-revised", "62560PA0030003"
PARTS = ("figures", "rates", "ages", "documents", "redline", "workbook")
FILES = {upload.name: upload for upload in uploads_of(REVISED)}


def api_url(submission, more=""):
    return f"/api/v1/filings/{submission.filing_id}/comparison/{more}"


def test_upmcs_revision(reviewer):
    revised, client = sent(REVISED, sent(INITIAL).filing), pages_as(reviewer)
    page = client.get(revised.url("comparison"))
    rows = page.context["waterfall"].rows
    assert [(row.bar.label, row.bar.points) for row in rows[:3]] == [
        ("Risk adjustment", pytest.approx(1.7, abs=0.06)),
        ("Profit", pytest.approx(-1.4, abs=0.06)),
        ("Trend", pytest.approx(0.45, abs=0.06)),
    ]
    story = words(page).partition("On this page")[0].partition("Changed inputs")[0]
    for told in ("+11.73% → +12.12%", "3.00% → 2.00%", "21.50% → 20.30%", "Network 1.019 → 1.018"):
        assert told in story
    assert "Undisclosed changes" in story
    # Each side's figure opens its own explanation.
    assert "Submission 1" in words(client.get(link(page, "-$24.67"), headers={"HX-Request": "1"}))
    from_the_first = client.get(revised.filing.submissions.first().url("comparison"))
    assert from_the_first.context["pair"] == page.context["pair"]

    heat = client.get(revised.url("comparison-rates"))
    assert "21 $229.91 $230.73 +0.36%" in words(client.get(link(heat, "+0.36%")))
    assert "$229.91 → $230.73" in words(client.get(link(heat, PLAN)))
    followed = words(client.get(revised.url("comparison-figures"), {"list": "results"}))
    assert "$582.24" in followed
    assert "Profit/Contingency 3.00%" not in followed
    assert "</del>" in client.get(revised.url("comparison-documents")).text
    letter = client.get(revised.url("comparison-redline"), {"file": "cover-letter.pdf"})
    assert "</ins>" in letter.text
    assert "Risk adjustment" in cells_of(client.get(link(page, "Download workbook")))
    for asked in ({"old": "7"}, {"new": "x"}, {"old": "last-year"}):
        assert client.get(revised.url("comparison"), asked).status_code == 404
    third = sent(REVISED, revised.filing, [with_cells(FILES["urrt.xlsx"], {})])
    assert "Undisclosed changes in submission 2" in words(client.get(third.url("comparison")))


def test_upmcs_revision_in_the_api(reviewer):
    first, api = sent(INITIAL), api_as(reviewer)
    assert api.get(api_url(first)).status_code == 409
    assert "nothing to compare" in words(pages_as(reviewer).get(first.url("comparison")))
    sent(REVISED, first.filing)
    found = api.get(api_url(first), {"plan": PLAN}).json()
    old, new = found["average_rate_change"].values()
    assert (found["old"]["submission"], round(old, 4), round(new, 4)) == (1, 0.1173, 0.1212)
    assert sum(bar["points"] for bar in found["attribution"]) == pytest.approx(100 * (new - old))
    assert (found["plan"]["rate"]["old"], found["plan"]["rate"]["new"]) == (229.91, 230.73)
    below = f"/api/v1/filings/{first.filing_id}/submissions/1/comparison/"
    swapped = api.get(below, {"old": 2}).json()
    assert swapped["average_rate_change"] == {"old": new, "new": old}
    assert "Risk adjustment" in cells_of(api.get(api_url(first, "workbook/")))
    assert api.get(api_url(first), {"plan": "none"}).status_code == 404


def test_a_draft_is_compared_for_its_actuary_alone(reviewer):
    first = sent(INITIAL)
    draft(REVISED, first.filing)
    own = words(pages_as(actuary_of(REVISED)).get(first.url("comparison")))
    assert "Submission 2 (draft)" in own
    assert "+12.12%" in own
    department, rival = pages_as(reviewer), pages_as(actuary_of("khpc"))
    assert "12.12" not in department.get(first.url("comparison")).text
    for route in ("comparison", *(f"comparison-{part}" for part in PARTS)):
        assert department.get(first.url(route), {"new": 2}).status_code == 404
        assert rival.get(first.url(route), {"old": 1, "new": 1}).status_code == 404
    for more in ("", "workbook/"):
        assert api_as(reviewer).get(api_url(first, more), {"new": 2}).status_code == 404
        assert api_as(actuary_of("khpc")).get(api_url(first, more)).status_code == 404


def test_a_revision_that_changes_nothing_says_so(reviewer):
    again = sent(REVISED, sent(REVISED).filing, [with_cells(FILES["urrt.xlsx"], {})])
    assert "Nothing changed" in words(pages_as(reviewer).get(again.url("comparison")))


def test_figures_that_could_not_be_read_are_not_shown_as_taken_out():
    broken = Upload("pa-exhibits.xlsx", FILES["pa-exhibits.xlsx"].data[:3000])
    revision, actuary = draft(REVISED, sent(REVISED).filing, [broken]), actuary_of(REVISED)
    page = words(pages_as(actuary).get(revision.url("comparison")))
    assert "pa-exhibits.xlsx could not be read" in page
    assert "Nothing changed" not in page
    found = api_as(actuary).get(api_url(revision)).json()
    assert (found["changes"], found["nothing_changed"], len(found["caveats"])) == ([], False, 1)


def test_an_issuers_text_stays_text_and_a_lost_file_is_reported(reviewer):
    def study(words):
        return [Upload(f"study{kind}", f"Trend,{words}\n".encode()) for kind in (".csv", ".txt")]

    first = sent(REVISED, uploads=[*FILES.values(), *study("low")])
    second, client = sent(REVISED, first.filing, study("<b>high</b>")), pages_as(reviewer)
    shown = client.get(second.url("comparison-documents")).text
    assert "&lt;b&gt;high" in shown
    assert "<b>high" not in shown
    third = sent(REVISED, first.filing, [with_cells(FILES["urrt.xlsx"], {})])
    default_storage.delete(storage_name(third.documents.current().get(name="urrt.xlsx").sha256))
    assert "missing or damaged" in words(client.get(third.url("comparison-documents")))


def test_against_last_years_approved_filing(reviewer):
    market = Market(issuers=2, plans=4)
    issuer = market.issuers[1]
    last, this = (market.filing(issuer, year)[-1] for year in (2024, 2025))
    approve(sent(issuer.id, uploads=uploads(last)))
    submission = sent(issuer.id, uploads=uploads(this))
    page = pages_as(reviewer).get(submission.url("comparison"))
    assert "Approved for 2024" in words(page)
    assert f"Mapped {issuer.plan_id(issuer.designs[-1], 2024)}" in words(page)
    drivers = page.context["waterfall"].attribution
    assert (drivers.unit.name, drivers.flagged) == ("pmpm", False)
    listed = pages_as(reviewer).get(submission.url("comparison-figures"), {"driver": "trend"})
    assert {run.first.driver for run in listed.context["page"]} == {"trend"}
