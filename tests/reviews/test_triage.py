import io

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied

from filings.errors import Refused
from reviews.findings.triage import changes_since, to_object, triaged
from reviews.models.triage import Verdict
from reviews.services.triage import assess, explain
from tests.support.application.app import actuary_of, api_as, draft, pages_as, sent
from tests.support.application.decisions import approve
from tests.support.engine.filings import uploads_of, with_cells

pytestmark = pytest.mark.django_db

INITIAL, REVISED = "upmc-2019-initial", "upmc-2019-revised"
REASON = "=Three members; immaterial <b>"


def cost_sharing(submission):
    """Table 2b's cost sharing, which is wrong in both of UPMC's submissions."""
    return next(entry for entry in triaged(submission) if entry.finding.rule == "arithmetic")


def dismiss(reviewer, submission):
    assess(reviewer, submission, [cost_sharing(submission).finding.pk], Verdict.DISMISSED, REASON)


def test_findings_are_new_still_open_or_fixed():
    initial = sent(INITIAL)
    revised = sent(REVISED, initial.filing)
    assert (cost_sharing(initial).is_new, cost_sharing(revised).is_new) == (None, False)
    fixed = {finding["rule"] for finding in changes_since(initial, revised).fixed}
    assert {"tie.index-rate", "tie.consumer-factors"} <= fixed


def test_a_dismissal_carries_forward_only_while_the_figures_stay(reviewer):
    initial = sent(INITIAL)
    dismiss(reviewer, initial)
    same = cost_sharing(sent(REVISED, initial.filing))
    assert (same.verdict, same.reason) == (Verdict.DISMISSED, REASON)

    place = same.finding.cells[0]
    exhibits = next(upload for upload in uploads_of(REVISED) if upload.name == place["file"])
    changed = with_cells(exhibits, {(place["sheet"], place["cell"]): 100_000_000})
    moved = cost_sharing(sent(REVISED, initial.filing, [changed]))
    assert (moved.verdict, moved.lapsed.text) == (Verdict.NONE, REASON)


def test_a_letter_takes_the_accepted_findings_or_all_that_are_not_dismissed(reviewer):
    submission = sent(INITIAL)
    dismiss(reviewer, submission)
    proposed = [finding for group in to_object(submission) for finding in group]
    assert "tie.index-rate" in {finding.rule for finding in proposed}
    assert cost_sharing(submission).finding not in proposed
    assess(reviewer, submission, [proposed[0].pk], Verdict.ACCEPTED)
    assert to_object(submission) == [[proposed[0]]]


def test_illegal_verdicts_are_refused(reviewer):
    initial = sent(INITIAL)
    finding = [cost_sharing(initial).finding.pk]
    with pytest.raises(Refused, match="reason"):
        assess(reviewer, initial, finding, Verdict.DISMISSED, " ")
    with pytest.raises(PermissionDenied):
        assess(actuary_of(INITIAL), initial, finding, Verdict.ACCEPTED)
    with pytest.raises(Refused, match="has been sent"):
        explain(actuary_of(INITIAL), initial, finding[0], "Too late")
    revised = sent(REVISED, initial.filing)
    with pytest.raises(Refused, match="newer submission"):
        assess(reviewer, initial, finding, Verdict.ACCEPTED)
    with pytest.raises(Refused, match="Reload"):
        assess(reviewer, revised, finding, Verdict.ACCEPTED)
    approve(revised)
    with pytest.raises(Refused, match="approved"):
        dismiss(reviewer, revised)


def test_the_issuer_never_sees_a_verdict(reviewer):
    submission = sent(INITIAL)
    finding = cost_sharing(submission).finding.pk
    form = {"findings": finding, "verdict": "dismissed", "text": REASON}
    pages_as(reviewer).post(submission.url("remark"), form)

    def seen_by(person):
        pages = pages_as(person)
        book = io.BytesIO(api_as(person).get(submission.url("api:findings-workbook")).getvalue())
        assert pages.get(submission.url("findings-workbook")).status_code == 200
        cells = [cell for row in openpyxl.load_workbook(book)["Findings"] for cell in row]
        assert "f" not in {cell.data_type for cell in cells}
        return [
            "Three members" in pages.get(submission.url("findings")).text,
            "Three members" in api_as(person).get(submission.url("api:findings")).text,
            REASON in [cell.value for cell in cells],
        ]

    assert seen_by(reviewer) == [True] * 3
    assert seen_by(actuary_of(INITIAL)) == [False] * 3


def test_an_explanation_reaches_the_reviewer_only_with_its_submission(reviewer):
    initial = sent(INITIAL)
    revision, api = draft(REVISED, initial.filing), api_as(actuary_of(INITIAL))
    url = revision.url("api:finding-explanation", cost_sharing(revision).finding.pk)
    assert api.put(url, {"text": "It leaves out CSR payments."}).status_code == 204
    assert "leaves out CSR" not in pages_as(reviewer).get(initial.url("findings")).text
    api.post(revision.url("api:submit"))
    assert "leaves out CSR" in pages_as(reviewer).get(revision.url("findings")).text
