"""Each measure has one value, wherever it is shown."""

import io
import re

import pypdfium2
import pytest
from django.urls import reverse

from ratecalc.core.units import COARSE_RATE_CHANGE, DOLLARS
from ratecalc.measures.catalogue import MEASURES
from ratecalc.report import report, rounded
from ratedesk.cli import main
from reviews.decisions.summary import effect_of, summary_pdf
from tests.support.application.app import api_as, pages_as, sent
from tests.support.application.pages import cells_of, words
from tests.support.application.publication import decided, release
from tests.support.engine.filings import analysis_of, uploads_of
from tests.support.files.folders import OUTSIDE, SAMPLES, needs_outside

FOLDERS = [
    *(pytest.param(f, id=f.name) for f in sorted(SAMPLES.iterdir()) if f.is_dir()),
    *(
        pytest.param(urrt.parent, id=urrt.parent.name, marks=needs_outside)
        for urrt in sorted(OUTSIDE.glob("*/urrt.*"))
    ),
]
HEADLINE = {
    "average_rate_change": "average_change",
    "minimum_change": "lowest_change",
    "maximum_change": "highest_change",
    "yearly_premium": "yearly_premium",
}


def after(label, text):
    """The figure that follows these words, or '' where the filing gives none."""
    found = re.search(rf"{label} \+?(-?\$?[\d,.]*\d%?)", text)
    return found[1] if found else ""


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_page_document_and_route_gives_the_same_measures(folder, reviewer, client, capsys):
    checked = report(analysis_of(folder))
    measures = checked["measures"]
    shown = {name: MEASURES[name].unit.show(value) for name, value in measures.items()}

    def same(name, value):
        assert rounded(value and float(value), MEASURES[name].unit) == measures[name], name

    # Rates tables give no measure, and are slow to store.
    files = [each for each in uploads_of(folder) if not each.name.startswith(("rates", "plans"))]
    issuer = checked["filing"]["issuer_id"]
    first = sent(issuer, uploads=files)
    filing, pages, api = first.filing, pages_as(reviewer), api_as(reviewer)
    route = f"/api/v1/filings/{filing.pk}/submissions/1/"

    def page(name):
        return words(pages.get(reverse(name, args=[filing.pk, 1])))

    assert first.analysis.report["measures"] == measures

    main(["check", *(str(folder / each.name) for each in files)])
    printed = " ".join(capsys.readouterr().out.split())
    summary = page("summary")
    for name in ("average_change", "lives", "yearly_premium", "annual_trend", "federal_mlr"):
        assert after(MEASURES[name].label, summary) == shown[name]
        assert after(MEASURES[name].label, printed) == shown[name]
    assert after("Range over plans", summary) == shown["lowest_change"]
    if shown["highest_change"] != shown["lowest_change"]:
        assert after(r"Range over plans \S+ to", summary) == shown["highest_change"]

    peers = page("peers")
    for name in ("annual_trend", "morbidity", "risk_adjustment", "profit", "federal_mlr"):
        assert after(MEASURES[name].label, peers) == shown[name]

    outcome = api.post(f"{route}what-if/", {"overrides": {}}, format="json").json()
    for key, name in HEADLINE.items():
        same(name, outcome["filed"][key])
        same(name, outcome["result"][key])
    levers = {each["id"]: each for each in api.get(f"{route}what-if/").json()["inputs"]}
    if "trend" in levers:
        same("annual_trend", levers["trend"]["filed"])
    assert after("Yearly premium", page("what-if")) == shown["yearly_premium"]

    opinions = {o["id"]: o for o in api.get(f"{route}second-opinion/").json()["opinions"]}
    same("federal_mlr", opinions["mlr"]["ours"])
    same("added_revenue", opinions["added-revenue"]["ours"])

    assert DOLLARS.show(effect_of(first).profile.annual_premium) == shown["yearly_premium"]
    decided(filing)
    letter = pypdfium2.PdfDocument(io.BytesIO(summary_pdf(filing.dispositions.get())))
    assert shown["average_change"] in letter[0].get_textpage().get_text_bounded()

    release(filing.plan_year, filing.market)
    public = words(client.get(reverse("public-filing", args=[filing.pk])))
    listed = first.digest.summary
    for name, value in (
        ("average_change", listed.change),
        ("lowest_change", listed.lowest_change),
        ("highest_change", listed.highest_change),
        ("annual_trend", listed.trend),
    ):
        same(name, value)
        assert COARSE_RATE_CHANGE.show(abs(value)) in public


def test_both_sides_of_a_comparison_give_their_own_measures(reviewer):
    first = sent("upmc-2019-initial")
    second = sent("upmc-2019-revised", first.filing)
    route = f"/api/v1/filings/{first.filing_id}/comparison/"
    compared = api_as(reviewer).get(route, {"old": 1, "new": 2}).json()
    cells = cells_of(api_as(reviewer).get(f"{route}workbook/", {"old": 1, "new": 2}))
    page = words(pages_as(reviewer).get(reverse("comparison", args=[first.filing_id, 2])))
    for side, submission in (("old", first), ("new", second)):
        for key, name in HEADLINE.items():
            unit, value = MEASURES[name].unit, submission.analysis.report["measures"][name]
            assert rounded(compared[key][side], unit) == value
            assert value in [rounded(c, unit) for c in cells if isinstance(c, float | int)]
            assert unit.show(value) in page
