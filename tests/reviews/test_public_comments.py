from datetime import timedelta

import pytest
from django.db.models import F

from reviews.models.notifications import Notification
from reviews.models.public_record import Comment
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.application.decisions import backdate
from tests.support.application.publication import decided, filed, release


@pytest.fixture
def filing(db):
    filing = filed("00001", 0.1)
    release(2031, stage="proposed")
    return filing


@pytest.fixture
def comment(client, filing):
    def send(text, address="192.0.2.1", **more):
        url = f"/public/filings/{filing.pk}/"
        return client.post(url, {"text": text, **more}, REMOTE_ADDR=address)

    return send


def test_a_comment_reaches_the_department_and_nobody_else(comment, filing, client, supervisor):
    for _ in range(2):
        assert comment("<b>Too much</b>", county="Erie").status_code == 302
    route = f"/api/v1/filings/{filing.pk}/public-comments/"
    (found,) = api_as(supervisor).get(route).json()["results"]
    assert (found["text"], found["county"]) == ("<b>Too much</b>", "Erie")
    assert Notification.objects.filter(user=supervisor, text__contains="public comment").exists()
    assert api_as(actuary_of("00001")).get(route).status_code == 403
    assert "Too much" not in client.get(f"/public/filings/{filing.pk}/").text
    assert "192.0.2.1" not in str(Comment.objects.values())

    filing.latest.analysis = filing.latest.analyses.create(status="done")
    filing.latest.save()
    tab = filing.latest.url("public")
    assert "&lt;b&gt;Too much&lt;/b&gt;" in pages_as(supervisor).get(tab).text
    assert "Too much" not in pages_as(actuary_of("00001")).get(tab).text


def test_an_address_may_send_five_an_hour_and_keeps_what_it_typed(comment):
    assert {comment(f"Number {n}").status_code for n in range(5)} == {302}
    refused = comment("One more")
    assert (refused.status_code, "One more" in refused.text) == (429, True)
    assert 3500 < int(refused["Retry-After"]) <= 3601
    assert comment("From next door", "192.0.2.2").status_code == 302
    Comment.objects.update(at=F("at") - timedelta(hours=1))
    assert comment("One more").status_code == 302


def test_comments_are_taken_through_the_last_day(comment, filing):
    backdate(filing, 30)
    assert comment("Just in time").status_code == 302
    backdate(filing, 1)
    assert comment("Too late").status_code == 409


def test_the_form_gives_away_no_decision_before_its_release(comment, filing):
    decided(filing)
    assert comment("Not yet known").status_code == 302
    release(2031)
    assert comment("Now known").status_code == 409


@pytest.mark.parametrize("text", ["", " ", "a\0b", "x" * 5001], ids=len)
def test_a_bad_comment_is_a_400(comment, text):
    assert comment(text).status_code == 400
    assert not Comment.objects.exists()
