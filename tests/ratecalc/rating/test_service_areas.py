import pytest

from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.development.bundle import Bundle
from ratecalc.generator import Market
from ratecalc.generator.service_area import service_area as template
from ratecalc.generator.workbook import save
from ratecalc.pennsylvania.counties import counties_in
from ratecalc.rating.service_areas import counties_meant, service_area
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.pa_rate_tables import PlanDesign
from ratecalc.templates.service_area import ServiceAreas
from tests.support.engine.filings import analysis_of


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("All", "Adams Berks Lancaster York"),
        ("All counties in Rating Area 7", "Adams Berks Lancaster York"),
        ("All except York and Berks", "Adams Lancaster"),
        ("All (excluding York)", "Adams Berks Lancaster"),
        ("York County; Lancastre", "Lancaster York"),
        ("York, see the attached map", None),
        ("All of area 6; Lancaster", None),
        ("", None),
    ],
)
def test_a_typed_list_is_read_or_left_unknown(text, meant):
    found = counties_meant(text, counties_in(7))
    assert (found and " ".join(sorted(county.name for county in found))) == meant


def test_table_13_is_not_a_service_area():
    # UPMC's omits Mercer County, which its Plan Design Summary (not in the sample) lists.
    figures = analysis_of("upmc-2019-revised").bundle.figures
    assert service_area(figures, "62560PA0030003", {1, 2, 4, 5}) is None


def test_a_template_with_one_service_area_gives_it_to_every_plan():
    market = Market()
    issuer = market.issuers[1]
    upload = Upload("areas.xlsx", save(template(market.filing(issuer, 2024)[-1])))
    found = service_area(Bundle([read_document(upload)]).figures, "any", set(issuer.counties))
    assert found.counties == {county for each in issuer.counties.values() for county in each}


def test_plans_and_benefits_chooses_among_service_areas():
    stated = {
        ServiceAreas.statewide.key("PAS001"): "Yes",
        ServiceAreas.statewide.key("PAS002"): "No",
        ServiceAreas.county.key("PAS002", "York"): "York - 42133",
        ServiceAreas.partial.key("PAS002", "York"): "Yes",
        ServiceAreas.zip_codes.key("PAS002", "York"): "17401, 17402",
        BenefitPlans.service_area.key("wide"): "PAS001",
        BenefitPlans.service_area.key("narrow"): "PAS002",
        PlanDesign.counties.key("summarised", "1"): "Adams",
    }
    figures = Figures(Figure(key, text, Source("", "", "")) for key, text in stated.items())
    adams, *_, york = counties_in(7)
    assert service_area(figures, "wide", {7}).counties == set(counties_in(7))
    assert service_area(figures, "narrow", {7}).in_part == {york: ["17401", "17402"]}
    assert service_area(figures, "summarised", {7}).counties == {adams}
    assert service_area(figures, "unlisted", {7}) is None
