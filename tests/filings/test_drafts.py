import io
import zipfile
from datetime import date

import pytest

from filings import storage
from filings.errors import Refused
from filings.models.filings import Filing, Status
from filings.services import drafts
from filings.services.details import set_details
from filings.services.submitting import obstacles, submit
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import (
    actuary_of,
    api_as,
    as_form_files,
    draft,
    fresh,
    pages_as,
    run_jobs,
    sent,
)
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

INITIAL, REVISED = "upmc-2019-initial", "upmc-2019-revised"


def file_of(sample, name):
    return next(upload for upload in uploads_of(sample) if upload.name == name)


def age_21(submission):
    rate = submission.rates.first()
    return rate.non_tobacco[rate.ages.index("21")]


def test_carrier_market_and_year_are_proposed_from_the_files():
    actuary = actuary_of("khpc")
    actuary.carriers.add(*actuary_of("upmc").carriers.all())
    begun = drafts.start_filing(actuary, uploads_of(INITIAL))
    run_jobs()
    filing = fresh(begun).filing
    assert (filing.carrier.issuer_id, filing.market) == ("62560", "individual")
    assert (filing.effective_date, filing.status) == (date(2019, 1, 1), Status.DRAFT)


def test_a_zip_gives_the_same_documents_as_its_files():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for upload in uploads_of(INITIAL):
            archive.writestr(f"filing/{upload.name}", upload.data)
    documents = draft(INITIAL, uploads=[Upload("all.zip", packed.getvalue())]).documents.all()
    assert {Upload(d.name, storage.load(d.sha256)) for d in documents} == set(uploads_of(INITIAL))


@pytest.mark.usefixtures("real_sandbox")
def test_a_bad_file_is_named_and_the_rest_are_read():
    cut_short = Upload("cut.xlsx", file_of(INITIAL, "urrt.xlsx").data[:900])
    submission = draft(INITIAL, uploads=[*uploads_of(INITIAL), Upload("nil.xlsx", b""), cut_short])
    errors = {d.name: d.error for d in submission.documents.all() if d.error}
    assert errors.keys() == {"nil.xlsx", "cut.xlsx"}
    assert "empty" in errors["nil.xlsx"]
    assert "damaged" in errors["cut.xlsx"]
    assert age_21(submission) == 22991
    assert errors["nil.xlsx"] in pages_as(actuary_of(INITIAL)).get(submission.url("draft")).text


def test_a_replaced_file_is_kept_and_can_be_put_back():
    first = draft(INITIAL)
    assert age_21(draft(INITIAL, first.filing, [file_of(REVISED, "rates.xls")])) == 23073
    drafts.restore_document(actuary_of(INITIAL), first.documents.exclude(set_aside="").get())
    run_jobs()
    assert age_21(first) == 22991


def test_a_revision_carries_other_documents_forward_and_replaces_by_kind():
    initial = sent(INITIAL)
    renamed = Upload("August rates.xls", file_of(REVISED, "rates.xls").data)
    revision = sent(REVISED, initial.filing, [renamed])
    carried = {d.name: d.carried_from for d in revision.documents.current()}
    assert (carried["urrt.xlsx"], carried["August rates.xls"]) == (1, None)
    assert revision.documents.get(name="rates.xls").set_aside == "Replaced by August rates.xls"
    assert (revision.number, age_21(initial), age_21(revision)) == (2, 22991, 23073)


def test_a_sent_submission_cannot_change():
    submission, actuary = sent(INITIAL), actuary_of(INITIAL)
    with pytest.raises(Refused, match="has been sent"):
        drafts.remove_document(actuary, submission.documents.first())
    with pytest.raises(Refused, match="has been sent"):
        submit(actuary, submission)


def test_a_draft_waits_for_the_analysis_of_its_latest_files():
    submission, actuary = draft(INITIAL), actuary_of(INITIAL)
    drafts.add_files(actuary, submission.filing, [file_of(REVISED, "rates.xls")])
    with pytest.raises(Refused, match="has not finished"):
        submit(actuary, submission)


def test_another_carriers_files_cannot_be_sent():
    submission = draft("khpc", uploads=uploads_of(INITIAL))
    assert obstacles(submission) == [
        "The files are for issuer 62560, but this filing is for issuer 53789."
    ]


def test_corrected_details_stay_but_must_fit_the_files():
    filing, actuary = draft(INITIAL).filing, actuary_of(INITIAL)
    details = {"market": "individual", "effective_date": date(2020, 1, 1)}
    set_details(actuary, filing, carrier=filing.carrier, **details)
    assert "plan year 2019" in obstacles(draft(INITIAL, filing))[0]


def test_a_second_filing_for_the_same_date_is_pointed_to_the_first():
    sent(INITIAL)
    with pytest.raises(Refused, match="as a revision"):
        sent(REVISED)


def test_a_file_past_the_limit_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    files = as_form_files([Upload("big.xlsx", b"x" * 11)])
    response = pages_as(actuary_of("upmc")).post("/filings/new/", files, follow=True)
    assert "Nothing was uploaded. big.xlsx is" in response.text
    assert not Filing.objects.exists()


def test_putting_a_file_back_keeps_to_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "FILES", 1)
    actuary = actuary_of("upmc")
    begun = drafts.start_filing(actuary, [Upload("first.txt", b"one")])
    first = begun.documents.get()
    drafts.remove_document(actuary, first)
    drafts.add_files(actuary, begun.filing, [Upload("second.txt", b"two")])
    with pytest.raises(Refused, match="at most 1 files"):
        drafts.restore_document(actuary, first)
    assert begun.documents.current().get().name == "second.txt"


def test_a_filing_begun_through_the_api_takes_its_files_on_its_page():
    actuary = actuary_of("upmc")
    details = {"issuer_id": "62560", "market": "individual", "effective_date": "2019-01-01"}
    api_as(actuary).post("/api/v1/filings/", details)
    pages, filing = pages_as(actuary), Filing.objects.get()
    assert "Drop files" in pages.get(filing.get_absolute_url()).text
    pages.post(filing.get_absolute_url(), as_form_files([Upload("letter.txt", b"words")]))
    assert filing.submissions.get().documents.get().name == "letter.txt"


def test_refused_details_stay_in_their_form():
    actuary = actuary_of("upmc")
    begun = drafts.start_filing(actuary, [Upload("letter.txt", b"words")])
    typed = {"market": "individual", "effective_date": "1019-01-01", "serff_number": "UPMC-77"}
    page = pages_as(actuary).post(begun.url("draft"), typed | {"carrier": begun.filing.carrier_id})
    assert "its year is 1019" in page.text
    assert "UPMC-77" in page.text


def test_a_draft_of_unreadable_files_does_not_say_that_it_has_no_errors(db):
    unreadable = draft("khpc-2020", uploads=[Upload("urrt.xlsx", b"PK\x03\x04 cut short")])
    page = pages_as(actuary_of("khpc-2020")).get(unreadable.url("draft")).text
    assert "None of the files could be read" in page
    assert "0 errors" not in page
