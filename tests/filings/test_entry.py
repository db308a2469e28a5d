"""The Department entering filings and revisions for an issuer."""

import re
from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from filings.errors import Refused
from filings.models.filings import Filing
from filings.models.people import Carrier
from filings.services.drafts import add_files
from filings.services.entry import begin_entry
from filings.services.submitting import submit
from ratecalc.reading.intake.uploads import Upload
from reviews.services.public_record import supply_version
from reviews.services.reopening import withdraw
from tests.support.application.app import (
    actuary_of,
    api_as,
    as_form_files,
    fresh,
    pages_as,
    run_jobs,
    sent,
)
from tests.support.engine.filings import uploads_of
from tests.support.staged.routes import forms

pytestmark = pytest.mark.django_db

SAMPLE, NOTE = "upmc-2019-initial", Upload("note.txt", b"A note")
TODAY = timezone.localdate()


def begun(reviewer, uploads=None):
    carrier = actuary_of(SAMPLE).carriers.get()
    details = {"serff_number": "UPMC-1", "received_on": date(2018, 5, 21)}
    draft = begin_entry(reviewer, uploads or uploads_of(SAMPLE), carrier=carrier, **details)
    run_jobs()
    return fresh(draft)


def test_a_reviewer_enters_a_filing_through_the_api(reviewer):
    api = api_as(reviewer)
    details = {"issuer_id": "62560", "market": "individual", "effective_date": "2019-01-01"}
    assert "carrier_name" in api.post("/api/v1/filings/", details).json()["issuer_id"][0]
    details |= {"carrier_name": "UPMC", "received_on": TODAY + timedelta(1)}
    assert api.post("/api/v1/filings/", details).status_code == 409
    assert not Carrier.objects.exists()
    made = api.post("/api/v1/filings/", details | {"received_on": "2018-05-21"})
    assert made.status_code == 201
    url = f"/api/v1/filings/{made.json()['id']}/"
    files = as_form_files(uploads_of(SAMPLE))
    assert api.post(f"{url}submissions/", files, format="multipart").status_code == 201
    run_jobs()
    assert api.post(f"{url}submissions/1/submit/").json()["received_on"] == "2018-05-21"
    assert Filing.objects.get().review.received_on == date(2018, 5, 21)
    entered = api.get(f"{url}events/").json()["results"][-1]
    assert (entered["actor"], entered["text"]) == (
        "reviewer",
        "Entered submission 1, received on May 21, 2018 (on behalf of UPMC)",
    )


def test_the_issuer_sees_what_the_department_enters_only_once_it_is_entered(reviewer):
    draft, issuer = begun(reviewer), pages_as(actuary_of(SAMPLE))
    filing = draft.filing
    assert (filing.market, filing.plan_year, filing.serff_number) == ("individual", 2019, "UPMC-1")
    assert issuer.get(filing.get_absolute_url()).status_code == 404
    first = submit(reviewer, draft)
    assert issuer.get(first.url("summary")).status_code == 200
    revision = add_files(reviewer, filing, [NOTE])
    run_jobs()
    assert issuer.get(revision.url("draft")).status_code == 404
    assert b"note.txt" not in issuer.get(first.url("record") + "?show=all").content
    with pytest.raises(Refused, match="The Department is entering a revision"):
        add_files(actuary_of(SAMPLE), filing, [NOTE])
    with pytest.raises(Refused, match="cannot be before 5/21/2018"):
        submit(reviewer, revision, date(2018, 5, 20))
    assert submit(reviewer, revision, date(2018, 7, 2)).day_received == date(2018, 7, 2)

    supply_version(reviewer, first.documents.first(), None)
    withdraw(reviewer, filing, "By letter")
    assert filing.events.last().data == {"on_behalf_of": "62560"}


def test_the_department_never_writes_into_the_issuers_draft(reviewer):
    filing = sent(SAMPLE).filing
    theirs = add_files(actuary_of(SAMPLE), filing, [NOTE])
    with pytest.raises(Refused, match="The issuer is preparing"):
        add_files(reviewer, filing, [Upload("other.txt", b"Other")])
    assert not theirs.documents.filter(name="other.txt").exists()


@pytest.mark.parametrize("uploads", [None, [NOTE]], ids=["read", "unidentified"])
def test_no_page_fails_on_a_draft_that_the_department_holds(supervisor, uploads):
    draft, pages, api = begun(supervisor, uploads), pages_as(supervisor), api_as(supervisor)
    values = {"filing_id": draft.filing_id, "number": 1}
    for name, form in forms().items():
        if (arguments := set(re.findall(r"%\((\w+)\)s", form))) and arguments <= set(values):
            client = api if name.startswith("api:") else pages
            assert client.get(form % values).status_code < 500
    assert str(draft.filing) in pages.get(reverse("home")).text
    assert api.get(reverse("api:queue")).json()["results"][0]["status"] == "draft"
