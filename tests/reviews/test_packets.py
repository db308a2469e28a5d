"""Packets in the application: versions, the split, checking print, history and precedent."""

import io

import pypdfium2
import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader, PdfWriter

from filings.comparisons import comparison_of
from filings.errors import Refused
from filings.models.events import EventKind
from filings.models.filings import Filing, Submission
from filings.printed import figures_in, printout_of
from filings.services import packets
from ratecalc.core.doubts import Doubt
from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.development.prior import PriorFiling
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.packets.scans import is_installed
from ratecalc.reading.packets.words import turned as turn
from ratecalc.reading.sandbox import Sandbox
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.rates import RatesTable
from reviews.desk.search import search
from reviews.history import job
from reviews.models.approved_rates import ApprovedRate
from reviews.models.history import Holds, LoadStage
from reviews.precedent.asked import asked_before
from reviews.public.binding import Enclosure, bound
from reviews.services import public_record
from reviews.services.decisions import approval_obstacles
from tests.support.application.app import (
    QuickReader,
    actuary_of,
    api_as,
    draft,
    fresh,
    pages_as,
    run_jobs,
    sent,
)
from tests.support.application.approved import rate_set
from tests.support.application.publication import release
from tests.support.files.marked_files import generated
from tests.support.files.printed import (
    as_pdf,
    as_scan,
    as_tabbed,
    letter,
    printed_rows,
    small_packet,
)

pytestmark = pytest.mark.django_db

ISSUER = "53789"
# Its parts come to 9.00%, so the total is misread or wrong.
RETENTION = [
    ["Table 6. Retention", ""],
    ["Retention Items - Express in percentages", "Percentage"],
    ["Administrative Expenses", "19.00%"],
    ["General and Claims", "6.00%"],
    ["Agent/Broker Fees and Commissions", "2.00%"],
    ["Quality Improvement Initiatives", "1.00%"],
]


def filed(text, name="packet.txt"):
    data = text if isinstance(text, bytes) else text.encode()
    submission = sent("khpc", uploads=[Upload(name, data)])
    run_jobs()
    return fresh(submission).documents.get()


def again(document):
    run_jobs()
    return fresh(document.submission).documents.get()


def figure(document, field):
    return next(f for f in figures_in(printout_of(document)) if f.key == str(field.key()))


def rules(document):
    return set(document.submission.analysis.findings.values_list("rule", flat=True))


def load(supervisor, *texts):
    first, *more = (Upload(f"{at}.txt", text.encode()) for at, text in enumerate(texts))
    begun = job.begin(supervisor, {Holds.PACKETS: first}, more)
    job.run(begun.pk)
    job.proceed(supervisor, begun, LoadStage.LOADING)
    job.run(begun.pk)
    begun.refresh_from_db()
    return begun.results


@pytest.fixture
def history(db):
    actuary_of(ISSUER)


@pytest.fixture
def printed():
    opening = [[line] for line in small_packet(ISSUER, 2020).splitlines()[:10]]
    return filed(as_pdf([opening, [["PA Rate Template Part II", ""], *RETENTION]]), "packet.pdf")


def test_its_versions_become_submissions_in_date_order(reviewer):
    last = filed(letter("July 19, 2019", "-8.0%") + small_packet(ISSUER, 2020)).submission
    first, second = last.filing.submissions.all()
    stated = [each.documents.get().reading["packet"]["reviewed"] for each in (first, second)]
    assert (second, stated) == (last, [1, 2])
    listed = api_as(reviewer).get(f"/api/v1/filings/{last.filing_id}/submissions/").json()
    assert [each["number"] for each in listed["results"]] == [1, 2]
    (bar,) = comparison_of(first, second).attribution.bars
    assert (bar.label, bar.flagged) == ("Inputs that are not printed", False)
    (change,) = comparison_of(first, second).documents
    assert ("2.8%" in "".join(change.previous.pages), "-8.0%" in change.document.pages[0]) == (1, 1)
    client = pages_as(reviewer)
    for each in (first, second):
        for route in ("summary", "findings", "documents", "comparison"):
            assert client.get(each.url(route), follow=True).status_code == 200

    document = second.documents.get()
    parts = [part._replace(submission=1) for part in packets.parts_of(document)]
    with pytest.raises(Refused, match="Its 2 submissions are on record"):
        packets.correct_split(reviewer, document, parts)


def test_a_split_is_corrected_and_put_back(reviewer):
    document = filed(small_packet(ISSUER, 2020))
    found = packets.parts_of(document)
    with pytest.raises(Refused, match="both hold line"):
        packets.correct_split(reviewer, document, [found[0]._replace(last=20), *found[1:]])
    with pytest.raises(Refused, match="The packet has 76 lines"):
        packets.correct_split(reviewer, document, [found[0]._replace(last=77)])

    withheld = found[-1]._replace(kind="supporting", redacted=True)
    packets.correct_split(reviewer, document, [*found[:-1], withheld])
    document = again(document)
    assert not document.submission.rates.exists()
    assert "Redacted" in pages_as(reviewer).get(document.submission.url("documents")).text
    packets.correct_split(reviewer, document, None)
    assert again(document).submission.rates.count() == 1


def test_a_figures_link_shows_its_page_with_the_figure_marked(printed, reviewer):
    total, client = figure(printed, T6.admin), pages_as(reviewer)
    query = {"file": printed.name, "cell": total.cell}
    page = client.get(printed.submission.url("source"), query, follow=True)
    assert f'<rect class="cited" data-cell="{total.cell}"' in page.text
    drawn = client.get(printed.submission.url("document-picture", printed.pk), {"page": 2})
    picture = Image.open(io.BytesIO(drawn.getvalue())).convert("L")
    sides = [round(share * side) for share, side in zip(total.box, picture.size * 2, strict=True)]
    assert picture.crop(sides).getextrema() == (0, 255)


def test_only_a_confirmed_figure_accuses(printed, reviewer):
    assert "arithmetic" not in rules(printed)
    url, client = printed.submission.url("document-print", printed.pk), pages_as(reviewer)
    client.post(url, {"right": [f.id for f in figures_in(printout_of(printed)) if f.in_doubt]})
    assert "arithmetic" in rules(again(printed))

    total = figure(printed, T6.admin)
    refused = client.post(url + "?place=2", {f"value-{total.id}": "9.1"})
    assert "with its % sign" in refused.text
    assert 'value="9.1"' in refused.text
    for _ in range(2):
        client.post(url, {f"value-{total.id}": "9.00%"})
    assert "arithmetic" not in rules(again(printed))
    _, corrected = printed.submission.filing.events.filter(kind=EventKind.PRINT_CHECKED)
    assert "read as 19.00%" in corrected.text

    client.post(url, {"undo": total.id})
    assert "arithmetic" not in rules(again(printed))
    assert figure(printed, T6.admin).in_doubt


def test_printed_rates_can_be_approved_only_on_a_supervisors_word(reviewer, supervisor):
    document = filed(small_packet(ISSUER, 2020))
    digest = printout_of(document).rates["digest"]
    with pytest.raises(PermissionDenied):
        packets.confirm_rates(reviewer, document, digest)
    with pytest.raises(Refused, match="read anew"):
        packets.confirm_rates(supervisor, document, "other rates")
    assert "read from print" in approval_obstacles(document.submission)[0]
    packets.confirm_rates(supervisor, document, digest)
    assert approval_obstacles(again(document).submission) == []


def test_history_takes_packets_and_serves_their_rates_once_confirmed(history, supervisor, reviewer):
    revised = letter("July 19, 2019", "-8.0%") + small_packet(ISSUER, 2020)
    results = load(supervisor, revised, small_packet(ISSUER, 2021))
    assert [each["loads"] for each in results] == [True, True], results
    assert "dated July 19, 2019, is taken as the approved one" in results[0]["text"]
    assert not ApprovedRate.objects.exists()

    filing = Filing.objects.get(pk=results[0]["filing"])
    days = [str(each.day_received) for each in filing.submissions.all()]
    assert (days, filing.approved.number) == (["2019-05-21", "2019-07-19"], 2)
    document = filing.approved.documents.get()
    with pytest.raises(PermissionDenied):
        packets.check_figures(reviewer, document, {})
    packets.confirm_rates(supervisor, document, printout_of(document).rates["digest"])
    run_jobs()
    (served,) = ApprovedRate.objects.in_force()
    assert served.non_tobacco[served.ages.index("21")] == 30000


def test_a_packet_is_the_prior_year_of_the_next_filing(history, supervisor, tmp_path):
    def files(year):
        """The last revision, which the next year quotes."""
        return generated("00103", year, "individual", 0)[0]

    actuary_of("00103")
    tables = ""
    for name in ("urrt.xlsx", "pa-exhibits.xlsx"):
        (tmp_path / name).write_bytes(files(2025)[name])
        tables += as_tabbed(printed_rows(tmp_path / name))
    (loaded,) = load(supervisor, letter("May 21, 2024", "2.8%") + tables)
    assert loaded["loads"], loaded
    analysis = sent("00103", uploads=list(map(Upload._make, files(2026).items()))).analysis
    assert analysis.report["rules"]["tie.prior-year"] == "passed"


def test_an_earlier_years_unconfirmed_numbers_accuse_no_later_filing():
    sure, unsure, source = T5.index_rate.key(), T6.admin.key(), Source("packet.pdf")
    doubt = Doubt(source, "Not confirmed.", (unsure, RatesTable.rate.key()))
    figures = Figures([Figure(sure, 400.0, source), Figure(unsure, 0.19, source)], doubts=[doubt])
    prior = PriorFiling.confirmed(figures, [rate_set(100)])
    assert ([each.key for each in prior.figures], prior.rates) == ([sure], [])


def test_precedent_is_shown_to_the_department_and_never_to_a_rival(history, supervisor, reviewer):
    asked = "Why is the experience given no credibility?"
    load(
        supervisor, small_packet(ISSUER, 2019, asked, "It is too thin."), small_packet(ISSUER, 2018)
    )
    submission = sent("khpc-2020")
    finding = submission.analysis.findings.filter(rule="review.credibility").first()
    (found,) = asked_before(reviewer, finding)
    assert (found.question, found.answer, found.filing.plan_year) == (
        asked,
        "It is too thin.",
        2019,
    )
    assert asked in pages_as(reviewer).get(found.url).text

    link = submission.url("precedent", finding.pk)
    assert link in pages_as(reviewer).get(submission.url("findings")).text
    assert link not in pages_as(actuary_of(ISSUER)).get(submission.url("findings")).text
    people = reviewer, actuary_of(ISSUER), actuary_of("upmc")
    assert [len(search(person, '"too thin"')) for person in people] == [1, 1, 0]


def test_documents_are_bound_behind_their_contents_with_bookmarks():
    enclosures = [
        Enclosure("First request", "Cover letter", "a.pdf", as_pdf([[["One"]], [["Two"]]])),
        Enclosure("First request", "URRT", "b.xlsx", b"PK a workbook"),
        Enclosure("1st revision", "Memorandum", "c.pdf", b"%PDF-1.4 cut short"),
        Enclosure("1st revision", "Cover letter", "d.pdf", as_pdf([[["Three"]]])),
    ]
    whole = PdfReader(io.BytesIO(bound("A filing", enclosures)))
    marks = [mark for each in whole.outline if isinstance(each, list) for mark in each]
    assert [whole.get_destination_page_number(mark) + 1 for mark in marks] == [2, 4, 5, 6]
    assert "d.pdf 6" in " ".join(whole.pages[0].extract_text().split())
    assert whole.pages[5].extract_text().strip() == "Three"
    assert dict(whole.attachments) == {
        "2 b.xlsx": [b"PK a workbook"],
        "3 c.pdf": [b"%PDF-1.4 cut short"],
    }


@pytest.mark.slow
@pytest.mark.skipif(not is_installed(), reason="Tesseract is not installed")
def test_a_scanned_letter_is_confirmed_without_being_recognized_again(reviewer, monkeypatch):
    monkeypatch.setattr("filings.jobs.reading.Sandbox", Sandbox)
    submission = draft("khpc", uploads=[Upload("a.pdf", as_scan(letter("May 21, 2019", "2.8%")))])
    Submission.objects.update(by_department=True)
    Filing.objects.update(by_department=True)
    document = fresh(submission).documents.get()
    change = figure(document, Letter.average_change)
    assert (change.read, change.in_doubt) == ("2.80%", True)
    # Its baseline is 74 points down a page of 160.
    assert change.box[1] < 70 / 160 < change.box[3] < 80 / 160
    monkeypatch.setattr("ratecalc.reading.packets.scans.scan_page", None)
    packets.check_figures(reviewer, document, {change.id: ""})
    assert not figure(again(document), Letter.average_change).in_doubt


def test_an_unpublished_filing_has_no_public_packet():
    filing = filed(small_packet(ISSUER, 2020)).submission.filing
    assert Client().get(reverse("public-packet", args=[filing.pk])).status_code == 404


def test_the_public_pdf_holds_only_what_stands_released(supervisor, monkeypatch):
    def public_text():
        answer = Client().get(reverse("public-packet", args=[submission.filing_id]))
        whole = PdfReader(io.BytesIO(answer.getvalue()))
        return " ".join([*(page.extract_text() for page in whole.pages), *whole.attachments])

    monkeypatch.setattr("reviews.public.packet.one_child", QuickReader)
    submission, actuary = sent("khpc-2020"), actuary_of(ISSUER)
    versions = {
        "cover-letter.pdf": Upload("letter.pdf", as_pdf([[["Redacted letter"]]])),
        "memorandum.pdf": Upload("memo.txt", b"Redacted memorandum"),
        "urrt.xlsx": Upload("waiting.pdf", as_pdf([[["Not yet released"]]])),
    }
    for name, upload in versions.items():
        document = submission.documents.get(name=name)
        version = public_record.supply_version(actuary, document, upload)
        if name != "urrt.xlsx":
            public_record.release_document(supervisor, document, version.sha256)
    release(2020, stage="proposed")
    text = public_text()
    assert ("Redacted letter" in text, "Redacted memorandum" in text) == (True, True)
    assert not [each for each in ("Not yet", "waiting", "xls", "CABC", "436.86") if each in text]

    public_record.claim_secret(actuary, submission.documents.get(name="memorandum.pdf"), "Secret")
    assert "memo" not in public_text()


@pytest.mark.parametrize("turned", [0, 90, 270])
def test_a_mark_lies_on_its_figure_however_the_page_is_turned(turned):
    opening = [[line] for line in small_packet(ISSUER, 2020).splitlines()[:10]]
    pages = as_pdf([opening, [["PA Rate Template Part II", ""], *RETENTION]])
    writer = PdfWriter(clone_from=io.BytesIO(pages))
    for page in writer.pages:
        page.rotate(turned)
    writer.write(file := io.BytesIO())
    document = filed(file.getvalue(), "packet.pdf")
    for field, words in ((Letter.lives, "Covered Lives: 1,376"), (T6.admin, "19.00%")):
        marked = figure(document, field)
        upright = pypdfium2.PdfDocument(pages)[marked.place - 1]
        left, top, right, bottom = turn(tuple(marked.box), -turned // 90, 1, 1)
        width, height = upright.get_size()
        sides = left * width, (1 - bottom) * height, right * width, (1 - top) * height
        assert upright.get_textpage().get_text_bounded(*sides).strip() == words


def test_a_redacted_table_is_called_redacted_and_not_missing(reviewer):
    text = small_packet(ISSUER, 2020).replace(
        "Table 6.", "Table 4. Historical Experience\n[REDACTED]\nTable 6."
    )
    page = pages_as(reviewer).get(filed(text).submission.url("documents")).text
    assert ("Table 4 is redacted." in page, page.count("Table 4<")) == (True, 0)
