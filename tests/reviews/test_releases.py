from datetime import timedelta

from django.utils import timezone

from reviews.models.approved_rates import ApprovedRate
from reviews.models.publication import public_since
from tests.support.app import sent
from tests.support.decisions import approve
from tests.support.publication import release


def published_at():
    rates = ApprovedRate.objects.annotate(since=public_since("approved_at"))
    return set(rates.values_list("since", flat=True))


def test_rates_are_public_from_the_first_final_release_of_their_market_after_approval(db):
    submission = sent("khpc-2020")
    release(2020)
    approve(submission)
    release(2020, stage="proposed")
    release(2020, "small_group")
    release(2021)
    release(2020, at=timezone.now() + timedelta(hours=1))
    assert published_at() == {None}
    first, _ = release(2020), release(2020)
    assert published_at() == {first.at}
