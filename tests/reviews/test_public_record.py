from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from filings import storage
from filings.errors import Refused
from filings.models.events import Event
from ratecalc.reading.intake.uploads import Upload
from reviews.models.notifications import Notification
from reviews.public.documents import released_documents, standing_of
from reviews.services import public_record as services
from reviews.services.reopening import withdraw
from tests.support.application.app import actuary_of, api_as, pages_as, sent
from tests.support.application.publication import filed, release

pytestmark = pytest.mark.django_db

REDACTED = Upload("redacted.pdf", b"Redacted")


@pytest.fixture
def actuary():
    return actuary_of("00001")


@pytest.fixture
def memo():
    return attach(filed("00001", 0.1).latest, "memo.pdf", b"Secret", "memorandum")


def attach(submission, name, data, kind="supporting"):
    return submission.documents.create(
        name=name,
        kind=kind,
        sha256=storage.store(data),
        size=len(data),
        uploaded_by=actuary_of("00001"),
    )


def download(version):
    response = Client().get(f"/public/filings/{version.filing_id}/documents/{version.pk}/")
    return response.getvalue() if response.status_code == 200 else None


def test_a_document_needs_a_public_version_its_release_and_the_markets(memo, actuary, supervisor):
    with pytest.raises(Refused, match="no public version"):
        services.release_document(supervisor, memo, memo.sha256)
    version = services.supply_version(actuary, memo, REDACTED)
    services.release_document(supervisor, memo, version.sha256)
    assert download(version) is None
    release(2031, stage="proposed")
    assert download(version) == REDACTED.data
    services.take_down(supervisor, memo)
    assert download(version) is None


def test_a_replaced_version_is_not_released_unseen(memo, actuary, supervisor):
    release(2031, stage="proposed")
    seen = services.supply_version(actuary, memo, REDACTED)
    services.release_document(supervisor, memo, seen.sha256)
    swapped = services.supply_version(actuary, memo, None)
    assert (download(seen), download(swapped)) == (None, None)
    with pytest.raises(Refused, match="has replaced"):
        services.release_document(supervisor, memo, seen.sha256)
    assert storage.load(seen.sha256) == REDACTED.data


def test_under_a_claim_the_issuer_gets_notice_and_time(memo, actuary, supervisor, monkeypatch):
    release(2031, stage="proposed")
    version = services.supply_version(actuary, memo, REDACTED)
    services.release_document(supervisor, memo, version.sha256)
    services.claim_secret(actuary, memo, "Provider discounts.")
    assert download(version) is None
    with pytest.raises(Refused, match="notice first"):
        services.release_document(supervisor, memo, version.sha256)
    services.give_notice(supervisor, memo)
    assert "intends to release" in Notification.objects.filter(user=actuary).latest("pk").text
    start = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: start + timedelta(days=9))
    with pytest.raises(Refused, match="notice runs until"):
        services.release_document(supervisor, memo, version.sha256)
    monkeypatch.setattr(timezone, "now", lambda: start + timedelta(days=10))
    assert download(version) is None
    services.release_document(supervisor, memo, version.sha256)
    assert download(version) == REDACTED.data


def test_a_claim_follows_its_document_into_a_revision_or_anothers_place(memo, actuary):
    services.claim_secret(actuary, memo, "Provider discounts.")
    revision = filed("00001", 0.08, filing=memo.submission.filing).latest
    renamed = attach(revision, "memo-v2.pdf", b"Still secret", "memorandum")
    other = attach(revision, "notes.pdf", b"Notes")
    assert standing_of(renamed).claim
    assert not standing_of(other).claim
    services.supply_version(actuary, other, Upload("oops.pdf", b"Secret"))
    assert standing_of(other).needs_notice


def test_a_revisions_document_waits_for_the_revision(memo, actuary, supervisor):
    release(2031, stage="proposed")
    revision = filed("00001", 0.08, filing=memo.submission.filing).latest
    letter = attach(revision, "letter.pdf", b"We now ask for 8%.")
    version = services.supply_version(actuary, letter, None)
    services.release_document(supervisor, letter, version.sha256)
    assert download(version) is None
    release(2031, stage="proposed")
    assert download(version) == b"We now ask for 8%."


def test_what_is_done_on_a_draft_stays_with_the_issuer(memo, actuary, supervisor):
    draft = memo.submission.filing.submissions.create(number=2)
    services.explain_to_public(actuary, draft, "Unsent words")
    services.supply_version(actuary, attach(draft, "unsent.pdf", b"Unsent"), REDACTED)
    release(2031, stage="proposed")
    assert "Unsent words" not in Client().get(f"/public/filings/{draft.filing_id}/").text
    assert [event.kind for event in Event.objects.visible_to(supervisor)] == ["submitted"]
    row = pages_as(supervisor).get("/publication/2031/individual/").context["rows"][0]
    assert (row.explanation, row.versions) == (None, 0)


def test_the_tab_gives_each_role_its_own_moves(supervisor, reviewer):
    submission, issuer = sent("khpc-2020"), pages_as(actuary_of("khpc"))
    letter = submission.documents.get(kind="cover-letter")
    tab, move = submission.url("public"), submission.url("public-move", letter.pk)
    issuer.post(submission.url("public-explanation"), {"text": "Costs <fell>."})
    issuer.post(move, {"move": "supply", "file": SimpleUploadedFile(*REDACTED)})
    assert "an average decrease of 8.0%" in issuer.get(tab).text
    releasing = {"move": "release", "sha256": standing_of(letter).version.sha256}
    assert issuer.post(move, releasing).status_code == 403
    assert pages_as(reviewer).post(move, releasing).status_code == 403
    assert pages_as(supervisor).post(move, {"move": "as-filed"}).status_code == 403
    rival = pages_as(actuary_of("upmc"))
    assert {rival.get(tab).status_code, rival.post(move, {"move": "withdraw"}).status_code} == {404}
    copy = pages_as(reviewer).get(submission.url("public-version", letter.pk))
    assert copy.getvalue() == REDACTED.data
    assert Event.objects.filter(kind="document_accessed", actor=reviewer).exists()
    assert not released_documents(submission)
    page = pages_as(supervisor).post(move, releasing, follow=True).text
    assert "Costs &lt;fell&gt;." in page
    assert [each.version.name for each in released_documents(submission)] == [REDACTED.name]
    assert issuer.get(submission.url("peers")).status_code == 403


def test_the_api_makes_the_same_moves(memo, actuary, supervisor, settings):
    settings.TRADE_SECRET_NOTICE_DAYS = 0
    issuer, department = api_as(actuary), api_as(supervisor)
    record = f"/api/v1/filings/{memo.submission.filing_id}/submissions/1/public/"
    document = f"{record}documents/{memo.pk}/"
    issuer.put(f"{record}explanation/", {"text": "Costs rose."}, format="json")
    issuer.post(f"{document}claim/", {"reason": "Discounts."}, format="json")
    assert issuer.put(f"{document}version/", {}).status_code == 400
    version = issuer.put(f"{document}version/", {"file": SimpleUploadedFile(*REDACTED)}).json()
    assert department.post(f"{document}release/", version, format="json").status_code == 409
    department.post(f"{document}notice/")
    assert department.post(f"{document}release/", version, format="json").status_code == 204
    assert department.get(f"{document}version/").getvalue() == REDACTED.data
    found = issuer.get(record).json()
    assert (found["explanation"], found["published_submission"]) == ("Costs rose.", None)
    assert found["documents"][0]["claim"]["reason"] == "Discounts."
    assert found["documents"][0]["version"]["released_at"]
    assert api_as(actuary_of("00002")).get(record).status_code == 404
    issuer.delete(f"{document}claim/"), issuer.delete(f"{document}version/")
    assert standing_of(memo)[1:] == (None, None)


def test_use_as_filed_asks_when_a_redacted_file_was_chosen(memo, actuary):
    chosen = {"move": "as-filed", "file": SimpleUploadedFile(*REDACTED)}
    page = pages_as(actuary).post(memo.submission.url("public-move", memo.pk), chosen, follow=True)
    assert "Which should the public see?" in page.text
    assert standing_of(memo).version is None


def test_a_withdrawn_filings_document_is_released_only_on_confirmation(memo, actuary, supervisor):
    version = services.supply_version(actuary, memo, REDACTED)
    release(2031, stage="proposed")
    withdraw(actuary, memo.submission.filing, "We leave.")
    pages, url = pages_as(supervisor), memo.submission.url("public-move", memo.pk)
    order = {"move": "release", "sha256": version.sha256}
    assert "The filing has been withdrawn" in pages.post(url, order, follow=True).text
    assert download(version) is None
    pages.post(url, order | {"despite_withdrawal": "on"})
    assert download(version) == REDACTED.data


def test_the_notice_names_the_document(memo, actuary, supervisor):
    services.supply_version(actuary, memo, REDACTED)
    services.claim_secret(actuary, memo, "Provider contracts.")
    services.give_notice(supervisor, memo)
    assert "version of memo.pdf" in Notification.objects.get(user=actuary).text
