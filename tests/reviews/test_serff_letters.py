"""Letters that go through SERFF, and answers that come back that way."""

import io
from datetime import timedelta

import docx
import pytest

from filings.errors import Refused
from filings.templatetags.dates import day
from ratecalc.reading.intake.uploads import Upload
from reviews import pdf
from reviews.models.rounds import Attachment
from reviews.rounds.letter_pdf import letter_pdf
from reviews.rounds.letter_text import letter_text, plain_objection
from reviews.rounds.letter_word import letter_docx
from reviews.rounds.wording import form_of
from reviews.services import responses
from reviews.services.extensions import extend_answers
from reviews.services.letter_form import set_form
from reviews.services.letters import begin_letter, send_letter
from reviews.services.recorded_answers import read_response, record_answers
from tests.support.application.app import actuary_of, pages_as, sent
from tests.support.application.rounds import INITIAL, again, sent_letter
from tests.support.files.documents import pdf_text


def test_every_form_of_a_letter_has_the_chosen_words(reviewer, supervisor):
    submission = sent(INITIAL)
    letter = begin_letter(reviewer, submission)
    for closing, why in (("By {date}.", "not a blank"), ("Answer in Ratedesk.", "through SERFF")):
        with pytest.raises(Refused, match=why):
            set_form(reviewer, letter, 0, through_serff=True, closing=closing)
    chosen = {
        "addressee": "Attention: the Chief Actuary",
        "serff_number": "UPMC-999999999",
        "opening": "We have read submission {submission}.",
        "signature": "Actuarial Review Division",
    }
    set_form(reviewer, letter, 0, through_serff=True, make_usual=True, **chosen)
    letter = again(send_letter(reviewer, letter))
    word = " ".join(p.text for p in docx.Document(io.BytesIO(letter_docx(letter))).paragraphs)
    page = pages_as(reviewer).get(letter.get_absolute_url()).text
    for text in (pdf_text(letter_pdf(letter)), word, letter_text(letter), page):
        for words in (*chosen.values(), "Please answer through SERFF by"):
            assert words.replace("{submission}", "1") in text
        assert "in Ratedesk" not in text
    assert letter_text(letter).isascii()

    following = begin_letter(supervisor, submission)
    assert form_of(following, supervisor).signature == ""
    kept = form_of(following, reviewer)._asdict()
    assert {name: kept[name] for name in chosen} == chosen


def test_the_issuer_sees_an_extension_on_the_letters_page(reviewer):
    letter = sent_letter(sent(INITIAL))
    until = letter.due_date + timedelta(9)
    extend_answers(reviewer, letter.filing, until, "Data is late")
    page = pages_as(actuary_of(INITIAL)).get(letter.get_absolute_url()).text
    assert f"has since been extended to {day(until)}" in page
    assert "Data is late" in page


def test_a_response_letter_is_split_confirmed_and_recorded(reviewer):
    letter, actuary = sent_letter(sent(INITIAL)), actuary_of(INITIAL)
    objections = list(letter.objections.all())
    responses.save_answer(actuary, objections[0], 0, "A private thought")
    responses.attach(actuary, objections[0], [Upload("private.txt", b"Private")])
    said = {each.number: f"We stand by point {each.number}." for each in objections}
    body = "\n\n".join(f"{plain_objection(each)}\n\n{said[each.number]}" for each in objections)
    file = Upload("response.pdf", pdf.document("Response", pdf.paragraphs(f"{body}\n\nSincerely,")))
    found = read_response(reviewer, letter, [file])
    assert all(text in found[number] for number, text in said.items())
    assert found[1] == said[1]
    assert again(letter).is_open

    with pytest.raises(Refused, match="Fill in objection 1"):
        record_answers(reviewer, letter, said | {1: " "})
    letter = again(record_answers(reviewer, letter, said))
    assert (letter.state, letter.filing.status) == ("answered", "under_review")
    assert "on behalf of UPMC" in letter.filing.events.last().text
    assert [file.name for file in Attachment.objects.visible_to(reviewer)] == ["response.pdf"]
    for person, sees in ((actuary, True), (reviewer, False)):
        events = letter.filing.events.visible_to(person)
        assert events.filter(text__contains="A private thought").exists() == sees
