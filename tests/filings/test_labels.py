"""The Department says what a label means: who may, for whom, and what changes."""

import json

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from filings.errors import Refused
from filings.models.events import Event, EventKind
from filings.models.filings import Filing, Status
from filings.models.labels import BlankTemplate, Mapping, Reach
from filings.models.people import Role
from filings.services.drafts import start_filing
from filings.services.labels import map_label, undo_mapping
from ratecalc.reading.label_file import parse_mappings
from reviews.findings.triage import to_object
from tests.support.application.app import actuary_of, api_as, fresh, pages_as, run_jobs, sent, user
from tests.support.engine.relabelled import (
    AS_A_FACTOR,
    NEW_FACTOR,
    blank_exhibits,
    uploads_with_new_factor,
)
from tests.support.engine.rule_cases import KHPC

pytestmark = pytest.mark.django_db
IGNORED = AS_A_FACTOR._replace(meaning="ignore")


@pytest.fixture
def waiting():
    return sent(KHPC, uploads=uploads_with_new_factor())


@pytest.fixture
def people():
    return user("reviewer", Role.REVIEWER), user("supervisor", Role.SUPERVISOR)


def analysed(submission):
    run_jobs()
    return fresh(submission).analysis.report


def test_a_mapping_is_previewed_applied_logged_exported_and_undone(waiting, people):
    api, below = api_as(people[0]), f"/api/v1/filings/{waiting.filing_id}/submissions/1/labels/"
    assert "reading.unrecognized" not in {f.rule for cause in to_object(waiting) for f in cause}
    assert api.get(below).json()["labels"][0]["text"] == NEW_FACTOR

    seen = api.post(below, AS_A_FACTOR._asdict(), format="json").json()
    assert seen["headlines"][0] == {
        "label": "Index rate",
        "filed": "$436.86",
        "before": "Not recomputed",
        "after": "$436.86",
    }
    # The sample raises this one as filed. It waited on the doubt.
    assert [each["rule"] for each in seen["raised"]] == ["review.paid-to-allowed"]
    assert seen["doubts"] == []
    assert "arithmetic" in seen["now_run"]
    assert not Mapping.objects.exists()

    body = AS_A_FACTOR._asdict() | {"reach": "filing", "filing": waiting.filing_id}
    made, again = (api.post("/api/v1/labels/", body, format="json").json() for _ in range(2))
    assert made == again
    report = analysed(waiting)
    assert (report["not_recomputed"], report["labels"]) == ({}, [AS_A_FACTOR._asdict()])
    assert list(parse_mappings(api.get(f"{below}file/").getvalue())) == [AS_A_FACTOR]
    assert json.loads(api.get("/api/v1/labels/file/").getvalue())["labels"] == []

    assert api.delete(f"/api/v1/labels/{made['id']}/").status_code == 204
    assert api.delete(f"/api/v1/labels/{made['id']}/").status_code == 409
    assert NEW_FACTOR in analysed(waiting)["not_recomputed"]["index_rate"]
    logged = Event.objects.filter(kind__in=[EventKind.LABEL_MAPPED, EventKind.LABEL_UNMAPPED])
    assert [NEW_FACTOR in event.text for event in logged] == [True, True]
    assert not logged.visible_to(actuary_of(KHPC)).exists()


def test_the_narrower_mapping_holds_and_a_decided_filing_keeps_its_reading(waiting, people):
    (reviewer, supervisor), filing = people, waiting.filing
    for reach in (Reach.ISSUER, Reach.ALL):
        with pytest.raises(PermissionDenied):
            map_label(reviewer, AS_A_FACTOR, reach, filing)
    with pytest.raises(Refused, match="cannot mean"):
        map_label(reviewer, AS_A_FACTOR._replace(meaning="pa.t6.profit"), Reach.FILING, filing)
    issuers = map_label(supervisor, AS_A_FACTOR, Reach.ISSUER, filing)
    map_label(supervisor, IGNORED, Reach.ALL, None)
    assert analysed(waiting)["labels"] == [AS_A_FACTOR._asdict()]
    other = Filing(pk=0, carrier=actuary_of("62560").carriers.get())
    assert list(Mapping.objects.reaching(other).for_readers()) == [IGNORED]

    Filing.objects.update(status=Status.DISAPPROVED)
    undo_mapping(supervisor, issuers)
    assert analysed(waiting)["labels"] == [AS_A_FACTOR._asdict()]
    with pytest.raises(Refused, match="decided"):
        map_label(reviewer, IGNORED, Reach.FILING, filing)


def test_the_filings_pages_open_with_a_doubt_and_with_an_added_line(waiting, people):
    pages, routes = pages_as(people[0]), "development development-workbook what-if second-opinion"
    asked = {"place": AS_A_FACTOR.place, "label": NEW_FACTOR}
    assert "Best guesses" in pages.get(waiting.url("labels"), asked).text
    for _ in range(2):
        assert {pages.get(waiting.url(each)).status_code for each in routes.split()} == {200}
        map_label(people[0], AS_A_FACTOR, Reach.FILING, waiting.filing)
        run_jobs()
    explained = pages.get(waiting.url("explanation"), {"figure": "pa.t5.adjusted[experience]"})
    assert NEW_FACTOR in explained.text


def test_a_blank_template_is_settled_before_any_filing(people):
    pages = pages_as(people[1])
    wrong = pages.post("/labels/", {"file": SimpleUploadedFile("notes.txt", b"Notes")})
    assert "neither a URRT nor the PA exhibits" in wrong.text
    listed = pages.post("/labels/", {"file": SimpleUploadedFile(*blank_exhibits())}, follow=True)
    assert NEW_FACTOR in listed.text
    address = BlankTemplate.objects.get().get_absolute_url()
    settled = pages.post(address, AS_A_FACTOR._asdict() | {"reach": "all"}, follow=True)
    assert "Every label in its tables is known or mapped" in settled.text
    assert sent(KHPC, uploads=uploads_with_new_factor()).analysis.report["not_recomputed"] == {}


def test_a_draft_is_read_with_the_mappings_of_the_carrier_that_its_files_name(people):
    actuary, theirs = actuary_of("33871"), actuary_of(KHPC).carriers.get()
    begun = start_filing(actuary, uploads_with_new_factor())
    actuary.carriers.add(theirs)
    Mapping.objects.create(**AS_A_FACTOR._asdict(), carrier=theirs, made_by=people[1])
    assert analysed(begun)["labels"] == [AS_A_FACTOR._asdict()]
    assert begun.analyses.count() == 2
