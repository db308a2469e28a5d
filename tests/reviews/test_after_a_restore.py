import hashlib
from base64 import b64encode

import pytest
from django.utils import timezone

from reviews.models.restorations import Restoration
from tests.support.application.app import api_as
from tests.support.application.approved import approved, prices, pull, rate_set

RATES = "/api/v1/rates/"


@pytest.fixture
def api(reviewer):
    approved(rate_set(30000), rate_set(31000, area=6))
    return api_as(reviewer)


def restore():
    Restoration.objects.create(backup_made_at=timezone.now())


def test_a_client_that_polls_is_told_to_start_over_and_can_then_go_on(api):
    first = api.get(RATES, {"page_size": 1}).json()
    restore()
    for stale in (api.get(RATES, {"changed_since": first["as_of"]}), api.get(first["next"])):
        assert (stale.status_code, "start over" in stale.json()["detail"]) == (410, True)

    results, page = pull(api, page_size=1)
    assert len(results) == 2
    assert pull(api, changed_since=page["as_of"])[0] == []
    approved(rate_set(32000), rate_set(31000, area=6))
    assert ("320.00", True) in prices(pull(api, changed_since=page["as_of"])[0])


def test_asking_for_everything_by_an_early_date_still_works(api):
    restore()
    assert len(pull(api, changed_since="2015-01-01T00:00:00Z")[0]) == 2


def test_a_csv_says_how_long_it_is_and_gives_its_digest(api):
    answer = api.get(RATES, {"format": "csv"})
    body = answer.getvalue()
    assert int(answer["Content-Length"]) == len(body)
    assert answer["Repr-Digest"] == f"sha-256=:{b64encode(hashlib.sha256(body).digest()).decode()}:"
