"""What a stored database must still hold, and show, after any migration."""

import json
from datetime import timedelta

from django.conf import settings

from filings.models.analyses import Analysis, Finding
from filings.models.events import Event
from filings.models.people import User
from filings.stored import figures_of
from reviews.models.reviews import Review
from reviews.models.rounds import Objection, Response
from tests.support.application.app import api_as, pages_as

_HOST = {"Host": "127.0.0.1"}


def contents():
    rates = api_as(User.objects.get(username="supervisor")).get("/api/v1/rates/", headers=_HOST)
    filed = ("plan_id", "rating_area", "effective_date", "ages", "non_tobacco", "tobacco")
    return {
        "rates": [
            [rate[name] for name in filed] for rate in json.loads(rates.getvalue())["results"]
        ],
        "figures": [
            len(list(figures_of(analysis))) for analysis in Analysis.objects.filter(status="done")
        ],
        "findings": list(Finding.objects.values_list("message", flat=True)),
        "objections": list(Objection.objects.order_by("pk").values_list("text", flat=True)),
        "answers": list(Response.objects.order_by("pk").values_list("text", flat=True)),
        "events": list(Event.objects.values_list("text", flat=True)),
    }


def opens(username, url):
    client = (api_as if url.startswith("/api/") else pages_as)(User.objects.get(username=username))
    return client.get(url, headers=_HOST).status_code == 200


def verify():
    kept = json.loads((settings.DATA_DIR / "contents.json").read_text())
    for name, found in contents().items():
        assert found, name
        assert found == kept[name], name
    for review in Review.objects.all():
        assert review.keeps_receipt
        assert review.comment_ends == review.received_on + timedelta(30)
    closed = [url for url, username in kept["pages"].items() if not opens(username, url)]
    assert not closed, closed
    print(f"{len(kept['pages'])} pages opened")
