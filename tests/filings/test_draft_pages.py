"""A draft is sent as it was seen, and every step of preparing one can be taken back."""

from filings import storage
from filings.jobs.runner import run_analysis
from filings.models.filings import Filing
from filings.services.drafts import add_files, remove_document
from ratecalc.reading.intake.uploads import Upload
from reviews.services.triage import explain
from tests.support.application.app import actuary_of, api_as, draft, fresh, pages_as, run_jobs, sent
from tests.support.application.pages import hidden, words
from tests.support.application.rounds import INITIAL, REVISED
from tests.support.engine.filings import uploads_of

NOTE = Upload("note.txt", b"A note")


def urrt(sample, name):
    return Upload(name, dict(uploads_of(sample))["urrt.xlsx"])


def names(submission):
    return set(submission.documents.current().values_list("name", flat=True))


def address(submission):
    return f"/api/v1/filings/{submission.filing_id}/submissions/{submission.number}/"


def test_a_colleagues_unseen_file_is_not_sent(db):
    begun, actuary = draft(INITIAL), actuary_of(INITIAL)
    pages, api, here = pages_as(actuary), api_as(actuary), begun.url("draft")
    seen = hidden(pages.get(here), "fingerprint")[0]
    assert api.get(address(begun)).json()["fingerprint"] == seen
    draft(INITIAL, begun.filing, [NOTE])

    assert api.post(f"{address(begun)}submit/", {"fingerprint": seen}).status_code == 409
    for route in ("submit", "discard-draft"):
        page = pages.post(begun.url(route), {"fingerprint": seen}, follow=True, HTTP_REFERER=here)
        assert "The file note.txt is new." in words(page)
    assert fresh(begun).is_draft
    pages.post(begun.url("submit"), {"fingerprint": hidden(page, "fingerprint")[0]})
    assert not fresh(begun).is_draft


def test_a_revision_that_changes_nothing_says_so_and_asks(db):
    first, actuary = sent(INITIAL), actuary_of(INITIAL)
    same, pages = draft(INITIAL, first.filing, [urrt(INITIAL, "renamed.xlsx")]), pages_as(actuary)
    assert "the same as those of submission 1" in words(pages.get(same.url("draft")))
    pages.post(same.url("submit"))
    refused = api_as(actuary).post(f"{address(same)}submit/", {"refuse_repeat": True})
    assert (refused.status_code, fresh(same).is_draft) == (409, True)
    pages.post(same.url("submit"), {"may_repeat": "on"})
    assert not fresh(same).is_draft


def test_a_revision_is_discarded_and_its_number_is_free_again(db):
    first, actuary = sent(INITIAL), actuary_of(INITIAL)
    revision = draft(REVISED, first.filing)
    explain(actuary, revision, revision.analysis.findings.first().pk, "As meant.")
    add_files(actuary, first.filing, [NOTE])
    waiting, held = revision.last_job(), names(first)

    page = pages_as(actuary).post(revision.url("discard-draft"), follow=True)
    assert "The draft is discarded" in words(page)
    run_analysis(waiting.pk)
    assert list(first.filing.submissions.all()) == [first]
    assert names(first) == held
    kept = first.filing.events.get(kind="draft_discarded").data["files"]
    assert NOTE.data in [storage.load(each["sha256"]) for each in kept]
    assert api_as(actuary).delete(address(first)).status_code == 409
    assert draft(INITIAL, first.filing, [NOTE]).number == 2


def test_a_filing_begun_by_mistake_is_discarded(db):
    begun, actuary = draft(INITIAL), actuary_of(INITIAL)
    assert api_as(actuary).delete(address(begun)).status_code == 204
    assert not Filing.objects.visible_to(actuary).exists()
    assert pages_as(actuary).get(begun.filing.get_absolute_url()).status_code == 404


def test_the_carried_file_returns_when_the_last_in_its_place_is_removed(db):
    first, actuary = sent(INITIAL), actuary_of(INITIAL)
    for name in ("urrt.xlsx", "new.xlsx"):
        revision = draft(INITIAL, first.filing, [urrt(REVISED, name)])
        new = revision.documents.current().get(name=name)
        pages_as(actuary).post(revision.url("remove-document", new.pk))
        run_jobs()
        assert names(revision) == names(first)
        assert revision.documents.current().get(name="urrt.xlsx").carried_from == 1

    draft(INITIAL, first.filing, [urrt(REVISED, "a.xlsx"), urrt(REVISED, "b.xlsx")])
    for name in ("memorandum.pdf", "a.xlsx"):
        remove_document(actuary, revision.documents.get(name=name))
    assert names(revision) == names(first) - {"urrt.xlsx", "memorandum.pdf"} | {"b.xlsx"}


def test_two_versions_of_a_workbook_ask_which_counts(db):
    begun = draft(INITIAL, uploads=[*uploads_of(INITIAL), urrt(REVISED, "urrt v2.xlsx")])
    pages, chosen = pages_as(actuary_of(INITIAL)), begun.documents.get(name="urrt v2.xlsx")
    assert "Use urrt v2.xlsx" in words(pages.get(begun.url("draft")))
    pages.post(begun.url("restore-document", chosen.pk), {"alone": ""})
    run_jobs()
    chosen.refresh_from_db()
    assert chosen.was_read
    assert "urrt.xlsx" not in names(begun)
    assert "counts?" not in words(pages.get(begun.url("draft")))
