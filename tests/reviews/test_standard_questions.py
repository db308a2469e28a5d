"""The standard questions and the checklist that go with a filing."""

import pytest

from filings.errors import Refused
from filings.services.submitting import submit
from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.pa_plans import T13
from reviews import pdf
from reviews.rounds.drafting import next_letter, proposed
from reviews.services.letters import begin_letter, update_letter
from reviews.services.standard import save_lists, type_answers
from reviews.standard.answers import UNANSWERED, answers_of
from reviews.standard.checklist import checklist_of
from reviews.standard.contradictions import contradictions
from reviews.standard.lists import lists_for
from tests.support.application.app import actuary_of, draft, fresh, sent
from tests.support.engine.filings import uploads_of, with_cells
from tests.support.files.folders import OUTSIDE, needs_outside
from tests.support.files.marked_files import generated

KHPE = "khpe-2024"
MOVED = Figures(
    Figure(field.key("8"), value, Source("exhibits.xlsx", "V", "C1"), 0.0005)
    for field, value in ((T13.current, 1.0), (T13.proposed, 1.04))
)


def asked(submission):
    return [each for each in proposed(next_letter(submission)) if not each.findings]


@needs_outside
@pytest.mark.django_db
@pytest.mark.parametrize("form", ["txt", "pdf"])
def test_an_issuers_own_answers_and_checklist_are_read(form):
    lines = (OUTSIDE / "pa-text" / "khpe-2024-individual.txt").read_text().split("\n")[1398:]
    data = "\n".join(lines).encode()
    if form == "pdf":
        data = pdf.document("Filing", [pdf.paragraph(line) for line in lines if line.strip()])
    submission = sent(KHPE, uploads=[*uploads_of(KHPE), Upload(f"more.{form}", data)])
    answers = answers_of(submission)
    assert [each.state for each in answers] == ["answered"] * 11
    assert answers[0].text.startswith("We do not project that 2024 membership will differ")
    assert "Please confirm" not in " ".join(each.text for each in answers)
    assert asked(submission) == []
    ticks = {line.item.title: (line.basis, *line.ticked) for line in checklist_of(submission)}
    assert ticks["Part III: federal actuarial memorandum"] == ("filed", True, True, "30-38", True)
    assert ticks["Experience period claims and premium"] == ("filed", True, False, "5-6", None)
    assert ticks["Part II: consumer justification"][:2] == ("found", False)
    assert sum(tick[0] == "filed" for tick in ticks.values()) == len(ticks) - 1


def test_the_first_letter_asks_only_what_is_unanswered(reviewer):
    text = (
        "Standard Questions\n1. Membership\nPlease explain any change.\nIt is steady.\n"
        "2. Retention\nPlease confirm the tax rate.\n3. Pricing AVs\nOne pool is used."
    )
    begun = draft(KHPE, uploads=[*uploads_of(KHPE), Upload("answers.txt", text.encode())])
    actuary, done = actuary_of(KHPE), ("membership", "pricing-avs", "retention", "trend")
    keys = [each.key for each in lists_for(2024).questions if each.key not in done]
    type_answers(actuary, begun, 0, dict.fromkeys(keys, "See the memorandum."))
    submission = fresh(submit(actuary, begun))
    (objection,) = asked(submission)
    assert (objection.title, objection.text.count("Question ")) == (UNANSWERED, 1)
    assert "a. Question 5, Retention." in objection.text
    with pytest.raises(Refused, match="can no longer change"):
        type_answers(actuary, submission, 1, {"retention": "Late"})

    letter = begin_letter(reviewer, submission)
    before = list(letter.objections.values_list("title", flat=True))
    assert (
        list(update_letter(reviewer, letter).objections.values_list("title", flat=True)) == before
    )
    revision = draft(KHPE, submission.filing, [Upload("note.txt", b"A note")])
    type_answers(actuary, revision, 0, {"retention": "Confirmed."})
    submit(actuary, revision)
    assert not update_letter(reviewer, letter).objections.filter(title=UNANSWERED).exists()


@pytest.mark.django_db
def test_answers_that_cannot_be_made_out_are_not_asked_for():
    scan = Upload("Standard_Questions.pdf", pdf.document("", [pdf.paragraph("See over")]))
    submission = sent(KHPE, uploads=[*uploads_of(KHPE), scan])
    assert answers_of(submission)[0].state == "not read"
    assert asked(submission) == []
    found = {line.item.title: line.found for line in checklist_of(submission)}
    assert found["Part I: Unified Rate Review Template"] == ["urrt.xlsx"]
    assert "Table 6" in found["Retention items"]


@pytest.mark.parametrize(
    ("answer", "is_contradicted"),
    [
        ("Area factors are unchanged.", True),
        ("The proposed geographic factors are the same as those used in the previous year.", True),
        ("We have not changed the rating area factors.", True),
        ("N/A", True),
        ("Network factors are unchanged. Area factors were updated from a new study.", False),
        ("Area factors are unchanged except in area 8.", False),
        ("The method for area factors is the same as last year.", False),
        ("The area factors are not the same as last year.", False),
        ("See Exhibit Q.", False),
    ],
)
def test_only_a_plain_claim_is_held_to_the_files(answer, is_contradicted):
    facts = [each.fact for each in contradictions("factors", answer, MOVED)]
    assert facts == ["Table 13 moves area 8 from 1.000 to 1.040"] * is_contradicted


def test_an_answer_that_the_files_contradict_is_raised_once(db):
    files = generated("00103", 2027, "small_group", 1)[0]
    exhibits = Upload("pa-exhibits.xlsx", files["pa-exhibits.xlsx"])
    factor = next(
        f for f in read_document(exhibits).figures.values() if f.key.field == T13.current.id
    )
    files[exhibits.name] = with_cells(
        exhibits, {(factor.source.sheet, factor.source.cell): 0.5}
    ).data
    begun = draft("00103", uploads=list(map(Upload._make, files.items())))
    assert {each.state for each in answers_of(begun)} == {"answered"}
    type_answers(actuary_of("00103"), begun, 0, {"factors": "Area factors are unchanged."})
    objections = proposed(next_letter(fresh(submit(actuary_of("00103"), begun))))
    (raised,) = [each for each in objections if "from 0.500 to" in each.text]
    assert "standard question 8 says “Area factors are unchanged”" in raised.text


def test_a_years_lists_hold_until_a_later_year_has_its_own(reviewer):
    assert [len(lists_for(year).questions) for year in (2023, 2024, 2028)] == [0, 11, 11]
    save_lists(reviewer, 2028, 0, [{"title": "Tariffs", "text": "Please give their effect."}], [])
    assert [len(lists_for(year).questions) for year in (2027, 2028, 2030)] == [11, 1, 1]
    with pytest.raises(Refused, match="Someone else"):
        save_lists(reviewer, 2028, 0, [], [])
