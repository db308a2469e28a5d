"""A published packet as an earlier year. Expected values are read off Keystone Central's pages."""

import io
from datetime import date

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from filings.jobs.checking import check
from filings.models.filings import Filing
from filings.printed import figures_in, printout_of
from filings.services import packets
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.packets.scans import is_installed
from ratecalc.reading.sandbox import Sandbox
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_plans import T10, T14
from ratecalc.templates.urrt import Heading
from reviews.history import job
from reviews.history.loading import load_source
from reviews.history.sources import Source
from reviews.models.digests import digest_of
from reviews.models.history import Holds, LoadStage
from tests.support.application.app import actuary_of, api_as, pages_as, run_jobs, user
from tests.support.application.publication import filed, release
from tests.support.engine.edits import edited, put, restate
from tests.support.engine.filings import findings_of
from tests.support.files.folders import OUTSIDE, needs_outside
from tests.support.files.printed import as_scan, small_packet

pytestmark = pytest.mark.django_db

ISSUER, BRONZE = "53789", "53789PA0100008"


def loaded(supervisor, data):
    actuary_of(ISSUER)
    result = load_source(supervisor, Source("packet.txt", [Upload("packet.txt", data)]))
    return Filing.objects.get(pk=result["filing"]).approved.documents.get()


@pytest.fixture
def published(supervisor):
    return loaded(supervisor, (OUTSIDE / "pa-text" / "khpc-2020-individual.txt").read_bytes())


def reviewed(year, rule, *edits):
    """What a rule says of the sample, filed for a later year."""
    start = date(year, 1, 1)
    filing = Filing.objects.filter(effective_date=start).first()
    submission = (filing or filed(ISSUER, 0.01, effective=start)).latest
    readings = edited("khpc-2020", restate("effective_date", start), *edits)
    return " ".join(each.message for each in findings_of(check(submission, readings), rule))


@needs_outside
def test_the_next_year_is_tied_to_confirmed_figures_only(published, supervisor):
    def said(*edits):
        return reviewed(2021, "tie.prior-year", *edits)

    rates = [put(T10.prior_rate.key(f"{ISSUER}PA0100004"), 204.57)]
    assert "Table 10" not in said(*rates, put(T10.prior_rate.key(BRONZE), 298.33))
    assert "has $298.33" in said(*rates, put(T10.prior_rate.key(BRONZE), 310.0))

    # Nothing in the packet bears out its network factor, printed as 1.
    misquoted = put(T14.current.key("HMO"), 1.8)
    assert "Table 14" not in said(misquoted)
    key = str(T14.proposed.key("HMO"))
    (factor,) = (each for each in figures_in(printout_of(published)) if each.key == key)
    packets.check_figures(supervisor, published, {factor.id: ""})
    run_jobs()
    assert "has 1.000 in Table 14" in said(misquoted)


@needs_outside
def test_two_years_on_experience_is_set_against_what_the_packet_priced(published):
    period = [put(table.experience_start.key(), date(2020, 1, 1)) for table in (T0, Heading)]
    period += [put(table.experience_end.key(), date(2020, 12, 31)) for table in (T0, Heading)]
    said = reviewed(2022, "review.actual-to-priced", *period)
    assert "For 2020 the issuer priced allowed claims PMPM at $436.86" in said


@needs_outside
def test_printed_rates_are_served_nowhere_until_a_supervisor_confirms_them(published, supervisor):
    client = api_as(user("client", "api_client"))
    asked = {"county": "Union", "date": "2020-01-01", "market": "individual"}

    def serving():
        release(2020)
        answers = {
            "rates": client.get("/api/v1/rates/", {"year": 2020}),
            "export": client.get("/api/v1/rates/", {"year": 2020, "format": "csv"}),
            "quote": client.post("/api/v1/quotes/", asked | {"members": [{"age": 21}]}, "json"),
            "page": Client().get(reverse("public-filing", args=[published.submission.filing_id])),
        }
        assert {answer.status_code for answer in answers.values()} == {200}
        return {name for name, answer in answers.items() if b"298.37" in answer.getvalue()}

    assert serving() == set()
    packets.confirm_rates(supervisor, published, printout_of(published).rates["digest"])
    run_jobs()
    assert serving() == {"rates", "export", "quote"}


def test_an_unconfirmed_figure_is_not_published(supervisor):
    header = "Retention\nRetention Items - Express in percentages\tPercentage"
    document = loaded(supervisor, small_packet(ISSUER, 2020).replace("Retention", header).encode())
    assert digest_of(document.submission).profile.admin is None
    figures = figures_in(printout_of(document))
    packets.check_figures(supervisor, document, {f.id: "" for f in figures if f.in_doubt})
    run_jobs()
    assert digest_of(Filing.objects.get().approved).profile.admin == 0.09


def test_the_command_loads_each_packet_of_a_folder(supervisor, tmp_path):
    actuary_of(ISSUER)
    for year in (2019, 2020):
        (tmp_path / f"{year}.txt").write_text(small_packet(ISSUER, year))
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.4 cut short")
    call_command("load_history", tmp_path, supervisor="supervisor", stdout=(out := io.StringIO()))
    assert sorted(filing.plan_year for filing in Filing.objects.all()) == [2019, 2020]
    assert "left out cut.pdf: It is damaged" in out.getvalue()


def test_a_packet_that_is_left_out_can_be_downloaded(supervisor):
    load = job.begin(supervisor, {Holds.PACKETS: Upload("cut.pdf", b"%PDF-1.4 cut short")})
    job.run(load.pk)
    client, link = pages_as(supervisor), reverse("history-file", args=[load.pk, 1])
    page = client.get(reverse("history-load", args=[load.pk])).text
    assert ("It is damaged" in page, link in page) == (True, True)
    assert client.get(link).getvalue() == b"%PDF-1.4 cut short"
    assert client.get(reverse("history-file", args=[load.pk, 2])).status_code == 404


SCANNED = """May 21, 2019
Dear Director:
This rate filing is for our plans.
Market: Individual
Effective Date: 1/1/2020
HIOS Issuer ID: 53789
Average Rate Change Requested: 2.8%
Sincerely,"""


@pytest.mark.slow
@pytest.mark.skipif(not is_installed(), reason="Tesseract is not installed")
def test_a_scan_is_recognized_once_for_the_trial_and_the_load(supervisor, monkeypatch):
    class Counting(Sandbox):
        def call(self, function, *arguments):
            called.append(function.__name__)
            return function(*arguments)

    actuary_of(ISSUER)
    called, said = [], []
    monkeypatch.setattr("filings.jobs.reading.Sandbox", Counting)
    monkeypatch.setattr("filings.jobs.queue.note_progress", lambda job, text: said.append(text))
    load = job.begin(supervisor, {Holds.PACKETS: Upload("scan.pdf", as_scan(SCANNED))})
    job.run(load.pk)
    job.proceed(supervisor, load, LoadStage.LOADING)
    job.run(load.pk)
    assert Filing.objects.get().plan_year == 2020
    assert called.count("scan_page") == 1
    assert "Recognizing text in scan.pdf (scanned page 1 of 1)" in said


def test_without_tesseract_a_scan_says_what_to_install(supervisor, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda program: None)
    monkeypatch.setattr(
        "reviews.history.loading.read_all", lambda files, say: list(map(read_document, files))
    )
    result = load_source(supervisor, Source("scan.pdf", [Upload("scan.pdf", as_scan(SCANNED))]))
    assert "install Tesseract" in result["text"]
