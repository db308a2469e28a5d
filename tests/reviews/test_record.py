import hashlib
import io
import zipfile
from importlib import import_module
from types import SimpleNamespace

import pypdfium2
import pytest
from django.db import IntegrityError, connection, transaction
from django.urls import get_resolver

from filings.models.documents import Document
from filings.models.events import Event
from filings.storage import store
from ratecalc.reading.intake.uploads import Upload
from reviews.desk.record_zip import record_zip
from reviews.models.decisions import Conclusion, Outcome
from reviews.models.triage import Verdict
from reviews.services.decisions import open_errors
from reviews.services.responses import attach, save_answer, send_answers
from reviews.services.triage import assess
from reviews.services.working_papers import add_note, check_factor, recommend
from tests.support.application.app import actuary_of, api_as, pages_as, sent
from tests.support.application.decisions import approve, drafted, filed, objected
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db
OURS, THEIRS = "Zanzibar", "Quagga"


def words_in(content):
    """Of a page, a PDF, or anything in a zip or workbook."""
    if content.startswith(b"%PDF"):
        return " ".join(p.get_textpage().get_text_range() for p in pypdfium2.PdfDocument(content))
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        return " ".join(name + words_in(archive.read(name)) for name in archive.namelist())
    return content.decode(errors="ignore")


def review_routes(filing):
    """Every route of `reviews` that a filing's numbers can fill in, of the pages and the API."""
    disposition = filing.dispositions.first()
    values = {"filing_id": filing.pk, "decision_id": disposition.pk if disposition else 0}
    values["pk"] = values["decision_id"]
    root = get_resolver()
    for prefix, resolver in (("/", root), ("/api/v1/", root.namespace_dict["api"][1])):
        for name in filter(lambda name: isinstance(name, str), resolver.reverse_dict):
            form, wanted = resolver.reverse_dict[name][0][0]
            if "filing_id" in wanted or name in ("home", "queue", "notifications"):
                # Submission 1 and letter 1, then letter 2, which is a draft.
                for number in (1, 2):
                    yield prefix + form % (dict.fromkeys(wanted, number) | values)


def all_seen_by(person, filing):
    pages, api, seen = pages_as(person), api_as(person), {}
    for url in set(review_routes(filing)):
        answer = (api if url.startswith("/api/") else pages).get(url, {"show": "all"})
        assert answer.status_code < 500, url
        if answer.status_code == 200:
            seen[url] = words_in(answer.getvalue())
    return seen


@pytest.mark.slow
def test_no_route_shows_one_sides_private_words_to_the_other(reviewer):
    submission, actuary = sent("khpc-2020"), actuary_of("khpc")
    filing = submission.filing
    assess(reviewer, submission, [open_errors(submission)[0].pk], Verdict.DISMISSED, OURS)
    add_note(reviewer, filing, OURS)
    filing.comments.create(text=OURS)
    check_factor(reviewer, submission, "mlr", Conclusion.CONCERN, OURS)
    objection = objected(filing).objections.first()
    drafted(filing, OURS)
    recommend(reviewer, submission, Outcome.APPROVED, OURS)
    save_answer(actuary, objection, 0, THEIRS)
    attach(actuary, objection, [Upload(f"{THEIRS}.txt", THEIRS.encode())])
    approve(submission)

    issuers, departments = all_seen_by(actuary, filing), all_seen_by(reviewer, filing)
    assert [url for url, text in issuers.items() if OURS in text] == []
    assert [url for url, text in departments.items() if THEIRS in text] == []
    for route in ("record", "record-zip", "decision"):
        assert submission.url(route) in issuers
        assert OURS in departments[submission.url(route)]
    rivals = all_seen_by(actuary_of("62560"), filing)
    assert [url for url in rivals if "/filings/" in url] == []


def test_the_zip_holds_the_whole_record(reviewer):
    submission, actuary = sent("khpc-2020"), actuary_of("khpc")
    letter = objected(submission.filing)
    for objection in letter.objections.all():
        save_answer(actuary, objection, 0, "See the memorandum.")
    attach(actuary, letter.objections.first(), [Upload("study.txt", b"A study")])
    send_answers(actuary, letter)
    approve(submission)

    archive = zipfile.ZipFile(record_zip(actuary, submission.filing))
    files = {f"Submission 1/Documents/{name}": data for name, data in uploads_of("khpc-2020")}
    files["Letter 1/Attachments to answer 1/study.txt"] = b"A study"
    assert {name: archive.read(name) for name in files} == files
    assert set(archive.namelist()) - set(files) == {
        "Timeline.pdf",
        "Timeline.json",
        "Submission 1/Findings.xlsx",
        "Letter 1/Objections.pdf",
        "Letter 1/Answers.pdf",
        "Decision 1, approved.pdf",
        "SHA256SUMS",
    }
    sums = dict(line.split("  ")[::-1] for line in archive.read("SHA256SUMS").decode().splitlines())
    assert sums == {n: hashlib.sha256(archive.read(n)).hexdigest() for n in archive.namelist()[:-1]}
    assert submission.filing.events.last().kind == "record_downloaded"


def test_the_zip_holds_comments_and_the_public_versions_of_what_was_filed(reviewer):
    filing, files = filed(), {"filed.pdf": store(b"filed"), "unsent.pdf": store(b"unsent")}
    submissions = (filing.latest, filing.submissions.create(number=2))
    for submission, (name, sha256) in zip(submissions, files.items(), strict=True):
        file = {"name": name, "sha256": sha256, "size": 5}
        submission.documents.create(**file, uploaded_by=reviewer)
        filing.public_versions.create(**file, original=sha256, supplied_by=reviewer)
    filing.comments.create(text="Too dear.")
    archive = zipfile.ZipFile(record_zip(reviewer, filing))
    assert "Public versions/filed.pdf" in archive.namelist()
    assert not any("unsent" in name for name in archive.namelist())
    assert "Too dear." in words_in(archive.read("Public comments.pdf"))


def test_the_zip_survives_odd_names_and_a_lost_file(reviewer):
    filing, kept = filed(), store(b"kept")
    for name, sha256 in (("a/b.txt", kept), ("A\\b.txt", kept), ("lost.pdf", "0" * 64)):
        Document.objects.create(
            submission=filing.latest, name=name, sha256=sha256, size=4, uploaded_by=reviewer
        )
    names = zipfile.ZipFile(record_zip(reviewer, filing)).namelist()
    assert {name.lower().split("/", 2)[2] for name in names if "/" in name} == {
        "a_b.txt",
        "a_b (2).txt",
        "missing lost.pdf.txt",
    }


@pytest.mark.parametrize(
    "database", ["default", pytest.param("postgres", marks=pytest.mark.postgres)]
)
def test_the_database_refuses_to_change_the_record(database):
    filed()
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            # The tests' database has lost a trigger: see `django_db_setup`.
            migration = import_module("filings.migrations.0002_append_only_events")
            editor = SimpleNamespace(connection=connection, execute=cursor.execute)
            migration.drop_triggers(None, editor)
            migration.add_triggers(None, editor)
        for statement in ("UPDATE filings_event SET text = ''", "DELETE FROM filings_event"):
            with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
                cursor.execute(statement)
    assert Event.objects.get().text == "Sent submission 1"


def test_the_pages_zip_is_streamed_and_holds_a_carried_file_once(reviewer):
    filing, kept = filed(), store(b"kept")
    revision = filing.submissions.create(number=2, submitted_at=filing.latest.submitted_at)
    for submission in (filing.latest, revision):
        submission.documents.create(name="memo.txt", sha256=kept, size=4, uploaded_by=reviewer)

    def download(**query):
        answer = api_as(reviewer).get(f"/api/v1/filings/{filing.pk}/record/", query)
        assert "Content-Length" not in answer
        return zipfile.ZipFile(io.BytesIO(answer.getvalue()))

    assert sum(name.endswith("memo.txt") for name in download().namelist()) == 2
    once = download(carried="once")
    assert sum(name.endswith("memo.txt") for name in once.namelist()) == 1
    carried = once.read("Submission 2/Files carried over.txt")
    assert carried == b"memo.txt: see Submission 1/Documents/memo.txt\n"
