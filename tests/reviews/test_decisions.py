import pytest
from django.core.exceptions import PermissionDenied

from filings.errors import Refused
from reviews.models.decisions import Outcome
from reviews.services.decisions import decide
from tests.support.app import sent
from tests.support.decisions import approve

pytestmark = pytest.mark.django_db


def test_only_a_supervisor_decides(reviewer):
    with pytest.raises(PermissionDenied):
        decide(reviewer, sent("khpc-2020"), Outcome.APPROVED, "It holds.")


def test_an_earlier_submission_cannot_be_approved():
    initial = sent("upmc-2019-initial")
    sent("upmc-2019-revised", initial.filing)
    with pytest.raises(Refused, match="not the latest"):
        approve(initial)


def test_approval_needs_rates():
    with pytest.raises(Refused, match="no rates table"):
        approve(sent("khpe-2024"))
