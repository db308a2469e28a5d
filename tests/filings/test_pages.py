import pytest

from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import (
    actuary_of,
    api_as,
    as_form_files,
    draft,
    pages_as,
    run_jobs,
    sent,
)
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

SAMPLE = "upmc-2019-revised"


@pytest.mark.parametrize(
    ("tab", "printed"),
    [
        ("summary", "+12.12%"),
        ("findings", "128,320,568"),
        ("development", "$582.24"),
        ("plans", "$230.73"),
        ("rates", "$230.73"),
        ("documents", "Unified Rate Review Template"),
    ],
)
def test_a_tab_shows_the_filed_figures_to_the_department_but_not_to_a_rival(tab, printed, reviewer):
    url = sent(SAMPLE).url(tab)
    assert printed in pages_as(reviewer).get(url).text
    assert pages_as(actuary_of("khpc")).get(url).status_code == 404


@pytest.mark.parametrize("sample", ["khpc-2020", "khpe-2024", SAMPLE])
def test_every_table_of_the_development_opens(sample, reviewer):
    client, url = pages_as(reviewer), sent(sample).url("development")
    documents = client.get(url).context["documents"]
    for table, _, title in (table for _, _, tables in documents for table in tables):
        response = client.get(url, {"table": table})
        assert response.context["chosen"][0] == table, title


def test_a_draft_is_private_to_its_issuer(reviewer):
    first = draft("khpc-2020")
    revision = draft(SAMPLE, sent("upmc-2019-initial").filing)
    for submission in (first, revision):
        assert pages_as(reviewer).get(submission.url("findings")).status_code == 404
    listed = api_as(reviewer).get("/api/v1/filings/").json()["results"]
    assert [(f["issuer_id"], f["latest_submission"]) for f in listed] == [("62560", 1)]


def test_a_document_downloads_byte_for_byte_as_an_attachment(reviewer):
    page = Upload("<b>notes.html", b"<script>alert(1)</script>")
    submission = sent(SAMPLE, uploads=[*uploads_of(SAMPLE), page])
    document = submission.documents.get(name=page.name)
    response = pages_as(reviewer).get(submission.url("download", document.pk))
    assert response.getvalue() == page.data
    assert response["Content-Disposition"].startswith("attachment")
    assert page.name not in pages_as(reviewer).get(submission.url("documents")).text


def test_a_pipeline_files_through_the_api():
    api = api_as(actuary_of(SAMPLE))
    details = {"issuer_id": "62560", "market": "individual", "effective_date": "2019-01-01"}
    filing = f"/api/v1/filings/{api.post('/api/v1/filings/', details).json()['id']}/"
    begun = api.post(f"{filing}submissions/", as_form_files(uploads_of(SAMPLE)))
    assert (begun.status_code, begun.json()["job"]["status"]) == (201, "queued")
    assert api.get(f"{filing}submissions/1/findings/").status_code == 409
    run_jobs()
    findings = api.get(f"{filing}submissions/1/findings/").json()["results"]
    assert 128_320_568.17 in [finding["filed"] for finding in findings]
    assert api.post(f"{filing}submissions/1/submit/").json()["report"]["summary"]["rates"] == 204
    assert api.get(filing).json()["status"] == "submitted"
    assert api_as(actuary_of("khpc")).get(filing).status_code == 404
