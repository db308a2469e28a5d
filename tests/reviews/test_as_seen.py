"""Letters, answers and decisions go as their sender saw them, and a refusal costs no text."""

import pytest
from django.db.models import F, Value
from django.db.models.functions import Replace

from filings.jobs.queue import request_analysis
from ratecalc.reading.intake.uploads import Upload
from reviews.desk.search import search
from reviews.models.decisions import Outcome
from reviews.models.rounds import Objection
from reviews.models.triage import Verdict
from reviews.rounds.cautions import cautions
from reviews.rounds.drafting import left_out
from reviews.services import letters, objections, responses
from reviews.services.decisions import open_errors
from reviews.services.reopening import reopen
from reviews.services.triage import assess
from reviews.services.working_papers import recommend
from tests.support.application.app import actuary_of, api_as, draft, fresh, pages_as, run_jobs, sent
from tests.support.application.decisions import approve, in_days
from tests.support.application.pages import hidden, link, words
from tests.support.application.rounds import INITIAL, again, answered, sent_letter, write_answers


@pytest.fixture
def initial(db):
    return sent(INITIAL)


def edited(reviewer, letter, holding="$534.20"):
    objection = letter.objections.filter(text__contains=holding).first()
    text = f"{objection.text} Kindly explain."
    return objections.edit_objection(reviewer, objection, objection.version, objection.title, text)


def findings_of(objection):
    found = objection.round.submission.analysis.findings.all()
    return [each.pk for each in found if each.identity in objection.identities]


def test_a_finding_accepted_after_the_draft_was_begun_is_pointed_out(initial, reviewer):
    assess(reviewer, initial, [open_errors(initial)[0].pk], Verdict.ACCEPTED)
    letter, pages = letters.begin_letter(reviewer, initial), pages_as(reviewer)
    assert cautions(letter) == []
    form = {"due_date": in_days(14), "seen": hidden(pages.get(letter.url("send-letter")), "seen")}
    late = left_out(letter, letter.objections.all())[0][0]
    assess(reviewer, initial, [late.pk], Verdict.ACCEPTED)

    pages.post(letter.url("send-letter"), form)
    assert again(letter).is_draft
    for route in ("send-letter", "letter"):
        assert "is accepted, but is not in the letter" in words(pages.get(letter.url(route)))
    objections.add_finding(reviewer, initial, late.pk)
    assert cautions(letter) == []


def test_an_edited_objection_to_a_dismissed_finding_is_warned_of(initial, reviewer):
    letter = letters.begin_letter(reviewer, initial)
    objection = edited(reviewer, letter)
    assess(reviewer, initial, findings_of(objection), Verdict.DISMISSED, "A slip of ours.")
    page = pages_as(reviewer).get(letter.url("send-letter"))
    assert "which has been dismissed" in words(page)
    assert "Send the letter despite" in page.text
    listed = api_as(reviewer).get(f"/api/v1/filings/{initial.filing_id}/rounds/1/").json()
    assert listed["cautions"][0].startswith(f"Objection {objection.number} is about")


def test_an_edited_objection_is_stale_until_its_old_figure_is_gone(initial, reviewer):
    letter, pages = letters.begin_letter(reviewer, initial), pages_as(reviewer)
    objection = edited(reviewer, letter)
    assert cautions(letter) == []
    moved = Replace(F("message"), Value("$534.20"), Value("$540.00"))
    initial.analysis.findings.update(message=moved)

    page = words(pages.post(letter.url("update-letter"), follow=True))
    assert f"Stale. Objection {objection.number} gives $534.20" in page
    assert "up to date" not in page
    objection.refresh_from_db()
    text = objection.text.replace("$534.20", "$540.00")
    objections.edit_objection(reviewer, objection, objection.version, objection.title, text)
    assert cautions(again(letter)) == []


def test_an_unedited_objection_whose_dollars_moved_is_not_sent(initial, reviewer):
    valued = initial.analysis.findings.filter(severity="error")
    valued.update(dollars=70_000, impact="That is $70,000 a year.")
    letter = letters.begin_letter(reviewer, initial)
    valued.update(dollars=90_000, impact="That is $90,000 a year.")
    assert "Update the draft" in letters.sending_obstacles(letter)[0]
    assert letters.sending_obstacles(letters.update_letter(reviewer, letter)) == []


def test_answers_go_as_seen_although_their_author_typed_on(initial):
    letter, actuary = sent_letter(initial), actuary_of(INITIAL)
    write_answers(letter)
    (first, second, *_), pages = letter.objections.all(), pages_as(actuary)
    seen = hidden(pages.get(letter.url("letter")), "fingerprint")
    own = {"version": 1, "text": "Typed on."}
    saved = pages.post(
        letter.url("answer-objection", first.pk), own, HTTP_ACCEPT="application/json"
    )
    seen[0] = saved.json()["fingerprint"]
    responses.save_answer(actuary, second, 1, "A colleague's words.")

    def send():
        return pages.post(letter.url("send-answers"), {"fingerprint": seen}, follow=True)

    assert "you saw it. The answer to objection 2 has changed." in words(send())
    responses.save_answer(actuary, second, 2, "We stand by it.")
    assert "have been sent" in words(send())


def test_answers_stop_when_the_revision_that_goes_with_them_has_changed(initial):
    letter, pages = sent_letter(initial), pages_as(actuary_of(INITIAL))
    write_answers(letter)
    revision = draft(INITIAL, initial.filing, [Upload("a.txt", b"A")])

    def form():
        page = pages.get(revision.url("draft"))
        return {
            name: hidden(page, name)[0] for name in ("revision", "revision_seen", "fingerprint")
        }

    stale = form()
    draft(INITIAL, initial.filing, [Upload("b.txt", b"B")])
    assert "b.txt is new" in words(pages.post(letter.url("send-answers"), stale, follow=True))
    pages.post(letter.url("send-answers"), form())
    assert again(letter).revision == revision


def test_two_attachments_of_one_name_are_both_kept(initial):
    objection = sent_letter(initial).objections.first()
    for data in (b"One", b"One", b"Two"):
        response = responses.attach(actuary_of(INITIAL), objection, [Upload("tax.txt", data)])
    assert {each.name for each in response.attachments.current()} == {"tax.txt", "tax (2).txt"}


def test_following_up_one_answer_marks_no_other(initial, reviewer):
    letter, pages = answered(sent_letter(initial)), pages_as(reviewer)
    first = letter.objections.first()
    page = pages.post(letter.url("follow-up-objection", first.pk), {"note": "Why?"}, follow=True)
    assert words(page).count("To be followed up") == 1
    sequel = Objection.objects.get(follows__isnull=False)
    assert "Objection 2 of letter 1 still stands" in str(cautions(sequel.round))
    left = letter.objections.count() - 1
    assert f"{left} objections to settle" in words(pages.get(initial.url("summary")))


def approval(page):
    form = page.context["moves"]["decide"]
    waivers = {name: f"Waiver {at}." for at, name in enumerate([*form.causes, *form.gaps])}
    said = {"move": "decide", "outcome": "approved", "reasons": "Our reasons."}
    return said | waivers | {"fingerprint": hidden(page, "fingerprint")}


def test_an_approval_stops_at_what_arrived_unseen(initial, reviewer, supervisor):
    pages, api, here = pages_as(supervisor), api_as(supervisor), initial.url("decision")
    address = f"/api/v1/filings/{initial.filing_id}/submissions/1/decision/"
    form, seen = approval(pages.get(here)), api.get(address).json()["fingerprint"]
    recommend(reviewer, initial, Outcome.DISAPPROVED, "It does not hold.")

    said = {"outcome": "disapproved", "reasons": "No.", "fingerprint": seen}
    assert api.post(address, said, format="json").status_code == 409
    page = pages.post(here, form)
    assert "The recommendation of disapproval is new." in words(page)
    pages.post(here, form | {"fingerprint": hidden(page, "fingerprint")})
    assert fresh(initial).filing.status == "approved"


def test_waivers_and_reasons_outlast_a_new_analysis(initial, reviewer, supervisor):
    pages, here = pages_as(supervisor), initial.url("decision")
    form = approval(pages.get(here))
    typed = [text for name, text in form.items() if name.startswith(("waive-", "reasons"))]

    def refused():
        page = pages.post(here, form)
        assert "Nothing was changed" in words(page)
        assert all(text in words(page) for text in typed)
        return page

    request_analysis(initial)
    refused()
    run_jobs()
    assert not refused().context["moves"]["decide"].carried.left_over
    errors = [error.pk for error in open_errors(fresh(initial))]
    assess(reviewer, initial, errors, Verdict.DISMISSED, "A label.")
    assert "needs no waiver now" in words(refused())


def test_errors_without_a_verdict_are_the_next_step(initial, reviewer):
    pages, errors = pages_as(reviewer), [error.pk for error in open_errors(initial)]
    page = pages.get(initial.url("summary"))
    assert f"Next: {len(errors)} errors have no verdict yet." in words(page)
    assert link(page, "Accept or dismiss them") == initial.url("findings")
    assess(reviewer, initial, errors, Verdict.DISMISSED, "A label.")
    page = words(pages.get(initial.url("summary")))
    assert "no verdict" not in page
    assert page.index("Dismissed") > page.index("Question")
    assert "Dismissed" not in words(pages_as(actuary_of(INITIAL)).get(initial.url("summary")))


def test_notes_and_reasons_are_found_by_those_who_may_read_them(initial, reviewer, supervisor):
    assess(reviewer, initial, [open_errors(initial)[0].pk], Verdict.DISMISSED, "A quince.")
    recommend(reviewer, initial, Outcome.APPROVED, "A medlar.")
    approve(initial)
    reopen(supervisor, initial.filing, "A damson.")

    def found(person):
        asked = ("quince", "medlar", "damson", '"It holds."', '"does not move a rate"')
        return [bool(search(person, text)) for text in asked]

    assert found(reviewer) == [True] * 5
    assert found(actuary_of(INITIAL)) == [False, False, True, True, True]
    assert found(actuary_of("khpc")) == [False] * 5


def test_a_what_if_does_not_drift_and_asks_before_it_replaces(initial, reviewer):
    pages, here = pages_as(reviewer), initial.url("what-if")
    solved = pages.post(here, {"action": "solve", "solve": "profit", "target": "9.5%"}).context
    boxes = {f"set-{lever.id}": text for lever, text, _ in solved["rows"]}
    assert pages.post(here, boxes).context["outcome"].headline == solved["outcome"].headline

    pages.post(here, boxes | {"action": "save", "name": "Ours"})
    other = {"set-profit": "1%", "name": "Ours"}
    assert "Replace it" in words(pages.post(here, other | {"action": "save"}))
    assert initial.scenarios.get().overrides != {"profit": 0.01}
    pages.post(here, other | {"action": "replace"})
    assert initial.scenarios.get().overrides == {"profit": 0.01}
