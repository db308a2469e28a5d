"""Letters and answers as PDF and Word."""

import io

import docx
import pytest

from reviews import pdf
from reviews.rounds.letter_pdf import answers_pdf, letter_pdf
from reviews.rounds.letter_word import letter_docx
from reviews.services.objections import add_objection
from tests.support.application.app import api_as, pages_as, sent
from tests.support.application.decisions import filed, objected
from tests.support.application.rounds import INITIAL, REVISED, again, answered, sent_letter
from tests.support.files.documents import pdf_text

AWKWARD = '<b>Łódź</b> & <img src="x"/> Δ ≤ 5 − Ж'


def test_typed_text_stays_text_in_every_form(reviewer):
    initial = sent(INITIAL)
    added = add_objection(reviewer, initial, f"a. {AWKWARD}\nb. Bell\x07 \ufffe", AWKWARD)
    assert "DRAFT" in pdf_text(letter_pdf(added.round))
    letter = sent_letter(initial)

    as_pdf = pdf_text(letter_pdf(letter))
    as_word = " ".join(p.text for p in docx.Document(io.BytesIO(letter_docx(letter))).paragraphs)
    for text in (as_pdf, as_word):
        assert text.count(AWKWARD) == 2
        assert all(part in text for part in ("$534.20", "UPMC-131496004", "Market Experience: V32"))
        assert "DRAFT" not in text
    assert "<b>Łódź" not in pages_as(reviewer).get(letter.get_absolute_url()).text

    before = letter_pdf(letter)
    answers = pdf_text(answers_pdf(answered(letter, REVISED)))
    assert answers.count("We stand by it.") == letter.objections.count()
    assert "Profit 4 Not explained." in answers
    assert letter_pdf(again(letter)) == before


def test_a_character_that_the_font_lacks_is_named():
    assert "[U+4E2D] 2" in pdf_text(pdf.document("Title", [pdf.paragraph("中 \uff12")]))


def test_text_longer_than_a_page_is_set_in_full():
    long = "word " * 2000 + "x" * 300 + " end"
    story = [*pdf.paragraphs(long), pdf.table(["Why"], [[long]]), pdf.facts([("Why", long)])]
    text = pdf_text(pdf.document("Title", story, footer="foot " * 100))
    assert (text.count("word"), text.count("end")) == (6000, 3)


@pytest.mark.parametrize(("form", "extension"), [("pdf", "pdf"), ("word", "docx")])
def test_the_page_and_the_api_name_a_letter_alike(form, extension, reviewer):
    letter = objected(filed())
    downloads = (
        pages_as(reviewer).get(letter.url(f"letter-{form}")),
        api_as(reviewer).get(f"/api/v1/filings/{letter.filing_id}/rounds/1/{form}/"),
    )
    name = f"Letter 1, Keystone Health Plan Central, individual 2030.{extension}"
    assert [each.filename for each in downloads] == [name, name]
