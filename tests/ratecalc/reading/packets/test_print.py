"""The samples, printed and read back. Their workbooks give the expected values."""

import io
import re
from random import Random

import pypdfium2
import pytest
from reportlab.platypus import SimpleDocTemplate, Table

from benchmarks.libreoffice import LibreOffice
from benchmarks.printing import printed, score
from ratecalc.analysis import analyse
from ratecalc.development.bundle import Bundle
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.packet import PacketPart
from ratecalc.reading.packets import scans
from ratecalc.reading.packets.reader import as_reviewed
from ratecalc.reading.packets.words import rows_of
from ratecalc.reading.sandbox import Sandbox
from ratecalc.report import rate_defects
from ratecalc.rules.findings import UNRECOGNIZED
from ratecalc.templates.letter import Letter
from ratecalc.templates.urrt import PlanRates, Projection
from tests.support.engine.filings import findings_of, readings_of
from tests.support.files.folders import SAMPLES
from tests.support.files.printed import as_pdf, as_scan, as_tabbed, letter, printed_rows
from tests.support.files.resaving import read

URRT = printed_rows("khpc-2020/urrt.xlsx")
RATES = printed_rows("khpc-2020/rates.xls")[:1]
MARKET_ADJUSTED = Projection.market_adjusted.key()
MAY, JULY = letter("May 21, 2019", "2.8%"), letter("July 19, 2019", "-8.0%")


def workbook(kind):
    return next(each for each in readings_of("khpc-2020") if each.kind == kind)


def packet(*texts):
    return read("".join(texts).encode())


def errors(*readings):
    return [each.rule for each in analyse(readings).findings if each.severity == "error"]


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        (kinds.URRT, (MAY + as_tabbed(URRT)).encode()),
        (kinds.URRT, as_pdf(URRT)),
        (kinds.URRT, as_pdf(URRT, rows_on_a_page=30, sideways=True)),
        (kinds.RATES, as_pdf(RATES, rows_on_a_page=60, repeated=12)),
        (kinds.PA_EXHIBITS, as_pdf(printed_rows("khpc-2020/pa-exhibits.xlsx"), rows_on_a_page=70)),
    ],
    ids=["text", "pdf", "sideways over pages", "repeated header", "side by side"],
)
def test_print_gives_the_workbooks_figures(kind, data):
    tally = score(workbook(kind), read(data))
    assert tally["read rightly"] >= 0.95 * tally["figures"]
    assert tally["confirmed"] >= 0.6 * tally["figures"]
    assert tally["wrongly confirmed"] == 0


@pytest.mark.slow
@pytest.mark.skipif(bool(LibreOffice.missing), reason=LibreOffice.missing)
def test_a_sheet_that_libreoffice_prints_across_and_down_is_put_together(tmp_path):
    (pdf,) = printed([SAMPLES / "khpc-2020/pa-exhibits.xlsx"], tmp_path)
    tally = score(workbook(kinds.PA_EXHIBITS), read(pdf))
    assert tally["read rightly"] >= 0.95 * tally["figures"]
    assert tally["wrongly confirmed"] == 0


@pytest.mark.parametrize("sideways", [False, True])
def test_a_figure_has_its_page_its_box_and_its_printed_precision(sideways):
    reading = read(data := as_pdf(URRT, sideways=sideways))
    figure = Bundle([reading]).figures.get(Projection.morbidity.key())
    assert (figure.value, figure.precision, figure.source.page) == (1.06, 0.005, 1)
    page, box = pypdfium2.PdfDocument(data)[0], reading.packet.boxes[figure.source.cell]
    width, height = page.get_size()
    edges = box.left * width, (1 - box.bottom) * height, box.right * width, (1 - box.top) * height
    assert page.get_textpage().get_text_bounded(*edges) == "1.06"


def misprinted():
    sheets = [[list(row) for row in rows] for rows in URRT]
    (row,) = (row for row in sheets[0] if "Market Adjusted Index Rate" in row)
    row[next(at for at, cell in enumerate(row) if cell.startswith("595."))] = "695.31"
    return packet(MAY, as_tabbed(sheets))


def test_a_text_with_only_spaces_between_cells_gives_its_index_rate():
    spaced = re.sub(r"\t+", " ", as_tabbed(URRT))
    assert Bundle([packet(MAY, spaced)]).figures.value(Projection.index_rate.key()) == 436.87


def test_a_table_that_does_not_close_is_our_doubt():
    analysis = analyse([misprinted()])
    assert not analysis.has_errors
    assert analysis.bundle.document(kinds.URRT).unconfirmed[MARKET_ADJUSTED].value == 695.31
    assert analysis.bundle.figures.get(MARKET_ADJUSTED) is None
    assert any("does not close" in f.message for f in findings_of(analysis, "reading.unrecognized"))


def test_garbling_the_print_raises_nothing_new_against_the_issuer():
    def raised(lines):
        findings = analyse([packet(JULY, "\n".join(lines))]).findings
        return {(each.rule, each.subject) for each in findings if each.rule != UNRECOGNIZED}

    clean = as_tabbed(URRT + printed_rows("khpc-2020/pa-exhibits.xlsx")[2:]).splitlines()
    slips = [("\t", ""), ("\t", "\t\t"), ("e", "q"), ("1", "7"), (".", ","), ("0", "8")]
    before = raised(clean)
    for seed in range(5):
        chance, lines = Random(seed), list(clean)
        for at in chance.sample(range(len(lines)), 15):
            lines[at] = lines[at].replace(*chance.choice(slips), 1)
        assert raised(lines) <= before, seed


def test_a_confirmed_figure_can_accuse_and_a_corrected_one_closes():
    reading = misprinted()
    waiting = Bundle([reading]).document(kinds.URRT).unconfirmed
    confirmed = dict.fromkeys(waiting)
    assert "arithmetic" in errors(as_reviewed(reading, confirmed=confirmed))
    assert "arithmetic" not in errors(
        as_reviewed(reading, confirmed=confirmed | {MARKET_ADJUSTED: 595.31})
    )


def test_figures_that_close_only_at_zero_are_not_confirmed():
    zeroed = re.sub(
        r"(?m)^(.*\t(?:Age Calibration Factor|Calibrated Plan Adjusted Index Rate))\t.*",
        r"\1\t0\t0\t0",
        as_tabbed(URRT),
    )
    waiting = Bundle([packet(MAY, zeroed)]).document(kinds.URRT).unconfirmed
    assert waiting[PlanRates.age_calibration.key()].value == 0


def test_a_workbook_outranks_its_print():
    bundle = Bundle([misprinted(), workbook(kinds.URRT)])
    assert bundle.figures.get(MARKET_ADJUSTED).source.file == "urrt.xlsx"
    assert "is not used" in bundle.documents[0].notes[0]


def test_printed_rates_are_not_served_until_a_supervisor_confirms_them():
    reading = packet(MAY, as_tabbed(RATES))
    assert "read from print" in rate_defects(Bundle([reading]))[0]
    assert rate_defects(Bundle([as_reviewed(reading, rates_confirmed=True)])) == []


def test_a_misread_rate_breaks_no_law():
    analysis = analyse([packet(MAY, as_tabbed(RATES).replace("248.54", "748.54"))])
    assert not analysis.has_errors
    assert any("age curve" in f.message for f in findings_of(analysis, "reading.unrecognized"))


@pytest.mark.parametrize("order", [(MAY, JULY, "urrt"), (JULY, MAY, "urrt"), (JULY, "urrt", MAY)])
def test_submissions_are_in_date_order_however_they_are_printed(order):
    reading = packet(*(as_tabbed(URRT) if each == "urrt" else each for each in order))
    latest, first = Bundle([reading]), Bundle([as_reviewed(reading, 1)])
    assert [each.figures.value(Letter.average_change.key()) for each in (first, latest)] == [
        0.028,
        -0.08,
    ]
    assert latest.document(kinds.URRT)
    assert not first.document(kinds.URRT)


def test_a_corrected_split_is_followed_and_a_wrong_one_is_refused():
    upload = Upload("packet.txt", (MAY + JULY + as_tabbed(URRT)).encode())
    split = [PacketPart(kinds.COVER_LETTER, 1, 7), PacketPart(kinds.SUPPORTING, 8, 40)]
    documents = Bundle([read_document(upload, split=split)]).documents
    assert [each.printed for each in documents] == ["", "lines 1 to 7"]
    assert "ends at" in read_document(upload, split=[PacketPart(kinds.URRT, 1, 9000)]).error


def test_a_redacted_document_is_not_missing():
    analysis = analyse([packet(MAY, "Unified Rate Review Template\n[REDACTED]\n")])
    assert "redacted" in analysis.bundle.document(kinds.URRT).notes[0]
    assert findings_of(analysis, "docs.missing") == []


def test_an_answer_finds_its_question_in_the_departments_letter():
    objection = (
        "June 3, 2019\nDear Actuary:\nThe Department has reviewed the filing.\n"
        "1. Please support the trend.\n2. Please derive the user fee.\nSincerely,\n"
    )
    response = (
        "June 9, 2019\nDear Director:\nWe answer your objection letter.\n"
        "Response 1: It is fitted to 36 months.\nResponse 2: It is 3% of premium.\nSincerely,\n"
    )
    asked = packet(MAY, as_tabbed(URRT), objection, response).packet.exchanges
    assert [(each.round, each.question, each.answer) for each in asked] == [
        (1, "Please support the trend.", "It is fitted to 36 months."),
        (1, "Please derive the user fee.", "It is 3% of premium."),
    ]


def test_a_packet_that_is_too_long_or_cut_short_says_so(monkeypatch):
    data = as_pdf(URRT)
    assert "damaged" in read(data[: len(data) // 2]).error
    monkeypatch.setattr(limits, "PAGES", 2)
    assert "limit of 2 pages" in read(data).error


@pytest.mark.slow
@pytest.mark.skipif(not scans.is_installed(), reason="Tesseract is not installed")
def test_a_letter_scanned_sideways_is_read_with_progress():
    said = []
    with Sandbox() as sandbox:
        reading = sandbox.read(Upload("scan.pdf", as_scan(JULY, turned=90)), say=said.append)
    assert (reading.kind, reading.value(Letter.average_change.key())) == (kinds.COVER_LETTER, -0.08)
    assert said == ["Recognizing text in scan.pdf (scanned page 1 of 1)"]
    # Nothing else bears the figure out.
    assert Bundle([reading]).figures.doubts.about(Letter.average_change.key())


def test_without_tesseract_a_scan_says_what_to_install(monkeypatch):
    monkeypatch.setattr(scans, "is_installed", lambda: False)
    assert "install Tesseract" in " ".join(read(as_scan(JULY)).notes)


@pytest.mark.slow
@pytest.mark.skipif(not scans.is_installed(), reason="Tesseract is not installed")
def test_a_ruled_table_scanned_crooked_is_read_and_marked_where_it_lies():
    rows = [["Allowed Claims", "$7,991,896.74", "$354.13"], ["Reinsurance", "$12.00", "$0.00"]] * 2
    table = Table(
        rows,
        style=[
            ("GRID", (0, 0), (-1, -1), 1, "black"),
            ("ALIGN", (1, 0), (-1, -1), "RIGHT"),
            ("RIGHTPADDING", (0, 0), (-1, -1), 1),
        ],
    )
    SimpleDocTemplate(file := io.BytesIO(), pagesize=(460, 260)).build([table])
    page = pypdfium2.PdfDocument(file.getvalue())[0].render(scale=300 / 72, grayscale=True)
    page.to_pil().rotate(1.2, fillcolor=255).save(scan := io.BytesIO(), "PDF", resolution=300)
    found = rows_of(scans.scan_page(scan.getvalue(), 1).phrases)
    assert [[cell.text for cell in row] for row in found] == rows
    # Turned anticlockwise, a row's right end is higher on the page than its left.
    assert found[0][2].box.top < found[0][0].box.top - 0.005
