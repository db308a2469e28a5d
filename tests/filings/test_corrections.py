"""An actuary corrects a document's kind, and types in what was not read from a letter."""

import pytest

from filings.errors import Refused
from filings.services.corrections import correct_kind, type_figures
from filings.services.drafts import restore_document
from filings.services.submitting import submit
from filings.stored import figures_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.letter import Letter
from tests.support.application.app import actuary_of, api_as, draft, fresh, pages_as, run_jobs, sent
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

SAMPLE = "khpc-2020"
WORKBOOKS = [each for each in uploads_of(SAMPLE) if each.name in ("urrt.xlsx", "pa-exhibits.xlsx")]
NOTE = Upload("note.txt", b"Our rates go up by about five percent.")
AVERAGE = Letter.average_change.key()


@pytest.fixture
def actuary():
    return actuary_of(SAMPLE)


def memorandum(name, title):
    return Upload(name, f"{title}\n{'Trend is seven percent a year. ' * 20}".encode())


def names(submission):
    return {document.name for document in submission.documents.current()}


def test_a_typed_figure_is_checked_marked_and_carried_forward(actuary, reviewer):
    client, begun = pages_as(actuary), draft(SAMPLE, uploads=[*WORKBOOKS, NOTE])
    note = begun.documents.get(name=NOTE.name)
    client.post(begun.url("document-kind", note.pk), {"kind": "cover-letter"})
    run_jobs()
    assert "Type them in" in client.get(begun.url("draft")).text
    client.post(begun.url("document-typed", note.pk), {"average_change": " 5.0% "})
    run_jobs()
    first = submit(actuary, begun)

    revision = sent(SAMPLE, first.filing, [Upload("more.txt", b"More.")])
    for submission in (fresh(first), revision):
        finding = submission.analysis.findings.get(filed=0.05)
        assert finding.cells[0]["cell"] == "typed in by the actuary"
        shown = pages_as(reviewer).get(submission.url("findings")).text
        assert "note.txt, typed in by the actuary</a>" in shown
        letter = submission.documents.get(name=NOTE.name)
        page = pages_as(reviewer).get(letter.get_absolute_url()).text
        for words in ("Kind set by the actuary", "1 figure typed in", "<strong>5.0%</strong>"):
            assert words in page
        assert "Save figures" not in page


def test_what_was_read_stays_beside_what_was_typed_and_returns_when_that_is_cleared(actuary):
    begun = draft(SAMPLE)
    letter = begun.documents.get(kind="cover-letter")
    for entries, counts, typed in (
        ({"average_change": "-7.5%"}, -0.075, -0.075),
        ({}, -0.08, None),
    ):
        type_figures(actuary, letter, entries)
        run_jobs()
        letter.refresh_from_db()
        assert figures_of(fresh(begun).analysis).number(AVERAGE) == counts
        stated = letter.reading["letter"]["average_change"]
        assert (stated["read"], stated["page"], stated["typed"]) == (-0.08, 1, typed)


def test_a_bad_entry_saves_nothing_and_keeps_what_was_typed(actuary):
    begun = draft(SAMPLE)
    letter = begun.documents.get(kind="cover-letter")
    entries = {"average_change": "7.88", "lives": "1,400"}
    page = pages_as(actuary).post(begun.url("document-typed", letter.pk), entries).text
    assert "Enter a percentage with its % sign" in page
    assert 'value="1,400"' in page
    assert begun.documents.get(pk=letter.pk).typed == {}


def test_a_new_letter_does_not_inherit_what_was_typed_for_the_old(actuary):
    begun = draft(SAMPLE)
    type_figures(actuary, begun.documents.get(kind="cover-letter"), {"average_change": "9%"})
    run_jobs()
    letter = next(each for each in uploads_of(SAMPLE) if each.name == "cover-letter.pdf")
    revision = draft(SAMPLE, submit(actuary, begun).filing, [letter._replace(name="new.pdf")])
    assert figures_of(revision.analysis).number(AVERAGE) == -0.08


def test_only_the_actuary_of_a_draft_corrects_it(actuary, reviewer):
    begun = draft(SAMPLE)
    letter, urrt = (begun.documents.get(kind=kind) for kind in ("cover-letter", "urrt"))
    with pytest.raises(Refused, match="only for a cover letter"):
        type_figures(actuary, urrt, {"lives": "1"})
    with pytest.raises(Refused, match="not a kind"):
        correct_kind(actuary, urrt, "poem")
    submit(actuary, begun)
    for route in ("document-kind", "document-typed"):
        url, said = begun.url(route, letter.pk), {"kind": "part-ii", "lives": "1"}
        assert pages_as(reviewer).post(url, said).status_code == 403
        assert pages_as(actuary_of("upmc")).post(url, said).status_code == 404
        assert "has been sent" in pages_as(actuary).post(url, said, follow=True).text
    letter.refresh_from_db()
    assert (letter.chosen_kind, letter.typed) == ("", {})


def test_setting_one_of_two_workbooks_aside_through_the_api(actuary):
    urrt = next(each for each in WORKBOOKS if each.name == "urrt.xlsx")
    api, begun = (
        api_as(actuary),
        draft(SAMPLE, uploads=[*uploads_of(SAMPLE), Upload("2", urrt.data)]),
    )
    url = f"/api/v1/filings/{begun.filing_id}/submissions/1/documents/{{}}/".format
    first, second, letter = (
        url(begun.documents.get(name=name).pk) for name in (urrt.name, "2", "cover-letter.pdf")
    )
    assert "none of them is used" in api.get(first).json()["reading"]["error"]
    assert api.put(f"{second}kind/", {"kind": "supporting"}, format="json").status_code == 200
    for figures, status in (({"lives": "many"}, 400), ({"age": "1"}, 400), ({"lives": "9"}, 200)):
        assert api.put(f"{letter}typed/", {"figures": figures}, format="json").status_code == status
    run_jobs()
    assert api.get(first).json()["reading"]["error"] is None
    assert api.get(letter).json()["reading"]["letter"]["lives"]["typed"] == 9
    assert api.delete(second).status_code == 204
    assert api.put(f"{second}kind/", {"kind": ""}, format="json").status_code == 409
    assert api.post(f"{second}restore/").json()["set_aside"] == ""


def test_a_new_memorandum_replaces_only_its_own_sort_and_what_is_put_back_stays(actuary):
    state, federal = "Pennsylvania Actuarial Memorandum", "Part III Actuarial Memorandum"
    files = [*WORKBOOKS, memorandum("pa.txt", state), memorandum("federal.txt", federal)]
    revision = draft(SAMPLE, sent(SAMPLE, uploads=files).filing, [memorandum("new.txt", state)])
    assert names(revision) & {"pa.txt", "federal.txt"} == {"federal.txt"}
    restore_document(actuary, revision.documents.get(name="pa.txt"))
    run_jobs()
    assert {"pa.txt", "new.txt"} <= names(revision)


def test_correcting_a_kind_brings_back_what_the_file_replaced(actuary):
    revision = draft(SAMPLE, sent(SAMPLE).filing, [NOTE])
    note = revision.documents.get(name=NOTE.name)
    for kind, kept in (("cover-letter", False), ("part-ii", True)):
        correct_kind(actuary, note, kind)
        run_jobs()
        assert ("cover-letter.pdf" in names(revision)) is kept


def test_a_figure_typed_to_agree_with_the_workbooks_is_told_to_the_reviewer(actuary, reviewer):
    words = b"Dear Director,\nOur rate filing.\nAverage Rate Change: 2.8%\nSincerely,"
    begun = draft(SAMPLE, uploads=[*WORKBOOKS, Upload("letter.txt", words)])
    assert begun.analysis.findings.filter(filed=0.028).exists()
    type_figures(actuary, begun.documents.get(name="letter.txt"), {"average_change": "-8.0%"})
    run_jobs()
    submission = submit(actuary, begun)
    assert not submission.analysis.findings.filter(filed=0.028).exists()
    page = pages_as(reviewer).get(submission.url("findings")).text
    assert "Average Rate Change -8.00% (read from the letter as 2.80%)" in page
