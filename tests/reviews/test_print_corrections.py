"""What a reviewer can put right in print: words, lost figures, labels and rates."""

from datetime import date
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from filings.errors import Refused
from filings.labels import open_labels
from filings.models.documents import Document
from filings.models.labels import Reach
from filings.printed import figures_in, printout_of
from filings.printed_rates import RateRow, parse_rates
from filings.services import packets
from filings.services.labels import map_label, undo_mapping
from filings.stored import figures_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.mappings import LabelMapping
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_development import T6, T7
from reviews.history.loading import load_source
from reviews.history.sources import Source
from reviews.models.approved_rates import ApprovedRate
from reviews.services.decisions import approval_obstacles
from tests.support.application.app import actuary_of, api_as, fresh, pages_as, run_jobs, sent
from tests.support.files.printed import small_packet

pytestmark = pytest.mark.django_db

ISSUER = "53789"
RETENTION = """Retention
Retention Items - Express in percentages\tPercentage
Administrative Expenses\t9.00%
Genl & Clms Exp\t6.00%
Agent/Broker Fees and Commissions\t2.00%
Quality Improvement Initiatives\t1.00%
"""
PACKET = small_packet(ISSUER, 2020).replace(
    "Retention\nAdministrative Expenses\t9.00%\n", RETENTION
)
AT = PACKET.splitlines().index("Genl & Clms Exp\t6.00%") + 1
aged = partial(RateRow, f"{ISSUER}PA0010001", 1, date(2020, 1, 1))


def filed(text=PACKET):
    return sent("khpc", uploads=[Upload("packet.txt", text.encode())]).documents.get()


def again(document):
    run_jobs()
    return fresh(document.submission).documents.get()


def value(document, key):
    return figures_of(again(document).submission.analysis).value(key)


def route(document):
    return f"/api/v1/filings/{document.submission.filing_id}/submissions/1/documents/{document.pk}/"


def test_a_misread_word_is_corrected(reviewer):
    document = filed(PACKET.replace("Segment:\tIndividual", "Segment:\tIndlvidual"))
    (word,) = (f for f in figures_in(printout_of(document)) if f.key == str(T0.market.key()))
    packets.check_figures(reviewer, document, {word.id: "Individual"})
    assert value(document, T0.market.key()) == "individual"


def test_a_figure_that_was_not_read_is_typed_in_and_taken_back(reviewer):
    document, client = filed(), pages_as(reviewer)
    url = document.submission.url("document-print", document.pk)
    page = client.get(url, {"place": AT, "table": T6.id})
    (lost,) = (e.figure for e in page.context["listed"] if e.figure.key == str(T6.general.key()))
    for _ in range(2):
        client.post(f"{url}?at={lost.place}", {f"value-{lost.id}": "7.00%"})
    assert value(document, T6.general.key()) == 0.07
    assert "Corrected to 7.00%" in client.get(url, {"place": AT}).text

    client.post(url, {"undo": lost.id})
    assert value(document, T6.general.key()) is None


def test_a_table_that_is_only_partly_typed_in_accuses_nobody(reviewer):
    document, client, key = filed(), api_as(reviewer), T7.age.key("current")
    listed = client.get(f"{route(document)}print/", {"place": AT}).json()["figures"]
    (id,) = (each["id"] for each in listed if each["key"] == str(key))
    said = {"figures": {id: "1.599"}, "place": AT}
    assert client.post(f"{route(document)}print/", said | {"place": 1}, "json").status_code == 409
    assert client.post(f"{route(document)}print/", said, "json").status_code == 204
    figures = figures_of(again(document).submission.analysis)
    assert (figures.number(key), figures.doubts.about(key)) == (1.599, None)
    assert figures.doubts.about(T7.age.key("prior"))


def test_a_label_is_offered_and_its_mapping_reaches_the_print(reviewer):
    document = filed()
    (label,) = (each for each in open_labels(document.submission) if each.place)
    assert (label.text, label.cell) == ("Genl & Clms Exp", f"line {AT}, item 1")
    asked = {"place": label.place, "label": label.text}
    assert "What is" in pages_as(reviewer).get(document.submission.url("labels"), asked).text

    said = LabelMapping(label.place, label.text, T6.general.id)
    mapping = map_label(reviewer, said, Reach.FILING, document.submission.filing)
    assert value(document, T6.general.key()) == 0.06
    undo_mapping(reviewer, mapping)
    assert value(document, T6.general.key()) is None


def test_a_misread_rate_and_a_lost_one_are_pointed_out_and_corrected(reviewer, supervisor):
    """The federal curve has 1.135 at age 30 and 1.278 at 40, here on $300."""
    text = PACKET.replace("\t30\t340.50", "\t30\t840.50").replace("\t40\t383.40", "\t4O\t383.40")
    document, client = filed(text), pages_as(reviewer)
    rates = printout_of(document).rates
    odd = [(each["row"], each["read"]) for each in rates["off_curve"]]
    assert odd == [(aged("30").cell, "$840.50"), (aged("40").cell, "")]
    packets.confirm_rates(supervisor, document, rates["digest"])

    url = document.submission.url("correct-rate", document.pk)
    for _ in range(2):
        client.post(url, aged("30")._asdict() | {"printed": "340.50"})
    said = aged("40")._asdict() | {"printed": "$383.40"}
    api_as(reviewer).post(f"{route(document)}print/rates/correct/", said, "json")
    document = again(document)
    served = document.submission.rates.get()
    assert [served.non_tobacco[served.ages.index(age)] for age in ("30", "40")] == [34050, 38340]
    assert printout_of(document).rates["off_curve"] == []
    assert "no supervisor has confirmed" in approval_obstacles(document.submission)[0]

    client.post(url, {"undo": aged("30").cell})
    with pytest.raises(Refused, match="has not finished"):
        packets.confirm_rates(supervisor, document, printout_of(document).rates["digest"])
    assert len(printout_of(again(document)).rates["off_curve"]) == 1


@pytest.mark.parametrize("text", ["", "0", "-3.00", "3.001", "5%", "1 2 3", "three"])
def test_what_is_no_rate_is_refused(text):
    with pytest.raises(Refused, match="is not a rate"):
        parse_rates(text)


def test_an_earlier_years_rates_are_served_only_while_they_stand_confirmed(reviewer, supervisor):
    def confirm():
        packets.confirm_rates(supervisor, document, printout_of(again(document)).rates["digest"])

    def served():
        run_jobs()
        return [r.non_tobacco[r.ages.index("21")] for r in ApprovedRate.objects.in_force()]

    actuary_of(ISSUER)
    load_source(supervisor, Source("packet.txt", [Upload("packet.txt", PACKET.encode())]))
    document = Document.objects.get()
    confirm()
    assert served() == [30000]
    with pytest.raises(PermissionDenied):
        packets.withdraw_confirmation(reviewer, document)
    packets.correct_rate(supervisor, document, aged("21"), "300.01")
    assert served() == []
    confirm()
    assert served() == [30001]
    packets.correct_rate(supervisor, document, aged("21"), None)
    assert served() == [30000]
    packets.withdraw_confirmation(supervisor, document)
    assert served() == []
    assert fresh(document.submission).filing.stands_as_loaded
