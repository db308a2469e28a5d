"""Files that real issuers wrote, with the results that their folder's README gives."""

import json
from operator import mul

import pytest

from ratecalc.report import report
from ratecalc.templates.benefits import BenefitPlans, Variants
from ratecalc.templates.dimensions import AREA, PLAN
from ratecalc.templates.letter import Letter
from ratecalc.templates.service_area import COUNTY, ServiceAreas
from ratecalc.templates.urrt import Areas
from ratecalc.templates.urrt_legacy import Increase, LegacyClaims, LegacyProducts
from ratecalc.templates.vocabulary import AGE_BANDS_BEFORE_2018
from tests.support.engine.filings import analysis_of, findings_of
from tests.support.files.folders import OUTSIDE, needs_outside
from tests.support.files.resaving import read, sheets_of

pytestmark = needs_outside

GEORGIA = ["ind-aetna", "ind-alliant", "ind-bcbs", "ind-cigna", "sg-kp", "sg-uhc-of-rv"]


def georgia(name):
    return analysis_of(OUTSIDE / f"ga-2024-{name}")


def lines(name, first, last):
    text = next((OUTSIDE / "pa-text").glob(f"{name}-*.txt")).read_bytes()
    return b"\n".join(text.split(b"\n")[first - 1 : last])


@pytest.mark.parametrize("name", GEORGIA)
def test_georgia_gives_the_expected_results(name):
    expected = json.loads((OUTSIDE / "expected.json").read_text())[f"ga-2024-{name}"]
    result = report(georgia(name))
    for document in result["documents"]:
        assert document["kind"] == document["file"].partition(".")[0]
        assert document["error"] is None
        assert document["tables_missing"] == document["not_understood"] == []
    rates = {plan["id"]: plan["calibrated_rate"] for plan in result["plans"]}
    for plan, rate in expected.pop("calibrated_rate").items():
        assert rates[plan] == pytest.approx(rate, abs=0.011)
    for figure, value in expected.items():
        margin = 0.00011 if figure == "average_rate_change" else 0.011
        assert result["summary"][figure] == pytest.approx(value, abs=margin)
    for rule in ("law.age-ratio", "law.tobacco", "law.age-curve", "unreadable-value"):
        assert not findings_of(georgia(name), rule)


@pytest.mark.parametrize(
    ("name", "raised"),
    [("ind-bcbs", True), ("ind-cigna", True), ("sg-uhc-of-rv", True), ("ind-aetna", False)],
)
def test_georgia_rates_that_leave_the_urrt(name, raised):
    assert bool(findings_of(georgia(name), "tie.rates")) is raised


@pytest.mark.parametrize("name", GEORGIA)
def test_georgia_worksheets_that_disagree(name):
    raised = bool(findings_of(georgia(name), "tie.experience"))
    assert raised is (name in ("sg-kp", "ind-cigna"))


def test_worksheet_3_without_its_header():
    figures = georgia("ind-alliant").bundle.figures
    rows = sheets_of(OUTSIDE / "ga-2024-ind-alliant/urrt.xlsm")[2].rows[5:]
    areas = figures.members(Areas.factor, AREA)
    assert len(areas) == 13
    assert [(f"Rating Area {area}", figures.number(Areas.factor.key(area))) for area in areas] == [
        (row[0], float(row[1])) for row in rows
    ]


def test_plans_and_benefits_and_service_area():
    bundle = georgia("ind-aetna").bundle
    figures, plan = bundle.figures, "82824GA0110028"
    assert set(figures.members(BenefitPlans.plan_id, PLAN)) == {each.id for each in bundle.plans}
    assert figures.text(BenefitPlans.metal.key(plan)) == "Expanded Bronze"
    assert figures.text(BenefitPlans.service_area.key(plan)) == "GAS004"
    amounts = (
        Variants.av,
        Variants.out_of_pocket,
        Variants.family_out_of_pocket,
        Variants.deductible,
    )
    assert [figures.number(each.key(plan, "01")) for each in amounts] == [0.6421, 7500, 15000, 6200]
    assert figures.members(ServiceAreas.county, COUNTY)[:2] == ["Appling", "Bacon"]


@pytest.mark.parametrize(
    ("name", "premium", "plans", "change"),
    # Cigna's one product shows 30.94%; Kaiser's two show 24.04% and 24.52%.
    [("cigna", 480.27, 7, (0.3093, 0.3095)), ("kaiser", 463.27, 120, (0.2404, 0.2452))],
)
def test_colorado(name, premium, plans, change):
    result = report(analysis_of(OUTSIDE / f"co-2018-ind-{name}"))
    (document,) = result["documents"]
    assert document["tables_missing"] == document["not_understood"] == []
    assert (result["summary"]["gross_premium"], result["summary"]["plans"]) == (premium, plans)
    assert change[0] < result["summary"]["average_rate_change"] < change[1]


def test_an_early_urrts_average_is_weighted_as_the_template_weights_a_product():
    folder = OUTSIDE / "co-2018-ind-kaiser"
    rows = sheets_of(folder / "urrt.xlsm")[1].rows

    def average(first, last):
        changes, rates, months = (rows[row - 1][first:last] for row in (27, 47, 48))
        premiums = [(rate or 0) * count for rate, count in zip(rates, months, strict=True)]
        return sum(map(mul, changes, premiums)) / sum(premiums)

    # The file gives each product's increase to four decimals.
    products = pytest.approx((rows[28][6], rows[28][66]), abs=1e-4)
    assert (average(6, 66), average(66, 126)) == products
    summary = report(analysis_of(folder))["summary"]
    assert summary["average_rate_change"] == round(average(6, 126), 4) == 0.2431


def test_the_rest_of_an_early_worksheet_2():
    figures = analysis_of(OUTSIDE / "co-2018-ind-kaiser").bundle.figures
    plan = "21032CO0410001"
    for key, value in {
        LegacyProducts.two_years_ago.key("21032CO041"): 0.07723118,
        LegacyProducts.this_year.key("21032CO061"): 0.177745,
        Increase.total.key(plan): 107.1227,
        LegacyClaims.experience_rate.key(plan): 420.9719,
        LegacyClaims.member_months.key("experience", "total"): 1203216,
        LegacyClaims.csr.key("experience", plan): 3533.67,
        LegacyClaims.risk_adjustment.key("projection", plan): 5529068,
    }.items():
        assert figures.number(key) == pytest.approx(value, rel=1e-6)


def test_finalized_xml():
    bundle = analysis_of(OUTSIDE / "dc-2016-ind-kaiser").bundle
    first = bundle.rates.sets[0]
    assert (len(bundle.rates), bundle.rates.defects()) == (506, [])
    assert (first.ages, first.non_tobacco[:2]) == (list(AGE_BANDS_BEFORE_2018), [24900, 27679])
    assert (bundle.identity.issuer_id, bundle.identity.plan_year) == ("94506", 2016)


@pytest.mark.parametrize(
    ("name", "first", "last", "stated"),
    [
        ("khpc-2020", 11, 55, (0.028, -0.01, 0.036, 1376, 2, 248356)),
        ("khpc-2020", 90, 134, (-0.08, -0.122, -0.071, 1376, 2, -696619)),
        ("upmc-2019", 14, 39, (0.1173, 0.1173, 0.1173, 3, 1, 1599)),
        ("upmc-2019", 67, 95, (0.1212, 0.1212, 0.1212, 3, 1, 1654)),
        ("khpe-2024", 1, 39, (-0.035, -0.062, -0.023, 118897, 15, -27153932)),
        ("khpw-2016", 1, 58, (None,) * 6),
    ],
)
def test_cover_letters(name, first, last, stated):
    reading = read(lines(name, first, last))
    fields = "average_change minimum_change maximum_change lives plans added_revenue"
    assert reading.kind == "cover-letter"
    assert tuple(reading.value(getattr(Letter, each).key()) for each in fields.split()) == stated


@pytest.mark.parametrize(
    ("name", "first", "last", "kind", "version"),
    [
        ("khpc-2020", 138, 440, "memorandum", ""),
        ("khpc-2020", 1377, 1388, "part-ii", ""),
        ("khpc-2020", 56, 89, "supporting", ""),
        ("khpe-2024", 63, 202, "memorandum", "Pennsylvania"),
        ("khpe-2024", 1003, 1040, "supporting", ""),
        ("khpw-2016", 60, 300, "memorandum", "Part III"),
        ("upmc-2019", 96, 255, "memorandum", "Pennsylvania"),
        ("upmc-2019", 1085, 1101, "part-ii", ""),
        ("upmc-2019", 1102, 1270, "memorandum", "Part III"),
    ],
)
def test_other_documents_in_the_public_filings(name, first, last, kind, version):
    reading = read(lines(name, first, last))
    assert (reading.kind, reading.version, reading.figures) == (kind, version, {})


def test_two_letters_in_one_file_ask_which_counts():
    reading = read(lines("khpc-2020", 11, 137))
    assert reading.value(Letter.average_change.key()) is None
    assert "2.80%" in reading.disputed[Letter.average_change.key()]
    assert "-8.00%" in reading.disputed[Letter.average_change.key()]
    assert reading.value(Letter.lives.key()) == 1376
