import io
from datetime import date

import docx
import pytest
from reportlab.pdfgen.canvas import Canvas

from ratecalc.development.bundle import Bundle
from ratecalc.reading.prose.typed import BadEntries, with_typed_figures
from ratecalc.templates.letter import Letter
from ratecalc.templates.storage import dump_figures, load_figures
from tests.support.engine.filings import readings_of
from tests.support.files.resaving import read, with_part

AVERAGE, LIVES = Letter.average_change.key(), Letter.lives.key()
MEMORANDUM = "PA Actuarial Memorandum\n" + "The index rate follows the single risk pool rule.\n" * 9


def letter(*lines, name="letter.txt"):
    text = ["Dear Commissioner:", "This is our rate filing.", *lines, "Sincerely,"]
    return read("\n".join(text).encode(), name)


def stated(reading):
    return {key.field.removeprefix("letter."): f.value for key, f in reading.figures.items()}


def pdf(*pages, **options):
    saved = io.BytesIO()
    canvas = Canvas(saved, **options)
    for page in pages:
        for number, line in enumerate(page.splitlines()):
            canvas.drawString(50, 750 - 15 * number, line)
        canvas.rect(10, 10, 5, 5)
        canvas.showPage()
    canvas.save()
    return saved.getvalue()


def test_the_sample_letter():
    (reading,) = [each for each in readings_of("khpc-2020") if each.kind == "cover-letter"]
    assert stated(reading) == {
        "average_change": -0.08,
        "minimum_change": -0.122,
        "maximum_change": -0.071,
        "lives": 1376,
        "policyholders": 1000,
        "plans": 2,
        "added_revenue": -696619,
        "carrier": "Keystone Health Plan Central",
        "naic": "95199",
        "issuer_id": "53789",
        "market": "individual",
        "effective_date": date(2020, 1, 1),
        "serff_number": "CABC-131915679",
    }
    assert reading.figures[AVERAGE].precision == pytest.approx(0.0005)


def between(low, high):
    return {"minimum_change": low, "maximum_change": high}


@pytest.mark.parametrize(
    ("line", "figures"),
    [
        ("AVERAGE RATE CHANGE:\xa0−3.5 %", {"average_change": -0.035}),
        ("Average Rate Change Requested: (3.5%)", {"average_change": -0.035}),
        ("Average rate\nchange requested\n4%", {"average_change": 0.04}),
        ("Average Rate Decrease: 3.5%", {"average_change": -0.035}),
        ("Average rate change: 3.5% decrease", {"average_change": -0.035}),
        ("Average rate increase/(decrease): 3.5%", {"average_change": 0.035}),
        ("We ask for an average rate increase of 6.1 percent.", {"average_change": 0.061}),
        ("Last year's average rate increase of 6.1% was approved.", {}),
        ("Average Rate Change Requested - 8.0%", {}),
        ("Average Rate Change Requested: 7.88", {}),
        ("Average Rate Change Requested: 7,88%", {}),
        ("Range of Rate Changes: 2.1%-5.3%", between(0.021, 0.053)),
        ("Range of Rate Changes: -2.3% – -6.2%", between(-0.062, -0.023)),
        ("Range of rate decreases: 2% to 6%", between(-0.06, -0.02)),
        ("Range of rate changes: 2% decrease to 6% increase", between(-0.02, 0.06)),
        ("Range of rate changes: 2% to 6% decrease", {}),
        ("Range of Rate Changes: -6.2% -2.3%", {}),
        ("Minimum rate change: 1%\nMaximum rate change: 9%", between(0.01, 0.09)),
        ("Additional annual revenue: $1.2 million", {"added_revenue": 1_200_000}),
        ("Additional annual revenue: ($1,200).", {"added_revenue": -1200}),
        ("Additional annual revenue: $ -1,200", {"added_revenue": -1200}),
        ("Current covered lives as of 2/1/2024: 2,023", {"lives": 2023}),
        ("Covered lives as of February 2024 310", {"lives": 310}),
        ("Policyholders and covered lives: 80/120", {"policyholders": 80, "lives": 120}),
        (
            "Covered lives and policyholders: 80 policyholders, 120 lives",
            {"policyholders": 80, "lives": 120},
        ),
        ("Projected covered lives: 500", {}),
        ("11. Covered lives:\n12. Products: HMO", {}),
        (
            "Number of plans offered in 2025 and change from 2024: 17 in 2024; 15 in 2025",
            {"plans": 15},
        ),
        ("2024 Number of Plans: 9\n2025 Number of Plans: 7", {"plans": 7}),
        ("Form Filing SERFF Tracking #: ABCD-123456789", {}),
        ("Market: Individual and Small Group", {}),
        *(
            (line, {"carrier": "Example Plan, Inc.", "naic": "00000"})
            for line in (
                "Company Name & NAIC #: Example Plan, Inc. / 00000",
                "Company Name / NAIC No.: Example Plan, Inc. (NAIC #00000)",
                "Issuer name (NAIC code): Example Plan, Inc. - 00000",
            )
        ),
        ("Average rate change (Table 11, cell AN13): 21.40%", {"average_change": 0.214}),
        ("Average rate change [URRT Wksh 2, line 1.13]: (2%)", {"average_change": -0.02}),
        ("Average rate change, per Table 10 cell AC15: 3%", {"average_change": 0.03}),
        ("Average rate change (2019): 3%", {}),
        ("Average rate change (prior year, Table 10): 3%", {}),
        ("Range of rate change (Table 11, columns AE to AM): 1% to 3%", between(0.01, 0.03)),
        ("Maximum rate change (Table 10, column 9): 9%", {"maximum_change": 0.09}),
        ("Additional annual revenue (Table 8): $1,200", {"added_revenue": 1200}),
        ("Covered lives (Table 10, cell V15): 310", {"lives": 310}),
        ("Number of plans (Table 10): a total of 20", {"plans": 20}),
        ("For 2027 we will offer a total of 20 plans.", {"plans": 20}),
        ("A total of 20 plans will be offered in 2027, up from 18.", {"plans": 20}),
        ("A total of 3 plans will be discontinued.", {}),
        ("We will offer 12 plans on the exchange.", {}),
        ("In Rating Area 3 we will offer 4 plans.", {}),
        ("We currently offer 18 plans.", {}),
    ],
)
def test_wordings(line, figures):
    assert stated(letter(line)) == figures


def test_a_figure_cites_its_page_and_a_missing_one_is_named():
    reading = read(
        pdf("Dear Commissioner:\nOur rate filing.", "Average Rate Change: 4.2%"), "a.pdf"
    )
    assert str(reading.figures[AVERAGE].source) == "a.pdf, page 2"
    assert reading.pages[1] == "Average Rate Change: 4.2%"
    assert "Covered Lives" in reading.tables_missing


def test_word_tables_pages_and_tracked_changes():
    document = docx.Document()
    document.add_paragraph("Dear Commissioner:")
    document.add_page_break()
    table = document.add_table(2, 2)
    for cell, text in zip(
        table._cells, ["Average Rate Change", "4.2%", "Covered Lives", "1,200"], strict=True
    ):
        cell.text = text
    document.save(saved := io.BytesIO())
    revised = with_part(
        saved.getvalue(),
        "word/document.xml",
        lambda xml: xml.replace(
            b"<w:r><w:t>4.2%</w:t></w:r>",
            b"<w:del><w:r><w:delText>4.2%</w:delText></w:r></w:del>"
            b"<w:ins><w:r><w:t>3.9%</w:t></w:r></w:ins>",
        ),
    )
    reading = read(revised)
    assert stated(reading) == {"average_change": 0.039, "lives": 1200}
    assert reading.figures[LIVES].source.page == 2


def test_long_text_is_cut_into_pages_without_loss():
    text = MEMORANDUM * 40
    reading = read(text.encode("utf-16"))
    assert (reading.kind, len(reading.pages)) == ("memorandum", 5)
    assert "\n".join(reading.pages) == text.strip()


def test_a_scan_says_so_and_can_still_be_the_cover_letter():
    assert "probably a scan" in read(pdf("")).notes[0]
    typed = with_typed_figures(read(pdf(""), kind="cover-letter"), {"lives": "1,200"})
    assert Bundle([typed]).figures.number(LIVES) == 1200


def test_a_locked_pdf_says_so():
    assert "password" in read(pdf("Dear Commissioner:", encrypt="secret")).error


def test_an_answer_to_objections_is_not_the_cover_letter():
    text = "Dear Commissioner:\nIn response to your letter on our rate filing:\nCovered lives: 9"
    assert read(text.encode()).kind == "supporting"


def test_enclosures_do_not_end_a_letter():
    reading = letter("Actuarial Memorandum", "Rate Change Summary", "Covered lives: 9")
    assert (stated(reading), reading.notes) == ({"lives": 9}, [])


def test_a_redacted_copy_agrees_with_its_original():
    full = letter("Average rate change: -7.98%", "Covered lives: 9", name="full.txt")
    redacted = letter("Average rate change: -8.0%", "Covered lives: [REDACTED]")
    bundle = Bundle([redacted, full])
    assert (bundle.figures.number(AVERAGE), bundle.figures.number(LIVES)) == (-0.0798, 9)
    assert "also full.txt" in bundle.documents[0].notes[0]


def test_letters_that_differ_are_not_chosen_between_and_fail_nothing():
    initial = letter("Average rate change: 2.8%", "Covered lives: 9", name="may.txt")
    revised = letter("Average rate change: -8.0%", name="july.txt")
    memoranda = [read(MEMORANDUM.encode(), name) for name in ("full.txt", "redacted.txt")]
    bundle = Bundle([initial, revised, *memoranda])
    assert not any(document.error for document in bundle.documents)
    assert len(bundle.documents_of("memorandum")) == 2
    assert (bundle.figures.get(AVERAGE), bundle.figures.get(LIVES)) == (None, None)
    assert (
        "2.80% (may.txt, page 1) and -8.00% (july.txt, page 1)" in bundle.figures.disputed[AVERAGE]
    )
    assert load_figures(dump_figures(bundle.figures)).disputed == bundle.figures.disputed

    settled = Bundle([initial, with_typed_figures(revised, {"average_change": "-8%"})])
    assert settled.figures.number(AVERAGE) == -0.08
    assert AVERAGE not in settled.figures.disputed


def test_a_typed_figure_is_marked_and_names_what_it_replaces():
    original = letter("Average rate change: 2.8%")
    typed = with_typed_figures(original, {"average_change": "(3.50%)", "lives": " "})
    figure = load_figures(dump_figures(Bundle([typed]).figures)).get(AVERAGE)
    assert (figure.value, figure.source.typed) == (-0.035, True)
    assert figure.precision == pytest.approx(0.00005)
    assert "in place of 2.80% (page 1)" in typed.notes[-1]
    assert not original.figures[AVERAGE].source.typed


def test_every_bad_entry_is_named():
    entries = {
        "average_change": "7.88",
        "lives": "12.5",
        "plans": "-",
        "added_revenue": "a lot",
        "effective_date": "31/12/2024",
        "issuer_id": "123",
        "market": "large group",
        "colour": "blue",
    }
    with pytest.raises(BadEntries) as raised:
        with_typed_figures(letter(), entries)
    assert set(raised.value.errors) == set(entries)
    assert "a percentage with its % sign" in raised.value.errors["average_change"]
