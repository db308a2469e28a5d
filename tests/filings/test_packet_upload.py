"""A packet, uploaded like any other file."""

import io
from datetime import date

import pypdfium2
import pytest
from pypdf import PdfWriter

from filings.models.filings import Filing, Submission
from filings.services.submitting import submit
from ratecalc.reading.intake.uploads import Upload
from ratedesk.cli import main
from reviews.services.decisions import approval_obstacles
from tests.support.application.app import actuary_of, api_as, draft, fresh, pages_as, run_jobs, sent
from tests.support.engine.filings import uploads_of
from tests.support.files.printed import as_pdf, as_tabbed, letter, printed_rows, small_packet

pytestmark = pytest.mark.django_db


def test_its_latest_submission_is_reviewed_and_its_rates_cannot_be_approved(reviewer):
    names = ("urrt.xlsx", "pa-exhibits.xlsx", "rates.xls")
    tables = "".join(as_tabbed(printed_rows(f"khpc-2020/{name}")) for name in names)
    text = letter("May 21, 2019", "2.8%") + letter("July 19, 2019", "-8.0%") + tables
    submission = sent("khpc-2020", uploads=[Upload("packet.txt", text.encode())])
    run_jobs()
    submission = fresh(submission)

    (document,) = submission.documents.current()
    assert (document.kind, document.reading["packet"]["reviewed"]) == ("packet", 2)
    assert (submission.plans.count(), submission.rates.count()) == (2, 6)
    assert "read from print" in approval_obstacles(submission)[0]
    client = pages_as(reviewer)
    assert "packet.txt, line " in client.get(submission.url("findings")).text
    assert "The latest" in client.get(document.get_absolute_url()).text


def locked(password):
    lines = small_packet("53789", 2020).splitlines()
    pages = [[[line] for line in lines[:10]], [[line] for line in lines[13:20]]]
    writer = PdfWriter(clone_from=io.BytesIO(as_pdf(pages)))
    writer.encrypt(password, "the owner's", algorithm="RC4-128")
    writer.write(file := io.BytesIO())
    return file.getvalue()


def too_long():
    document = pypdfium2.PdfDocument.new()
    for _ in range(3001):
        document.new_page(100, 100).close()
    document.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: locked("secret"), "protected by a password"),
        (lambda: locked("")[:-400], "damaged or incomplete"),
        (too_long, "past the limit of 3,000 pages"),
    ],
)
def test_one_that_cannot_be_read_says_why_and_is_kept(make, cause, tmp_path, capsys):
    data, actuary = make(), actuary_of("khpc")
    submission = draft("khpc", uploads=[Upload("packet.pdf", data)])
    pk, client = submission.documents.get().pk, pages_as(actuary)
    assert cause in client.get(submission.get_absolute_url()).text
    assert client.get(submission.url("download", pk)).getvalue() == data
    route = f"/api/v1/filings/{submission.filing_id}/submissions/1/documents/{pk}/"
    assert cause in api_as(actuary).get(route).text

    (path := tmp_path / "packet.pdf").write_bytes(data)
    assert main(["check", str(path)]) == 2
    report, refusal = capsys.readouterr()
    assert (report, cause in refusal) == ("", True)


def test_an_owners_password_alone_hinders_nothing():
    submission = draft("khpc", uploads=[Upload("packet.pdf", locked(""))])
    assert (submission.documents.get().kind, submission.filing.plan_year) == ("packet", 2020)
    assert "Read 1 of 1 file" in pages_as(actuary_of("khpc")).get(submission.url("summary")).text


@pytest.mark.parametrize("first", ["packet.txt", "rates.xls"])
def test_a_workbook_outranks_its_print_whichever_came_first(first):
    files = {each.name: each for each in uploads_of("khpc-2020") if each.name == "rates.xls"}
    files["packet.txt"] = Upload("packet.txt", small_packet("53789", 2020).encode())
    filing = sent("khpc", uploads=[files.pop(first), cover_letter()]).filing
    revision = draft("khpc", filing, list(files.values()))
    plans = set(revision.rates.values_list("plan_id", flat=True))
    assert plans == {"53789PA0100004", "53789PA0100008"}
    assert revision.analysis.report["rate_defects"] == []


def cover_letter():
    return next(each for each in uploads_of("khpc-2020") if each.name == "cover-letter.pdf")


@pytest.mark.parametrize(("issuer", "year"), [("53789", 2019), ("62560", 2020)])
def test_another_filings_packet_does_not_stand_in_for_a_missing_document(issuer, year):
    files = [each for each in uploads_of("khpc-2020") if each.name == "urrt.xlsx"]
    enclosed = Upload("packet.txt", small_packet(issuer, year).encode())
    submission = draft("khpc", uploads=[*files, enclosed])
    missing = submission.analysis.findings.filter(rule="docs.missing")
    assert "federal Rates Table" in missing.values_list("subject", flat=True)
    assert not submission.rates.exists()
    assert "so it is only kept" in pages_as(actuary_of("khpc")).get(submission.url("draft")).text


def test_another_years_packet_gives_the_departments_entry_no_earlier_submissions(reviewer):
    files = [each for each in uploads_of("khpc-2020") if each.name == "urrt.xlsx"]
    text = small_packet("53789", 2019) + letter("July 19, 2018", "1.0%")
    entered = draft("khpc", uploads=[*files, Upload("packet.txt", text.encode())])
    Submission.objects.update(by_department=True)
    Filing.objects.update(by_department=True)
    assert submit(reviewer, fresh(entered), received_on=date(2019, 5, 21)).number == 1


@pytest.mark.parametrize("name", ["urrt.xlsx", "pa-exhibits.xlsx"])
def test_each_tab_opens_on_one_printed_template_with_its_doubts(reviewer, name):
    text = letter("July 19, 2019", "-8.0%") + as_tabbed(printed_rows(f"khpc-2020/{name}"))
    text = text.replace("Sincerely", "HIOS Issuer ID: 53789\nSincerely", 1)
    submission = sent("khpc-2020", uploads=[Upload("packet.txt", text.encode())])
    tabs = "summary findings indication what-if second-opinion peers development plans decision"
    pages = pages_as(reviewer)
    assert {pages.get(submission.url(tab)).status_code for tab in tabs.split()} == {200}
